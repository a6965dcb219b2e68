sectors:
  # Which BEA summary codes make up each industry. A relative path is looked for in the current
  # folder, then in the project.
  concordance: config/concordances/atalay30.csv

  network: # the shares that calibrate the multi-industry model (Atalay's appendix A)
    year: 1997 # of the Use table; private capital flows are for 1997 whatever this says
    # Households, housing, exports and the three governments' consumption.
    consumption_uses: [F010, F02R, F040, F06C, F07C, F10C]
    maintenance_share: 0.35 # of investment, which an industry supplies to itself
