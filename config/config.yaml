# Every research choice of cyclework. A misspelt key or a value out of range stops the run before
# any work. Override a key with `--config key=value`, or several with `--configfile FILE`.
# A `quick:` block holds the values that replace its neighbours in a quick build.

seed: 20070501 # every random draw follows from this and the job's index
quick: false # true: few draws, written to results/<vintage>-quick/
archive:
  allow_quick: false # true lets a quick build be archived, marked as a draft

# The set of source files to build from: pinned (the papers' data), latest (today's), bundled
# (needs no network), or the name of a vintage that you froze.
# null builds pinned, or bundled if the pinned files are neither on disk nor reachable.
vintage: null
compare_with: pinned # the vintage that the target `changes` sets beside this one
fred_as_of: null # a day such as 2019-09-30: `latest` takes FRED's series as they stood then
offline: false # true never opens a connection
# Folders laid out like data/raw/pinned/, read in place and in this order. Absent ones are skipped.
mirrors: [../shared/data]
downloads:
  timeout: 60 # seconds of silence after which a download is given up
  retries: 3 # after a fault that may pass, such as a timeout or a rate limit
  retry_wait: 2 # seconds before the first retry, doubled each time, unless the server names a wait
  origin: null # replaces https://HOST in each address, as in https://proxy.example.edu/github

data:
  inventory_splice: 1997Q4 # stocks grow as on SIC up to here, as on NAICS after (1996Q4 to 1997Q4)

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

  depression: # the nonlinear model; see docs/depression.md
    sample: # annual, 1901-2000
      durables_return: 0.04 # yearly services per dollar of consumer durables
    method:
      first: 1929 # paths start here, and inactive wedges keep this year's values
      trough: 1933 # paths are quoted here
      last: 1939
      capital_range: [1.4, 4.5] # detrended, where output in 1929 is 1; the authors start at 1.95
      capital_nodes: 35
      penalty: 10000 # zeta, on negative investment; only for paths that would have some
    grids: # edges of the Markov chain's bins, less the mean; each bin is cut into `parts`
      authors:
        efficiency: [-0.32, -0.19, -0.095, -0.05, 0.03, 0.1, 0.15, 0.23]
        labor: [-0.58, -0.02, 0.1, 0.21, 0.26, 0.34, 0.42, 0.5, 0.58]
        investment: [-0.35, -0.25, -0.206, -0.162, -0.118, -0.074, -0.03, 0.05, 0.25]
        parts: 1
      authors_utilization:
        efficiency: [-0.25, -0.1, -0.05, 0.03, 0.1, 0.13, 0.2, 0.25]
        labor: [-0.377, -0.013, 0.065, 0.1365, 0.169, 0.221, 0.273, 0.325, 0.377]
        investment: [-0.3, -0.206, -0.162, -0.118, -0.074, -0.03, 0.05, 0.12, 0.25]
        parts: 1
      wide: # ours: even bins that hold nearly all of the forecasts from the Depression's years
        efficiency: [-0.36, 0, 0.36]
        labor: [-0.25, 0.1, 0.45, 0.8]
        investment: [-0.15, 0.12]
        parts: 6
      wide_4bgg:
        efficiency: [-0.27, 0.27]
        labor: [-0.2, 0.3, 0.8]
        investment: [-0.9, 0.7, 2.3]
        parts: 6
    # A `fit` is an annual case: our estimate, or with _published the authors'. An experiment is
    # a wedge alone, or with no_ all but it. A run set to null is skipped.
    runs:
      benchmark: &depression_run
        fit: annual_published
        grid: authors
        experiments:
          [efficiency, labor, investment, government, maximum_investment,
           no_efficiency, no_labor, no_investment, no_government]
      own_estimate: { <<: *depression_run, fit: annual }
      wide_grid: { <<: *depression_run, grid: wide }
      utilization: { <<: *depression_run, fit: annual_utilization_published, grid: authors_utilization }
      utilization_own_estimate: { <<: *depression_run, fit: annual_utilization, grid: authors_utilization }
      bgg: { <<: *depression_run, fit: annual_bgg_published }
      4bgg: { <<: *depression_run, fit: annual_4bgg_published }
      4bgg_wide_grid:
        { fit: annual_4bgg_published, grid: wide_4bgg, experiments: [investment, no_investment] }
      quick:
        own_estimate: null
        wide_grid: null
        utilization: { experiments: [efficiency, labor, investment] }
        utilization_own_estimate: null
        bgg: { experiments: [investment] }
        4bgg: { experiments: [investment] }
        4bgg_wide_grid: null

  own_data: # the defaults of `cyclework account`; see docs/own-data.md
    mean_hours: 0.263 # hours per person are scaled to this mean share of time, the authors'
    starts: 10 # random starts of the likelihood search
    left_out: [2020Q1, 2020Q2, 2020Q3, "2020", "2021"] # the pandemic, in quarters and in years
    longest_fall: 4 # the default episode is output's deepest fall within this many years
    log_government: # that wedge is taken in logs if its share of output...
      least_share: 0.05 # ...never falls below this...
      widest_ratio: 1.5 # ...and its highest is within this multiple of its lowest; else in levels

