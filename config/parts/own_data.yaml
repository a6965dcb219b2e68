accounting:
  own_data: # the defaults of `cyclework account`; see docs/own-data.md
    mean_hours: 0.263 # hours per person are scaled to this mean share of time, the authors'
    starts: 10 # random starts of the likelihood search
    left_out: [2020Q1, 2020Q2, 2020Q3, "2020", "2021"] # the pandemic, in quarters and in years
    longest_fall: 4 # the default episode is output's deepest fall within this many years
    log_government: # that wedge is taken in logs if its share of output...
      least_share: 0.05 # ...never falls below this...
      widest_ratio: 1.5 # ...and its highest is within this multiple of its lowest; else in levels
