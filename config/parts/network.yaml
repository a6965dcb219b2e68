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