sectors:
  # Which BEA summary codes make up each industry. A relative path is looked for in the current
  # folder, then in the project.
  concordance: config/concordances/atalay30.csv

  network: # the shares that calibrate the multi-industry model (Atalay's appendix A)
    year: 1997 # of the Use table; private capital flows are for 1997 whatever this says
    # Households, housing, exports and the three governments' consumption.
    consumption_uses: [F010, F02R, F040, F06C, F07C, F10C]
    maintenance_share: 0.35 # of investment, which an industry supplies to itself
    # An industry is durable if these codes make most of its output. See delta_c.
    durable_goods: ["23", "321", "327", "331", "332", "333", "334", "335", 3361MV, 3364OT, "337", "339"]

  output: # real gross output by industry
    klems: jorgenson30 # jorgenson30 (1960-2005), jorgenson88 (1960-2005) or bea_bls (1947-2016)
    first_year: 1960
    splice_year: 1997 # growth is that of KLEMS up to this year, and BEA's after it
    last_year: 2013 # null: as far as the data go

  model: # the benchmark. The paper's tables set their own elasticities and keep the rest.
    parameters:
      eps_m: 0.1 # elasticity of substitution among intermediate inputs
      eps_d: 1 # among consumption goods
      eps_q: 1 # between intermediate inputs and value added
      eps_x: 1 # among investment goods
      eps_ls: 2 # Frisch elasticity of labor supply
      beta: 0.96 # annual discount factor
      delta_k: 0.1 # annual depreciation of capital
      delta_c: 1 # of durable consumption goods; at 1 nothing is durable
      consumption_floor: 0.006 # least consumption share, before rescaling to a sum of one
    shocks: neutral # neutral, labor_augmenting or government_demand
    years_per_period: 1
    left_out: [2020, 2021] # the pandemic: these years' shocks enter no trend and no statistic
    detrending:
      method: linear # linear (growth less its mean), none, hp, break or censored
      hp_smoothing: 100 # of annual log output
      break_year: 1983 # the last year of the first trend
      censored_share: 0.01 # of all growth rates, at each end
    filter:
      burn_in: 4 # years of recovered shocks that are dropped
      singular_below: 0.02 # an eigenvalue of Pi_3 this small is flagged, and calls the Kalman filter

  robustness: # Tables 2, 4-6, 15 and 16
    delta_c: 0.4 # in the column with durable goods
    other_maxima: true # search each cell's factor likelihood for a higher maximum
    quick: { other_maxima: false }

  grids: # Figure 3, and the map of R2 over eps_m and eps_d
    eps_m: { first: 0.05, last: 1.45, points: 29, quick: { points: 5 } }
    eps_d: { first: 0.4, last: 1.8, points: 15, quick: { points: 3 } }
    eps_q: { first: 0.15, last: 1.45, points: 27, quick: { points: 3 } }

  uncertainty: # of R2
    level: 0.9 # of the bootstrap interval
    draws: 1999
    quick: { draws: 49 }
    # The part of a confidence set for eps_m that is traced, with this many points an interval.
    eps_m: { first: 0.01, last: 3, points: 60, quick: { points: 6 } }

  example: # section I.D's symmetric economy without capital
    industries: 30
    mu: 0.5 # intermediate inputs' share of gross output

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

