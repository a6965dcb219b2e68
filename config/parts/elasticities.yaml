sectors:
  elasticities: # equation 13
    sample:
      first_year: 1997 # changes start a year later
      last_year: 2013
      suppliers: 10 # the largest of each industry, itself included, by mean share
      exposure_year: 1997 # of the Use table that gives exposure to defense spending
    covariance: plain # plain (as the paper prints) or robust (to heteroskedasticity)
    level: 0.9 # of the Anderson-Rubin confidence sets; the paper reasons from a 90% interval
    abroad: # Table 14
      countries: [DNK, ESP, FRA, ITA, JPN, NLD] # the only ones that are read from WIOD
