# The sources of the `latest` vintage. Any other source of config/sources.yaml stays pinned.
# None of these addresses has been tried live: see docs/latest.md.
#
# A source is one file at an `address` (or the `member` of the zip file there, a regular
# expression), or a list of `fred` series. `reader` names the check that a download must pass.
# Sources that share a `release`, or else a credit, are refreshed together or not at all.

fred:
  csv: https://fred.stlouisfed.org/graph/fredgraph.csv
  api: https://api.stlouisfed.org/fred

sources:
  nipa_section1:
    credit: BEA, National Income and Product Accounts
    address: https://apps.bea.gov/national/Release/XLS/Survey/Section1All_xls.xlsx
    reader: nipa
  nipa_section2:
    credit: BEA, National Income and Product Accounts
    address: https://apps.bea.gov/national/Release/XLS/Survey/Section2All_xls.xlsx
    reader: nipa
  nipa_section3:
    credit: BEA, National Income and Product Accounts
    address: https://apps.bea.gov/national/Release/XLS/Survey/Section3All_xls.xlsx
    reader: nipa
  nipa_section5:
    credit: BEA, National Income and Product Accounts
    address: https://apps.bea.gov/national/Release/XLS/Survey/Section5All_xls.xlsx
    reader: nipa
  nipa_section6:
    credit: BEA, National Income and Product Accounts
    address: https://apps.bea.gov/national/Release/XLS/Survey/Section6All_xls.xlsx
    reader: nipa
  nipa_section7:
    credit: BEA, National Income and Product Accounts
    address: https://apps.bea.gov/national/Release/XLS/Survey/Section7All_xls.xlsx
    reader: nipa
  industry_investment:
    credit: BEA, Fixed Assets Accounts, table 3.7ESI
    address: https://apps.bea.gov/national/FixedAssets/Release/XLS/Section3All_xls.xlsx
    reader: fixed_assets
  use_tables:
    credit: BEA, Input-Output Accounts
    address: https://apps.bea.gov/industry/release/zip/MAKE-USE-IMPORTS%20(BEFORE%20REDEFINITIONS).zip
    member: IOUse_Before_Redefinitions_PRO.*_Sum(mary)?\.xlsx
    reader: use_tables
    release: industry accounts
  industry_indexes:
    credit: BEA, GDP by Industry
    address: https://apps.bea.gov/industry/Release/ZIP/GdpByInd.zip
    member: Gross_?Output.*\.xlsx
    reader: industry_indexes
    release: industry accounts
  hours_bls:
    credit: BLS, hours worked and employment in the total U.S. economy
    address: https://www.bls.gov/web/prod2/total-economy-hours-employment.xlsx
    reader: hours
  census_m3:
    credit: Census Bureau, Manufacturers' Shipments, Inventories, and Orders
    address: https://www.census.gov/manufacturing/m3/prel/historical_data/histshts/naics/naicsinvp.xlsx
    reader: census_m3
  defense:
    credit: BEA, series FDEFX, from FRED, Federal Reserve Bank of St. Louis
    fred: [FDEFX]
  population:
    credit: OECD, working-age population of the United States, from FRED, Federal Reserve Bank of St. Louis
    fred: [LFWA64TTUSM647N] # civilians aged 16-64 (the title says 15), from 1977
  financial_accounts:
    credit: Federal Reserve Board, Financial Accounts of the United States, and BEA, from FRED
    # Consumer durables: stock; net investment; depreciation by year.
    fred: [BOGZ1LM155111005Q, BOGZ1FA155111005Q, M1CTOTL1CD000]