stages: # inventories and stages of production (Lubik, Sarte and Schwartzman)
  calibration: # as in Table 1; the paper's text says beta = 0.99 and g = 1.005
    beta: 0.993
    g: 1.004 # gross trend growth a quarter
    kappa: 0.4 # weight of consumption in utility
    delta: 0.025
    stages: 3 # S: output can be made up to this many quarters before its sale
    inventory_sales: # stocks over a quarter's final sales: [durables, nondurables], as printed
      full: [1.49, 0.37]
      pre: [1.57, 0.37] # before the break
      post: [1.32, 0.35]

  # For `cyclework irf stages` and the bundled vintage, which have no data: the pinned build's
  # shares and posterior mode, rounded. The estimation does not use them.
  calibrated:
    alpha_1: 0.142
    alpha_2: 0.300
    gamma_11: 0.338 # supplier, buyer
    gamma_21: 0.259
    gamma_12: 0.031
    gamma_22: 0.381
    theta_11: 0.745
    theta_21: 0.255
    theta_12: 0.881
    theta_22: 0.119
    varrho: 30.5
    rho_u: 0.122
    rho_a2: 0.998
    rho_g: 0.313
    rho_labour: 0.986
    rho_zeta: 0.994

  data:
    first: 1959Q1
    last: null # as far as the data go
    left_out: [2020Q1, 2020Q2, 2020Q3, 2020Q4] # the pandemic: treated as missing
    shares_year: 1997 # of the Use table; capital flows are for 1997 whatever this says
    concordance: config/concordances/durables.csv
    durables_return: 0.04 # a year; with depreciation, it gives the services of consumer durables

  estimation:
    break_period: 1984Q1 # the first quarter with the second covariance of shocks
    benchmark: # two sectors, with stages
      # Also possible: relative_price, durable_inventories.
      observables: [gdp, consumption, hours, durables, inventories]
      # In the model, GDP is all but the sum of consumption and durables. In the data it is not.
      measurement_errors: [durables]
      # Units of the innovations, from a trial run: see docs/stages.md.
      shock_scales: { u: 0.008, a2: 0.02, g: 0.03, labour: 0.01, zeta: 0.0007 }
      uncorrelated: [] # shocks held independent of all others
      # The searches begin here and at random points around. Most points lead to lower modes, so
      # this one is near the highest known. A name without _pre or _post serves for both.
      start:
        varrho: 30
        rho_u: 0.15
        rho_a2: 0.995
        rho_g: 0.3
        rho_labour: 0.98
        rho_zeta: 0.99
        T_u_a2: -0.7
        T_u_labour: 1
        T_u_zeta: -3
        T_a2_g: -1.6
        T_a2_zeta: 5
        T_g_zeta: -1.8
    one_sector: # and no stages
      observables: [gdp, consumption, hours]
      measurement_errors: []
      shock_scales: { u: 0.01, g: 0.01, labour: 0.01, zeta: 0.0003 }
      uncorrelated: [g] # three series cannot identify the covariance of four shocks
      start: { rho_u: 0.9, rho_labour: 0.9, rho_zeta: 0.8 }
    priors: # D and T are the paper's; the others are ours
      varrho: { distribution: lognormal, mean: 20, sd: 40 }
      persistence: { distribution: beta, mean: 0.5, sd: 0.2 }
      D: { distribution: inverse_gamma, mean: 0.2, sd: 1 }
      T: { distribution: normal, mean: 0, sd: 20 }
      measurement_error: { distribution: gamma, mean: 0.005, sd: 0.004 } # its s.d., in logs

  sampler:
    starts: 16 # of the search for modes
    chains: 4
    warmup: 200
    draws: 1000
    case_draws: { benchmark: 600, one_sector: 2500 } # the first mixes well; the second has two modes
    acceptance: 0.8
    quick: { starts: 1, chains: 2, warmup: 40, draws: 30, case_draws: { benchmark: 30, one_sector: 30 } }

  variants: # other choices of observables, each at its posterior mode
    cases:
      - name: no_errors
        observables: [gdp, consumption, hours, durables, inventories]
        measurement_errors: []
      - name: more_errors
        observables: [gdp, consumption, hours, durables, inventories]
        measurement_errors: [gdp, consumption, durables, inventories]
      - name: relative_price
        observables: [gdp, consumption, hours, relative_price, inventories]
        measurement_errors: [relative_price]
      - name: durable_stocks
        observables: [gdp, consumption, hours, durable_inventories, inventories]
        measurement_errors: []
      - name: no_durables
        observables: [gdp, consumption, hours, inventories]
        measurement_errors: []
      - name: no_stocks
        observables: [gdp, consumption, hours, durables]
        measurement_errors: [durables]
    starts: 5 # half of them around the benchmark's mode, the rest around high persistence
    quick:
      cases:
        - name: no_durables
          observables: [gdp, consumption, hours, inventories]
          measurement_errors: []
      starts: 1

  exhibits:
    draws: 200 # from the posterior, for each band
    horizon: 20 # quarters of impulse responses
    recovery: 6 # quarters shown after a recession's trough
    recession: 2001Q1 # the peak of the one shown in detail, as in Figure 2
    bands: [[2, 8], [8, 32], [32, 80]] # quarters a cycle, for the population moments
    quick: { draws: 10 }

