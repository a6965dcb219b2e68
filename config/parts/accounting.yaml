# Business cycle accounting (Chari, Kehoe and McGrattan 2007). See docs/accounting.md.
accounting:
  calibration: # at annual rates
    beta: 0.9722 # discount factor
    delta: 0.0464 # depreciation rate
    psi: 2.24 # weight of leisure
    sigma: 1.000001 # curvature of utility
    theta: 0.35 # capital share
  variants:
    benchmark:
      adjustment_cost: 0 # a, for annual rates; Bernanke, Gertler and Gilchrist's is 3.22
      variable_utilization: false # true: output is linear in hours
      investment_wedge: investment # a tax on `investment`, or on capital's `gross_return`
      independent_government: false # true: that wedge is unrelated to the other three
      max_root: 0.995 # a larger root of the wedges' process is penalised...
      root_penalty: 500000 # ...by half this weight times the squared excess
  samples:
    authors: # 1959Q1-2004Q3, from the authors' raw tables
      durables_return: 0.04 # yearly services per dollar of consumer durables
      durables_weight: 0.01 # in output, of those services and depreciation: the authors' slip
    corrected: # the same without the slip
      durables_return: 0.04
      durables_weight: 1
    nipa:
      first: 1959Q1 # excise taxes start here
      last: 2016Q4 # the stock of durables ends here
      deflator: own # investment and government by their `own` prices, as in the paper...
      price_year: 2012 # real shares of output equal nominal ones in this year
      durables_return: 0.04
    nipa_one_price:
      first: 1959Q1
      last: 2016Q4
      deflator: output # ...or by that of `output`, as the model's single good implies
      price_year: 2012
      durables_return: 0.04
    bundled:
      mean_hours: 0.263 # the employment rate is scaled to the authors' mean share of time at work
  episodes: # paths start from the data in `first`, and are quoted in `trough`
    "1982": { first: 1979Q1, trough: 1982Q4, last: 1986Q1 }
    "2008": { first: 2007Q4, trough: 2009Q2, last: 2014Q4 }
  moments: # Tables II and III
    smoothing: 1600 # of the Hodrick-Prescott filter
    base: 1979Q1 # inactive wedges keep their values of this quarter
  starts: 20 # random starts of each likelihood search
  quick:
    starts: 4
  # Each case gets a folder of results. One with an `authors_estimate` gets a second,
  # <case>_published, at those parameters. Growth is annual; null fits a log-linear trend.
  cases:
    quarterly:
      sample: authors
      growth: { population: 0.015, technology: 0.016 }
      variant: benchmark
      authors_estimate: runmle.mat
      episodes: ["1982"]
    corrected:
      sample: corrected
      growth: { population: 0.015, technology: 0.016 }
      variant: benchmark
      authors_estimate: null
      episodes: ["1982"]
    nipa:
      sample: nipa
      growth: { population: null, technology: null }
      variant: benchmark
      authors_estimate: null
      episodes: ["1982", "2008"]
    nipa_one_price:
      sample: nipa_one_price
      growth: { population: null, technology: null }
      variant: benchmark
      authors_estimate: null
      episodes: ["1982", "2008"]
    bundled: # the only case of the bundled vintage, and built in no other
      sample: bundled
      growth: { population: null, technology: null }
      variant: benchmark
      authors_estimate: null
      episodes: ["1982", "2008"]
