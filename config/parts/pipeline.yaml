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