# Input and output inventories (Iacoviello, Schiantarelli and Schuh 2011). See docs/inventories.md.
inventories:
  sample:
    first: 1960Q1 # household energy starts in 1959Q1
    last: 2007Q4 # null: as far as the data go
    break_period: 1984Q1 # the first quarter of the later sample
    left_out: [2020Q1, 2020Q2, 2020Q3, 2020Q4] # the pandemic: treated as missing
    trend: quadratic # taken from each log series in each sample: linear, quadratic or hp
    observables: [Yg, Ys, I, M, F, price] # C, Ig and Is too, given priors named error_<series>
    capital: investment # capital ratios from `investment` over depreciation, or measured `stocks`
  calibration: # quarterly. A parameter named here is not estimated, whatever its prior.
    beta: 0.99 # discount factor
    tau: 1 # weight of hours; it sets units only
    delta_Kg: 0.02 # depreciation of capital in goods...
    delta_Ks: 0.02 # ...and in services
  priors: # the project's own. Each elasticity of substitution is 1 / (1 + curvature).
    mu: { distribution: gamma, mean: 0.5, sd: 1, lower: -1 } # consumption and output inventories
    nu: { distribution: gamma, mean: 0.5, sd: 1, lower: -1 } # capital and input inventories
    phi: { distribution: gamma, mean: 0.5, sd: 1, lower: -1 } # goods and services
    delta_F: { distribution: beta, mean: 0.05, sd: 0.03 } # depreciation of inventories
    delta_M: { distribution: beta, mean: 0.05, sd: 0.03 }
    psi_Kg: { distribution: lognormal, mean: 1, sd: 2 } # adjustment costs
    psi_Ks: { distribution: lognormal, mean: 1, sd: 2 }
    psi_F: { distribution: lognormal, mean: 1, sd: 2 }
    psi_M: { distribution: lognormal, mean: 1, sd: 2 }
    zeta_Kg: { distribution: lognormal, mean: 1, sd: 2 } # curvature of depreciation in utilization
    zeta_Ks: { distribution: lognormal, mean: 1, sd: 2 }
    rho_Ag: { distribution: beta, mean: 0.75, sd: 0.15 } # persistence of the shocks
    rho_As: { distribution: beta, mean: 0.75, sd: 0.15 }
    rho_ebeta: { distribution: beta, mean: 0.75, sd: 0.15 }
    rho_egamma: { distribution: beta, mean: 0.75, sd: 0.15 }
    rho_target: { distribution: beta, mean: 0.75, sd: 0.15 }
    rho_eM: { distribution: beta, mean: 0.75, sd: 0.15 }
    sd_Ag: { distribution: lognormal, mean: 3, sd: 9 } # innovations, in percent
    sd_As: { distribution: lognormal, mean: 3, sd: 9 }
    sd_ebeta: { distribution: lognormal, mean: 3, sd: 9 }
    sd_egamma: { distribution: lognormal, mean: 3, sd: 9 }
    sd_target: { distribution: lognormal, mean: 3, sd: 9 } # eF, by its effect on desired F / C
    sd_eM: { distribution: lognormal, mean: 3, sd: 9 }
    corr_Ag_As: { distribution: uniform, lower: -1, upper: 1 }
    z_M: { distribution: beta, mean: 0.5, sd: 0.2 } # usage-only model: share of M used a quarter
    zeta_M: { distribution: lognormal, mean: 1, sd: 2 } # and the curvature of its wastage
  calibrated: # with `calibration`, the model that needs no data: `cyclework irf`, vintage bundled
    ratios: { f: 0.34, m: 1.38, k_g: 6.9, k_s: 10.8, y_s: 0.78 } # over quarterly goods output
    parameters:
      { mu: 0.3, nu: 2, phi: 0.1, delta_F: 0.08, delta_M: 0.02, zeta_Kg: 0.9, zeta_Ks: 0.9,
        psi_Kg: 0.4, psi_Ks: 0.3, psi_F: 0.05, psi_M: 0.5, z_M: 0.5, zeta_M: 1,
        rho_Ag: 0.9, rho_As: 0.9, rho_ebeta: 0.9, rho_egamma: 0.9, rho_eF: 0.9, rho_eM: 0.9 }
    shocks: { Ag: 1, As: 1, ebeta: 1, egamma: 0.5, eF: 0.3, eM: 10 } # s.d., in percent
    correlation: 0.5 # of the innovations in Ag and As
  sampler:
    starts: 40 # of the search for modes; the usage-only model has many
    chains: 4
    warmup: 200 # per chain
    draws: 1000 # per chain
    case_draws: { full: 1500, pre: 2000 } # their two modes need more
    acceptance: 0.8
    quick: { starts: 1, chains: 2, warmup: 40, draws: 30, case_draws: { full: 30, pre: 30 } }
  exhibits:
    draws: 400 # posterior draws behind bands, decompositions and moments
    horizon: 20 # quarters of impulse responses
    quick: { draws: 20 }

