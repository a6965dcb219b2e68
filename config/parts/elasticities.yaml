sectors:
  elasticities: # equation 13
    sample:
      first_year: 1997 # changes start a year later
      last_year: 2013 # null: as far as the data go
      left_out: [2020, 2021] # the pandemic: changes into these years enter no regression
      suppliers: 10 # the largest of each industry, itself included, by mean share
      exposure_year: 1997 # of the Use table that gives exposure to defense spending
    covariance: plain # plain (as the paper prints) or robust (to heteroskedasticity)
    level: 0.9 # of the Anderson-Rubin confidence sets; the paper reasons from a 90% interval
    # Figures 1-2 show the industries that hold these BEA codes. The paper's text names the middle two.
    figure_codes: ["311FT", "337", "327", "3361MV"]
    abroad: # Table 14
      countries: [DNK, ESP, FRA, ITA, JPN, NLD] # the only ones that are read from WIOD
      first_year: 1997
      last_year: 2011 # or the last year that has prices, if that is earlier
      imports: true # count imported inputs with their supplying industry, as the US tables do
    plants: # Table 9, from records of your own: see docs/elasticities.md
      file: null # CSV, TSV, Excel, Parquet or Stata; null leaves the table out
      file_options: {} # encoding, decimal, sheet, columns: only if an error asks for one
      radius_miles: 50 # within which other plants' prices are the instruments
      level: 0.95 # of the bootstrap intervals
      draws: 999
      quick:
        draws: 49
