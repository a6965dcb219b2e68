comparison:
  first_quarter: 1960Q1 # the default span is the one that all the models' samples cover
  break_quarter: 1984Q1 # the first of the later sample; keep the studies' breaks the same
  last_quarter: 2007Q4 # null: as far as the data go
  left_out: [2020Q1, 2020Q2, 2020Q3, 2020Q4] # the sample ends before the first of these
  smoothing: 1600 # of the Hodrick-Prescott filter
  histories: 1000 # simulated for each model and sample
  quick: { histories: 60 }