# McIntyre and Pingley's appendix gives no numbers: every value here is this project's choice.
pipeline:
  concordance: config/concordances/pipeline_stages.csv # industries into the three stages
  data:
    first_quarter: 1947Q1 # growth rates start a quarter later
    last_quarter: null # null: as far as the data go
    use_table_year: 1997 # of the input-output shares; 1997 or later
    land_rent: 0.33 # land's part of the primary stage's operating surplus
  assumed: # in every build
    beta: 0.99 # discount factor, quarterly
    sigma: 2.0 # curvature of utility in consumption
    delta: 0.025 # depreciation of capital, quarterly
    hours: 0.3 # share of time at work, which sets chi
  # For `cyclework irf pipeline` and the bundled vintage. A build with data measures the targets
  # and estimates the rest; these are its targets and posterior means on the pinned data, rounded.
  calibrated:
    targets:
      gamma: 1.0048 # gross growth per person, quarterly
      theta: 0.46 # capital's share of primary output
      eta: 0.31 # labour's; land has the rest
      xi: 0.4 # capital's share of intermediate value added
      alpha: 0.4 # capital's share of final value added
      share_M: 0.16 # primary goods' share of intermediate output
      share_F: 0.27 # intermediate goods' share of final output
      stock_P: 0.26 # primary stocks over a quarter's output
      stock_M: 0.42 # intermediate stocks over a quarter's output
    dynamics:
      psi: -0.92 # intermediate stage: the elasticity of substitution is 1 / (1 + psi)
      epsilon: -0.89 # final stage: 1 / (1 + epsilon)
      kappa_k: 0.06 # capital adjustment cost
      kappa_n: 1.2 # labour adjustment cost
      rho_aP: 0.96 # persistence of each stage's productivity
      rho_aM: 0.97
      rho_aF: 0.98
    shocks: # the innovations, before the break
      sd_aP: 0.0067
      sd_aM: 0.0066
      sd_aF: 0.0097
      corr_aP_aM: -0.05
      corr_aP_aF: 0.24
      corr_aM_aF: 0.5
  estimation:
    break_quarter: 1984Q1 # the first with the shocks' later standard deviations
    left_out: [2020Q1, 2020Q2, 2020Q3, 2020Q4] # the pandemic: treated as missing
    priors: # null fixes a parameter at its value under calibrated.dynamics, a correlation at zero
      psi: { distribution: lognormal, mean: 2.0, sd: 4.0, lower: -1.0 }
      epsilon: { distribution: lognormal, mean: 2.0, sd: 4.0, lower: -1.0 }
      kappa_k: { distribution: lognormal, mean: 20.0, sd: 40.0 }
      kappa_n: { distribution: lognormal, mean: 2.0, sd: 4.0 }
      rho_aP: { distribution: beta, mean: 0.75, sd: 0.15 }
      rho_aM: { distribution: beta, mean: 0.75, sd: 0.15 }
      rho_aF: { distribution: beta, mean: 0.75, sd: 0.15 }
      sd_aP_pre: { distribution: lognormal, mean: 0.02, sd: 0.03 }
      sd_aP_post: { distribution: lognormal, mean: 0.02, sd: 0.03 }
      sd_aM_pre: { distribution: lognormal, mean: 0.02, sd: 0.03 }
      sd_aM_post: { distribution: lognormal, mean: 0.02, sd: 0.03 }
      sd_aF_pre: { distribution: lognormal, mean: 0.02, sd: 0.03 }
      sd_aF_post: { distribution: lognormal, mean: 0.02, sd: 0.03 }
      corr_aP_aM: { distribution: beta, mean: 0.0, sd: 0.3, lower: -1.0, upper: 1.0 }
      corr_aP_aF: { distribution: beta, mean: 0.0, sd: 0.3, lower: -1.0, upper: 1.0 }
      corr_aM_aF: { distribution: beta, mean: 0.0, sd: 0.3, lower: -1.0, upper: 1.0 }
  sampler:
    starts: 16 # of the search for modes; some end at a much lower one
    chains: 4
    warmup: 400
    draws: 1000
    acceptance: 0.8
    quick: { starts: 5, chains: 2, warmup: 40, draws: 40 }
  exhibits:
    horizon: 40 # quarters of the impulse responses
    draws: 400 # posterior draws behind bands and moments
    quick: { draws: 20 }

comparison:
  first_quarter: 1960Q1 # the default span is the one that all the models' samples cover
  break_quarter: 1984Q1 # the first of the later sample; keep the studies' breaks the same
  last_quarter: 2007Q4 # null: as far as the data go
  left_out: [2020Q1, 2020Q2, 2020Q3, 2020Q4] # the sample ends before the first of these
  smoothing: 1600 # of the Hodrick-Prescott filter
  histories: 1000 # simulated for each model and sample
  quick: { histories: 60 }

# These replace the values above under `latest` and frozen vintages. See docs/latest.md.
latest:
  accounting:
    samples: { nipa: { last: null }, nipa_one_price: { last: null } }
  sectors:
    output: { last_year: null }
    elasticities: { sample: { last_year: null } }
  inventories:
    sample: { last: null }
  comparison: { last_quarter: null }
