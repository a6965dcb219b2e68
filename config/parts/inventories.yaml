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
    case_draws: { full: 1500 } # its two modes need more
    acceptance: 0.8
    quick: { starts: 1, chains: 2, warmup: 40, draws: 30, case_draws: { full: 30 } }
  exhibits:
    draws: 400 # posterior draws behind bands, decompositions and moments
    horizon: 20 # quarters of impulse responses
    quick: { draws: 20 }
