# Business cycle accounting (Chari, Kehoe and McGrattan 2007). See docs/accounting.md.
accounting:
  calibration: # at annual rates
    beta: 0.9722 # discount factor
    delta: 0.0464 # depreciation rate
    psi: 2.24 # weight of leisure
    sigma: 1.000001 # curvature of utility
    theta: 0.35 # capital share
  variants:
    benchmark: &accounting_benchmark
      adjustment_cost: 0 # a, for annual rates; Bernanke, Gertler and Gilchrist's is 3.22
      variable_utilization: false # true: output is linear in hours
      investment_wedge: investment # a tax on `investment`, or on capital's `gross_return`
      government_wedge: log # or its `level`, if government plus net exports nears zero
      independent_government: false # true: that wedge is unrelated to the other three
      max_root: 0.995 # a larger root of the wedges' process is penalised...
      root_penalty: 500000 # ...by half this weight times the squared excess
    bgg: { <<: *accounting_benchmark, adjustment_cost: 3.22 }
    4bgg: { <<: *accounting_benchmark, adjustment_cost: 12.88 }
    gross_return: { <<: *accounting_benchmark, adjustment_cost: 12.88, investment_wedge: gross_return }
    annual: &accounting_annual # the authors' restrictions for 40 annual observations
      <<: *accounting_benchmark
      independent_government: true
      root_penalty: 50000
    annual_bgg: { <<: *accounting_annual, adjustment_cost: 3.22 }
    annual_4bgg: { <<: *accounting_annual, adjustment_cost: 12.88 }
    annual_utilization: { <<: *accounting_annual, variable_utilization: true }
  samples:
    authors: # 1959Q1-2004Q3, from the authors' raw tables
      durables_return: 0.04 # yearly services per dollar of consumer durables
      durables_weight: 0.01 # in output, of those services and depreciation: the authors' slip
    corrected: # the same without the slip
      durables_return: 0.04
      durables_weight: 1
    nipa:
      first: 1959Q1 # excise taxes start here
      last: 2016Q4 # the pinned stock of durables ends here; null is as far as the data go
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
  left_out: [2020Q2, 2020Q3] # periods whose forecast errors no likelihood counts
  quick:
    starts: 4
  bootstrap:
    replications: 500
    per_job: 50 # replications of every case in one job; the results do not depend on it
    coverage: 0.9 # of the bands
    quick:
      replications: 20
  headline: nipa # the case whose recessions make the study's main table and figure
  appendix: # Figures A4, A7 and A8
    episode: "1982"
    # Christiano and Davis's (2006) process with the wedge on the gross return, as in the authors'
    # program for Figure A7. The matrices printed in appendix C.4 do not give that figure.
    gross_return:
      adjustment_cost: 12.8023781575 # makes the elasticity of the price of capital one
      intercept: [-0.01115449439811, 0.02320908090993, 0.00237110021252, -0.01503837101248]
      P:
        - [0.95211967067726, 0.02402091076537, -0.00000138221732, -0.00192812684193]
        - [0.07202780656658, 0.92381124256753, 0.56005153005138, 0.00263186101715]
        - [0.00887341666048, -0.00470641334284, 0.98764444485161, 0.00040770177130]
        - [-0.00448200275993, 0.02085121736989, -0.00102472473685, 0.99465480049054]
  # A case is a variant estimated on a sample. One with an `authors_estimate` is also shown at
  # those parameters, as <case>_published.
  cases:
    quarterly: &accounting_case
      sample: authors
      last: null # where the estimation ends; null is as far as the sample goes
      growth: { population: 0.015, technology: 0.016 } # a year; null fits a log-linear trend
      variant: benchmark
      authors_estimate: runmle.mat
      folder: true # true: it gets a folder of tables and figures of its own
      bands: true # true: it is bootstrapped
      episodes: ["1982"]
    corrected:
      { <<: *accounting_case, sample: corrected, authors_estimate: null, folder: false, bands: false }
    nipa: &accounting_nipa
      <<: *accounting_case
      sample: nipa
      growth: { population: null, technology: null }
      authors_estimate: null
      episodes: ["1982", "2008"]
    nipa_one_price: { <<: *accounting_nipa, sample: nipa_one_price, bands: false }
    bundled: { <<: *accounting_nipa, sample: bundled } # built in the bundled vintage, alone
    quarterly_bgg: # Table A4
      { <<: *accounting_case, variant: bgg, authors_estimate: runmleadj.mat, folder: false }
    quarterly_4bgg: # Table A5
      { <<: *accounting_case, variant: 4bgg, authors_estimate: runmleadje.mat, folder: false }
    quarterly_gross_return:
      { <<: *accounting_case, variant: gross_return, authors_estimate: null, folder: false, bands: false }
    annual: &accounting_annual_case # Table I
      <<: *accounting_case
      sample: annual
      last: "1940"
      variant: annual
      authors_estimate: runmle1.mat
      folder: false
      episodes: [] # the Depression is too deep for the log-linear model
    annual_utilization: # Table A1
      { <<: *accounting_annual_case, variant: annual_utilization, authors_estimate: runmle1cu.mat }
    annual_bgg: # Table A2
      { <<: *accounting_annual_case, variant: annual_bgg, authors_estimate: runmle1adj.mat }
    annual_4bgg: # Table A3
      { <<: *accounting_annual_case, variant: annual_4bgg, authors_estimate: runmle1adje.mat }
