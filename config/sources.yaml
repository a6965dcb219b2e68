# The raw files of the pinned vintage. A source is a group of files that are read together.
#
# A file NAME of a folder lies at data/raw/pinned/<path>/NAME or <mirror>/<path>/NAME, is
# downloaded from <address>NAME (or under its name in `served_as`), and must have the SHA-256
# written beside it. Publishers overwrite their files at each release, so the addresses are public
# copies fixed at a commit.

nipa_section1:
  title: NIPA section 1, domestic product and income
  publisher: U.S. Bureau of Economic Analysis
  credit: BEA, National Income and Product Accounts, release of 26 September 2019
  folders:
    - path: nipa/bea_2019
      address: https://raw.githubusercontent.com/DWShuo/GDP-data-analysis/d88b15f696a6af5a2394124b4a73883c9a2e496f/
      files:
        Section1.xlsx: 07f6047c0f3f8db33a9bed1704435a12a7f6f37914cdcc61947969aed1f0eb3c

nipa_section1_2024:
  title: NIPA section 1, domestic product and income, to 2024Q2
  publisher: U.S. Bureau of Economic Analysis
  credit: BEA, National Income and Product Accounts, release of 29 August 2024
  folders:
    - path: nipa/bea_later
      address: https://raw.githubusercontent.com/chrisconlon/random_projects/a678453593a6e311f58bea52f2f6ecc99ed89846/
      files:
        Section1All_xls.xlsx: 37605d155a6cab52744a5867f00fdf69387bfcfe584352a198044747dbec335b

nipa_section2:
  title: NIPA section 2, personal income and outlays
  publisher: U.S. Bureau of Economic Analysis
  credit: BEA, National Income and Product Accounts, release of 26 September 2019
  folders:
    - path: nipa/bea_2019
      address: https://raw.githubusercontent.com/DWShuo/GDP-data-analysis/d88b15f696a6af5a2394124b4a73883c9a2e496f/
      files:
        Section2.xlsx: 615f6f9504834694359521948a74186e6b778e13d84b9a2f0a5bc40cf5a8a808

nipa_section3:
  title: NIPA section 3, government receipts and expenditures
  publisher: U.S. Bureau of Economic Analysis
  credit: BEA, National Income and Product Accounts, release of 26 September 2019
  folders:
    - path: nipa/bea_2019
      address: https://raw.githubusercontent.com/DWShuo/GDP-data-analysis/d88b15f696a6af5a2394124b4a73883c9a2e496f/
      files:
        Section3.xlsx: cb20fe968ac7849b55b1534aac104a62670fd087a480647af0185ca6cb6ee7fb

nipa_section5:
  title: NIPA section 5, saving and investment
  publisher: U.S. Bureau of Economic Analysis
  credit: BEA, National Income and Product Accounts, release of 26 September 2019
  folders:
    - path: nipa/bea_2019
      address: https://raw.githubusercontent.com/DWShuo/GDP-data-analysis/d88b15f696a6af5a2394124b4a73883c9a2e496f/
      files:
        Section5.xlsx: fa505f2c9320289a85066dae1a5a4ca0f966947cdd2ad72ada60b2b6e35c1808

nipa_section6:
  title: NIPA section 6, income and employment by industry
  publisher: U.S. Bureau of Economic Analysis
  credit: BEA, National Income and Product Accounts, release of 26 September 2019
  folders:
    - path: nipa/bea_2019
      address: https://raw.githubusercontent.com/DWShuo/GDP-data-analysis/d88b15f696a6af5a2394124b4a73883c9a2e496f/
      files:
        Section6.xlsx: 009f009b2520c73d417d6c38cdf9e8df29e06f8f78cde8f62fc713c94fd7eadd

nipa_section7:
  title: NIPA section 7, supplemental tables
  publisher: U.S. Bureau of Economic Analysis
  credit: BEA, National Income and Product Accounts, release of 26 September 2019
  folders:
    - path: nipa/bea_2019
      address: https://raw.githubusercontent.com/DWShuo/GDP-data-analysis/d88b15f696a6af5a2394124b4a73883c9a2e496f/
      files:
        Section7.xlsx: c54578c18b526a45e4f3cb89dc043f1940be0b157e969c01c03551ea35d475d1

hours_cpu:
  title: Hours at work and population aged 16-64, 1947-2017
  publisher: Simona Cociuba, Edward Prescott and Alexander Ueberfeldt
  credit: Cociuba, Prescott and Ueberfeldt (2018), US Hours at Work, data of March 2018
  folders:
    - path: nipa/hours
      address: https://raw.githubusercontent.com/jgslazzaro/ECON_8185/14234c44dcc3003e2cb7cc456b6f87639de39d2e/Anmol/HW1/
      files:
        CPU_Data_construction.xlsx: 97d1130a69f7528599f222b2f3024bdfed3d8592a69db73bc3c3eeeedc453b0b

hours_bls:
  title: Hours and employment in the total economy, 1948-2025
  publisher: U.S. Bureau of Labor Statistics
  credit: BLS, total economy hours and employment, release of 24 March 2026
  folders:
    - path: nipa/hours
      address: https://raw.githubusercontent.com/YuxuanZhao-Econ/ECON8208/7c34fec65d3ea29ee944a8682a29bfdf90eaa0a9/Notes/
      files:
        total-economy-hours-employment.xlsx: e872b3f88752f5bf8eebcb55768eb3198824035f431ad1c63b0d79cde055c50b

financial_accounts:
  title: Financial Accounts tables B.101, F.6 and R.101, 1945-2016
  publisher: Board of Governors of the Federal Reserve System
  credit: Federal Reserve Board, Financial Accounts of the United States (Z.1), data to 2016Q4
  folders:
    - path: nipa/z1
      address: https://raw.githubusercontent.com/Ninjaneer321/us-financial-accounts-backend/8532d93941631afc088aaeeb538fd925546c49ef/z1_csv_files/csv/
      files:
        b101.csv: 6aca5e8974bbd873c65a3f10a20d58afb6ea88fde57fff125fc5850cb558bc5d
        f6.csv: b42e5e62baf76f56b290045259a6fcd00858a5ac95d1b0c3a3c7c2f9d5819dd5
        r101.csv: f1352a1ae910b0e4497dcd7ee0b68a5884249baeff095355e3802befc127088d
    - path: nipa/z1
      address: https://raw.githubusercontent.com/Ninjaneer321/us-financial-accounts-backend/8532d93941631afc088aaeeb538fd925546c49ef/z1_csv_files/data_dictionary/
      files:
        b101.txt: 33292486becaab8e417a04680d7ed42a5b6235ff100478718c45f658f1fd1da4
        f6.txt: efd272d6e9c3e9aed62d6ab7059081df5cded737d389213e704ce72ffa99fe94
        r101.txt: a8a4043fcc7bf57e07aeccaa5c654ad2f85417c6efe5a1243324a8dccacecd08

census_m3:
  title: Manufacturers' inventories by stage of fabrication, 1992-2026
  publisher: U.S. Census Bureau
  credit: Census Bureau, Manufacturers' Shipments, Inventories, and Orders (M3), August 2026
  folders:
    - path: nipa/census_m3
      address: https://raw.githubusercontent.com/marketsreplica/US_BeforeIT.jl/6e2b99df761ae35f5562aa7c9749bbe05c22aa95/scripts/us/accounting/census_m3_inventory_stage/raw/census_m3_naicsinvp_2026-08-06_current_vintage/
      files:
        naicsinvp.xlsx: 74ee0d3b9d4a9673a39f1f4ece28206dcccca6451f48aee63506c61675373538

fixed_assets:
  title: Detailed fixed assets by industry and type, to 2019
  publisher: U.S. Bureau of Economic Analysis
  credit: BEA, Fixed Assets Accounts, release of 2 September 2020
  folders:
    - path: nipa/fixed_assets
      address: https://raw.githubusercontent.com/codykallen/coc-fl/808280d50c39d8d167917e50945769f7302b189e/data_files/BEA/
      files:
        detailnonres_stk1.xlsx: 47af1ce2619096e9391178c135b5f478fa5e73caae775b5eec803d140365a918
        detailresidential.xlsx: a234c47ea67228dcfedc6736da3d6d32147732c4e1196ad5d2da8f8d81615ff2

use_tables:
  title: Use tables before redefinitions, 71 industries, 1997-2016
  publisher: U.S. Bureau of Economic Analysis
  credit: BEA, Input-Output Accounts, release of 2 November 2017
  folders:
    - path: io/bea_2017
      address: https://raw.githubusercontent.com/stuartiler/input-categorization/ff554e7af152bab7ea0687446772f86931fcc0ae/raw_data/
      files:
        IOUse_Before_Redefinitions_PRO_1997-2016_Summary.xlsx: 4eba0bfd9c3a870e839549928ae8b838053003928232d05d0a7c79949dfa2065

use_tables_early:
  title: Use tables before redefinitions, 65 industries, 1963-1996
  publisher: U.S. Bureau of Economic Analysis
  credit: BEA, Input-Output Accounts, release of 19 February 2016
  folders:
    - path: io/bea_2017
      address: https://raw.githubusercontent.com/stuartiler/input-categorization/ff554e7af152bab7ea0687446772f86931fcc0ae/raw_data/
      files:
        IOUse_Before_Redefinitions_PRO_1963-1996_Summary.xlsx: 62043ed46e945546102297a9e215fe3588bcd15aa40a94b97ead3f17b8d50151

industry_indexes:
  title: Price and quantity indexes of gross output by industry, 1947-2017
  publisher: U.S. Bureau of Economic Analysis
  credit: BEA, GDP by Industry, releases of 3 March 2017 and 19 April 2018
  folders:
    - path: io/bea_2017
      address: https://raw.githubusercontent.com/stuartiler/input-categorization/ff554e7af152bab7ea0687446772f86931fcc0ae/raw_data/
      files:
        Price_Index_1947-1997.csv: 512de8f800bd1daeacbf0b078527758b78beb2733743afb4b826158615e5da4e
        Price_Index_1997-2017.csv: 4f20d195e77d3314139bd2c53a5aea3e4280678a6e4da0365c41e51dbb109c00
        Quantity_Index_1947-1997.csv: 02ae861874575f0facd8f8881e1f9e8dba5507ad19d1e88d6c34b231209f0821
        Quantity_Index_1997-2017.csv: 62e1ab43fb615488e12e02a1541d0fd5554a09a6bfe24ef9c7b329f22c085fb7

industry_accounts_2025:
  title: Use tables, 2012-2024, and gross output and its prices, 1997-2024, 71 industries
  publisher: U.S. Bureau of Economic Analysis, through the useeior project
  credit: BEA, Industry Economic Accounts, release of September 2025, as converted by useeior
  folders:
    - path: io/bea_2025
      address: https://raw.githubusercontent.com/cornerstone-data/useeior/90f4d7a022a3ecb2043535c30b473cd1068078a8/data/
      files:
        Summary_CPI_IO_17sch.rda: 8ea34c5d91fd6958fd75ca4bd1433baa71399d88cd079087bdbf3793534e1715
        Summary_CommodityCodeName_2017.rda: 8f8067a0bc1fee66637d922a0aab40f848aa1b19a2e5fa45f448e8f36a43a101
        Summary_GrossOutput_IO_17sch.rda: e307fa342a8e3fff51a319187127b9a0cee100769703b538f278cc2ac14c69e7
        Summary_Use_2012_PRO_BeforeRedef_17sch.rda: 02eddedc5730e4b01f16eace2dbf15c173471f95771650e6aabc44132ab6e979
        Summary_Use_2013_PRO_BeforeRedef_17sch.rda: 5d5f12c2526536db544a9810ac45c37779e0e8fe3996d4b50c4f6da4e04503fe
        Summary_Use_2014_PRO_BeforeRedef_17sch.rda: a999dfe78c4e6d85b2dc134b46b5abb0d7aacbfd50b8840f50220dc87245786a
        Summary_Use_2015_PRO_BeforeRedef_17sch.rda: 93f1188fcc4005311e79291befc66c53d5a1bd3af260cb375c6a0ce6889d013d
        Summary_Use_2016_PRO_BeforeRedef_17sch.rda: efc084c288aa87403b6dde32112da46be4459078b4b33f8d25f8965658d09a65
        Summary_Use_2017_PRO_BeforeRedef_17sch.rda: 3019bb8674056ffbfce48c7478f7d8600a0dce1c34cc05328e4ea160a2b572ce
        Summary_Use_2018_PRO_BeforeRedef_17sch.rda: c4d29fe7be60e6a9d9ea7179cb65b1b6bf3d62eb7da72c38de863784348e3193
        Summary_Use_2019_PRO_BeforeRedef_17sch.rda: f158d40bf03788f9ff2d55cc5b989bbefed0c28a67b171ab818e40cec8deacac
        Summary_Use_2020_PRO_BeforeRedef_17sch.rda: bfe7786fd938a4c15036af5fd40510bf093219a2f6ae10d025e1633cc0f94819
        Summary_Use_2021_PRO_BeforeRedef_17sch.rda: cf5ba01ad9047fb19dca4b5dccf3c228c203996adb87c2b4971f470dab3544bc
        Summary_Use_2022_PRO_BeforeRedef_17sch.rda: bd8887297910226f6009a01e8614e471c5f7b9abbd71eb0785a72937593bbcc6
        Summary_Use_2023_PRO_BeforeRedef_17sch.rda: d1b87b950c9ddca322adc344a332539eafcebf98ffbea0b8e0e6bf2261745c27
        Summary_Use_2024_PRO_BeforeRedef_17sch.rda: 6aac7ee222e7344a67148288fcca523846844dde7dd051a41436fb066616e4ee

capital_flows:
  title: Capital flow table, 1997
  publisher: U.S. Bureau of Economic Analysis
  credit: BEA, 1997 benchmark capital flow table (2003)
  folders:
    - path: io/capital_flows
      address: https://raw.githubusercontent.com/uq-aibe-owner/capital/13263d303ac4ac28ae61d2ca620bf6439ecc6ef0/data/
      files:
        flow1997.xls: 044e88c8ef99c12a65d7d55241d9c6df14ce003dff90ccf255d56546b49a5e9e

defense:
  title: Federal defense consumption and investment (FDEFX), 1947-2018
  publisher: U.S. Bureau of Economic Analysis, through FRED
  credit: BEA, series FDEFX, from FRED, Federal Reserve Bank of St. Louis, data to 2018Q1
  folders:
    - path: io/defense
      address: https://raw.githubusercontent.com/osresearch/augustine/e8042473a3b85a1551a426094cece0167f77403f/
      files:
        FDEFX.csv: 08016c2c0379d57973073543219c15f87591ada76b8570338639b429d254810f

fred_qd:
  title: FRED-QD, quarterly US series, 1959-2025 (for two interest rates)
  publisher: Federal Reserve Bank of St. Louis
  credit: McCracken and Ng, FRED-QD, Federal Reserve Bank of St. Louis, vintage 2026-02
  folders:
    - path: nipa/fred
      address: https://raw.githubusercontent.com/3101-2520/DSE3101-project-ggplot/25c59be90d905d4bd50360c9a4da8738487bb323/data/
      files:
        2026-02-QD.csv: 958025f5c1b341b0b12012e32a88eb6f715502977c4bae5b8870acdc4c7d5de6

atalay:
  title: Atalay's cost shares and flow matrices, with 30-industry KLEMS quantities
  publisher: Jorge Miranda-Pinto and Eric Young
  credit: Atalay (2017), as saved by Miranda-Pinto and Young, Comparing Dynamic Multisector Models
  folders:
    - path: io/atalay
      address: https://raw.githubusercontent.com/cokeconphd/Comparing-Dynamic-Multisector-Models/8ae3e796321878df2fb31ff5cea1e439bd9abebe/
      files:
        alpha_klems.mat: 62c4e64e08bb722d9ccec9e1dcd50590769290f809216394060c3f1bcf3f8cb0
        data_capital_klems.csv: 6eb05746ed642da54bf11529530a09117073febab869efdc586cdbd6f052e3c1
        data_labor_klems.csv: c39da5cdbee85d5c1a90876c246a6f97884a94c93ca7c58a7d50e6d58e1993c8
        data_material_klems.csv: 62268c5fe1937f077fc80f35ef780a8fbccbac10e49a7abddea101007fb9adc2
        data_output_klems.csv: 7f0467809e22bc71bd25276481b2ea6b8c54fce5fc722831c959c13cc8eadf50
        gamma_klems.mat: afd1008681a1bdbe35391b2afcef35e7401aa5acfd3c112bc176551f3021e3bc
        mu_klems.mat: 9187e653e45c00f53a5866172bbd09c9ca1e02af5e1d5506398b3b5f2f31e5b5
        output_shares_klems.csv: 8526957623773ec6c8997c16e42283ba66fc89adf6ac56ae82fa13b23486fc2c
        theta_klems.mat: ce99640dc5cdce40268b0e2d37d9f92d86b11cc2114e71ddf42ca140823f1715

ckm_quarterly:
  title: Business Cycle Accounting, quarterly source tables and sample
  publisher: Federal Reserve Bank of Minneapolis
  credit: Chari, Kehoe and McGrattan (2007), files of Minneapolis Fed Staff Report 328
  folders:
    - path: bca/ckm2007/raw_quarterly
      address: https://raw.githubusercontent.com/YuxuanZhao-Econ/ECON8208/7c34fec65d3ea29ee944a8682a29bfdf90eaa0a9/References/bca/mleqtrly/data/
      files:
        atab10d.dat: ae81d1a32fe1e509c41e27909fad7216bedbf640a8946c59df25212d37a0a783
        btab100d.dat: b9334c5e663cbd054c2e8088fbbd1c3eba9bdf4de342bcf18a41bc1be426b2bb
        hours.dat: 8770a817d37950e113b84998ee693243e96ff6833e029f58b0e1fd1280d381fd
        nipa115.dat: feb09b457f6395a2a9a048dd4b92e26df9b724d0650518ccb7184e823c2375f3
        nipa115.doc: b2041b5c6911fb36352c25716e69832d161b80953a4eef095387e381510b396b
        nipa116.dat: 318c382eec7383210b230fe778ee66d16e2a446c7a1d6a27c54584faa2702d74
        nipa116.doc: 51185c0dbbd5d9a4ba2925eb53ce42f0775f1fa8d0e2dab20ffbe00c93273108
        nipa119.dat: 3af06d8df3d171c24dd3823ceebc7a76417f660babc56a020494c520022ed51f
        nipa119.doc: d4b7af36d85620c3926ca888176780c66d34d0aa358b03e9440ab9bfcb7fcf33
        nipa32.dat: 89a7b79e0bcf8873d87c713925e9656605a2cc93b5e09da608f38acdcc157aa5
        nipa32.doc: ba420a4bfcf1e2353587602219dbae61c9414ba5b29598b735b6e311d33b1889
        nipa33.dat: f082624ba46840edb0e4bf040ea546e84e54851b8ec768b8d11dcc2f6d71da5f
        nipa33.doc: 17eeb4800be9653e8c3aeb114129435ddeb16b76c37ef622bbb4131bdf52a12d
        nipa394.dat: ff6ba51ae2acaa7c923929e2d8eb4eb92daee95e51709295201f8e478b568e92
        nipa394.doc: 5d39bece989941c542c903ff6735bc96f1e59503c3465f20368de184190aa420
        nipa395.dat: 311c53bcf9bb107cd4af16112646565ce268517f005371176293aabfd57b8b19
        nipa395.doc: 495ad67dde07e1af62c6bc67f1fd7a5f974f5b69fbe2e025b60fce62f206ed01
    - path: bca/ckm2007/samples
      address: https://raw.githubusercontent.com/YuxuanZhao-Econ/ECON8208/7c34fec65d3ea29ee944a8682a29bfdf90eaa0a9/References/bca/mleqtrly/
      files:
        uszvarq.dat: c3b503f51d69640d5b83dfb10f2730a08ecc685b48148b19643184ebf1d28dc7

ckm_annual:
  title: Business Cycle Accounting, annual source tables and sample
  publisher: Federal Reserve Bank of Minneapolis
  credit: Chari, Kehoe and McGrattan (2007), files of Minneapolis Fed Staff Report 328
  folders:
    - path: bca/ckm2007/raw_annual
      address: https://raw.githubusercontent.com/YuxuanZhao-Econ/ECON8208/7c34fec65d3ea29ee944a8682a29bfdf90eaa0a9/References/bca/mleannual/data/
      files:
        fa11.dat: 20993ad3cafdc44113a44945728262716f35a89bf933f93537b7e8235a775410
        fa11.doc: 92a445757047a35de55a788dcaab2b2b6a714a3e19f96d880bf158a024b3fb2d
        fa15.dat: 82702ea2375f1f91f1376576bafafc281ffa81035a800ab190561f54fce485cb
        fa15.doc: 9b7da30ab49f6b903662047ba50e940baa406fdcdf1023130a385e751ea07b78
        fa71.dat: 597e629fc77c8fc0ae1c26cc5d45302ace41c4dcd07d408d62da759d9f45f388
        fa71.doc: d5c97a08f8cc138e931aa81897ea43eb4ca631d2270597294dea2c2992b53c42
        fa75.dat: f0f03c0926ae2c786042188061c926ef3321f45c02f1f44aebdc37d9e19c68b6
        fa75.doc: 040bcf9a4ae49db1c958a32788fd1df19b5d96f047929baad28fb33141ba2ee1
        kenn_us.dat: 6aa46c2d564478064e2da74e041b430e92a2836e15841f0b2e7401d89f2deb39
        kenn_us.doc: 9a0482b46cfdbc36df512432ec10d34a91003fd4fbf5e9d457e3ff6e21cc0160
        kenr_us.dat: d96d3c4da0e4f80f57d88de1af16f0a5edd39f3dfb7beda5ff666ecbde7bb7ed
        kenr_us.doc: 934b1ab7f33888fec6ad67857c873b0182c197a0bb86a29c9dbcf14183d279dc
        mhrs_us.dat: 39706e469f977dbebe6ca7494aa199849d94e1aa4f11b461256315e51422b696
        mhrs_us.doc: c74b3027ed00bf8fc3f91306606c4e7b0a14d46051f7edf8f03c067f6ba12dc7
        na101.dat: 19a3354ed35cf6a96b79a21146487a56c2bc34c406a732935e6d1a4807741c16
        na101.doc: 86cd11e6376ad2113c375a661a712163a6f2e132ef11d2c1cea19a216d3c82ed
        na109.dat: bdc7eac680733c1c35ad74ae4663586621fc2dc19c1d07e0e13e72b34e3caf52
        na109.doc: 11c466b7a874fad481eb70613382d467050d571cff4d30df08193937c520fa2f
        na110.dat: daad59062664c3affd0e03953f5a3ae1ce23cfcdaf3270fab7ab1bcb0fee5555
        na110.doc: e0a6a51acd7e9b487c094d598f05c3f1d59f6a4576aa757de4d1df2bc58c4bc5
        na305.dat: 9f1c5fb4626218beb0a5b09efaa1dfe620d4f5ac3e32013abca436221b8cd424
        na305.doc: 3772acc61ac315ff2e881d185d00915febf33a167540375627823895b424b777
        na307.dat: 95227c4a857b549a009bbd978e7620ed9fb030479b7ced65bd51368e83a96e1e
        na307.doc: 3304a41554392aa444f77569310620df50d18614cf319a5327a5e446b155174d
        na309.dat: 0bea3a9e299f1a3472a7d48a6688dc3cd6b7decfd93233ccdb8b358b14a58209
        na309.doc: 5202919966cd050ed5a5a23b08e7cf7ef61a8cbcc2b2e6c910a72018b4bc20b5
        na501.dat: f6303a16a659ed2c65053676bc01132162b1b6d7c1bb9f3c929c92d80af2488a
        na501.doc: 1e19f0d47c4b8661e70d4575f5a92b4d4bd821a792020f45021ee951ce224372
        na511a.dat: 9f9046c3d47136d8678bd7631f42a91c7bc8df18d5e3616d44a8177c5c5a9195
        na511a.doc: e02b218ae477f04b1ded98df1c4b49a53092072ffde1b03f774081f34095f13c
        na511b.dat: b6850b70541ba85f8372f1680b5ea0dabfea96c797fb9a448322542a256ddf26
        na511b.doc: 8c6fac8882dbb9e71f9cfb280d850d13db385dddcc636e08fe3683f0d10096a0
        na602a.dat: 6c578305d7c2a254ae8df9d08f1aa33cae7887cbf3c311f3fb39afaca8e23a0d
        na602a.doc: c802d45236a2b1143f95626dc09be40f44e98884ecab493c2d381a58249fe3a8
        na602b.dat: 9df20ba587f20750a0d646f4b7c5236549f892bba09eadafdac073018b3bb5c6
        na602b.doc: 347d54824b29a3484bb98ba05dea8024c0a871d62659cc492061f54938bc942f
        na602c.dat: f374b9df2a6b795a98c4c29443bf20df356a77ed880063cf5d017d377c3353e6
        na602c.doc: 43098ec0f0ba860864fff269d916bc01dab6fa10b58224a133debb74486ebc61
        na603a.dat: 1213b9b732d2310319d0ac94d8c16f5e746cc364f2fa4a5166cca05455bd8d56
        na603a.doc: 7609f69dd47a45464c0e649945fdc9e623aaf7024c3f08b1dacfa93924283b2f
        na605a.dat: 1053239ba345cea292afa69ba1f8d89b3793737edbd543f961aa03fc65c90042
        na605a.doc: 92570ea112c8c9dcd80f29682d22b60b7a64c53730c730cf0f400a13fdc47040
        na605b.dat: 8bc1133128b06a4a32760eec1a8bf8c110caa6e6a2ec88bedef45e7829ca042c
        na605b.doc: b7e815391d0a63eb1f708e1946e6ac609721cba4b1c3f5db469c0967d506c1fb
        na605c.dat: 7b16cbfbd517f1b9f6312b004c5864ba453a4ab79c4a40b9aa1b1991d26af81e
        na605c.doc: 8df76e9da33d774c8d254d4910863b4e1af40323bd3bb2b51b5e41411bf60582
        na608a.dat: 1acaa0fc78d68901b196617edcf4c33820a2a331edf77ef14db8ff5e142b7b4c
        na608a.doc: 466558d136b435751f347354daaea9b6b4bce366a401e7d58a8a99b063078e08
        na608b.dat: e8bc48ef22dadb31e8a064fb94e6dce5057ac272a20a9dbd611880905ceceaac
        na608b.doc: 062654ca1f7e3c7379055f807d9de2713e234a3fba5471f71678d2ddf614498b
        na608c.dat: e1ab0585a3f18b94a9b790b4bfe74708130726e32c87fe41441218936b535cd7
        na608c.doc: dd4edcce172479fca0f5504c23f75dfde583ecd76431b857d2a18fc8dd2364e1
        na609b.dat: 11cd2e56529c944cedaf220074060c5c263e5b312d234e8f0521790cc18da9e8
        na609b.doc: d59dc926ae62c5c3b6893781c06a84e38ca10a5eb6a2dad3516b432c06302578
        na609c.dat: 292bfee01d8c4414392582d7f25a7da079d68edb35c4aecb9bc78ce009967bf4
        na609c.doc: ec2edfb6c6609f0a5fc96ea275903392a130b48491754012094953bda592d0be
        popu_us.dat: cfd95fc6ebf35a3bce579f87056bf2e737dc2f036a8f7fa9045bda50757149d2
        popu_us.doc: 5ddcb73db694bbb3e740584d9a74c5f341fd34e6a738edf7ee63be7eac0e2b7f
    - path: bca/ckm2007/samples
      address: https://raw.githubusercontent.com/YuxuanZhao-Econ/ECON8208/7c34fec65d3ea29ee944a8682a29bfdf90eaa0a9/References/bca/mleannual/
      files:
        uszvar1.dat: b8d916013318ddcee8e3ace68da28e38069a4c5bbf193a869a515209746b3163

ckm_estimates:
  title: Business Cycle Accounting, the authors' estimates
  publisher: Federal Reserve Bank of Minneapolis
  credit: Chari, Kehoe and McGrattan (2007), files of Minneapolis Fed Staff Report 328
  folders:
    - path: bca/ckm2007/estimates
      address: https://raw.githubusercontent.com/YuxuanZhao-Econ/ECON8208/7c34fec65d3ea29ee944a8682a29bfdf90eaa0a9/References/bca/mleqtrly/
      files:
        kpstats.out: 1ccd5e694c987ede317ae7954ef332b5b3f2b36e45095be480d947bb5154583d
        runmle.mat: fb8f044f182be7409d8f16e85d5f9afb5b0360ce2b437d8fbdeadd31a4a4a4d4
        runmleadj.mat: 2acca865ba9a562ed3315daa12bfd2255b1daff7d70cc32b9c0c17542ab7eaa2
        runmleadje.mat: 5b0236b78406281af1f22ed4ba29974485f5bfa9cf2fed6c79f55149bb2059b2
    - path: bca/ckm2007/estimates
      address: https://raw.githubusercontent.com/YuxuanZhao-Econ/ECON8208/7c34fec65d3ea29ee944a8682a29bfdf90eaa0a9/References/bca/mleannual/
      files:
        runmle1.mat: a3a0e1b1e648b18c1a79fd004772c6073c91906ee1d1a5aa64341bbb1462c67f
        runmle1adj.mat: d15685c7aa7eecfe1219bc7049bf91bbb270cb4a4cfa0cd2412bb0aad886757c
        runmle1adje.mat: d7ec966fd70658abf2cd6821b4832001a4881326f72bf36c00ba5bba87afb52e
        runmle1cu.mat: a6b375451a6b4f43783a601f5b95fdf999a5b6a34c94a51b07e4afa620bcc169

ckm_depression:
  title: Business Cycle Accounting, the Depression's wedges and Markov chains
  publisher: Federal Reserve Bank of Minneapolis
  credit: Chari, Kehoe and McGrattan (2007), files of Minneapolis Fed Staff Report 328
  folders:
    - path: bca/ckm2007/depression
      address: https://raw.githubusercontent.com/YuxuanZhao-Econ/ECON8208/7c34fec65d3ea29ee944a8682a29bfdf90eaa0a9/References/bca/depression/
      files:
        mleout.mat: ea3dd66f36587d871e8d3bd7a9661cea82291e9b127260eee7f655e4de3b2bd1
        mleoutadj.mat: 517d1f297cd6bf46562554f1fad1b1a4e503b72e0cace6912191ffe4d7983ebe
        mleoutadje.mat: 04ef279087a121ba83d13a1d5f85b93318c2f1d3860e73db9a5e87452ca3db4d
        mleoutcu.mat: 6467a4f65b7d93d6d1ada028462f0e27a162e1fae5c7112b3c126748e171acc6
        tauchen.mat: eff06b9562085279b4544a7a62e40a99a8ecc2ec00f47140e999c47742a7eb7f
        tauchenext.mat: 400cbd105d91222ca4926b3c3b6bf70b6bb5900e7f253a5193c96d2d48cbb540
        tauchenextadj.mat: 1350d9db83110ad3cfb310060679cc6c861f8fb15e98c75a012cd282d43089a2
        tauchenextadje.mat: 3912a2200f56c17fbb1f6b8ad443082aead276d4fabd9dbe7e4fe911fafbf670
        tauchenextcu.mat: b690d9dcf81b9f9c23981c9861915ed7eaeb9834d20f4a77d24c59f3ca3402fb

ckm_figures:
  title: Business Cycle Accounting, the series behind the figures
  publisher: Federal Reserve Bank of Minneapolis
  credit: Chari, Kehoe and McGrattan (2007), files of Minneapolis Fed Staff Report 328
  folders:
    - path: bca/ckm2007/depression
      address: https://raw.githubusercontent.com/YuxuanZhao-Econ/ECON8208/7c34fec65d3ea29ee944a8682a29bfdf90eaa0a9/References/bca/depression/
      files:
        adjcost.dat.case1: 903d42557a5fbd1e99c60598412b56af714511269729c4101f6327e3adab85da
        adjcost.dat.case1e: 661d48330cba2f0893ad0fa6570668ad8fc4603343304e499dbbb71d9de8026d
        adjcost.dat.case4: bfef586bb750565dd72cde4f54a09d68b5e9cb6185b3b4dbd2fe93b73ba54770
        adjcost.dat.case4e: 697a960fb208953e98314bb18d836916069c9ef7993fa86ec12e540071389478
        adjcost.dat.case9: 185599e4ab9524dd5a1e3dd14598cc59c81d279dc19f8146cfa5e666f29d10e5
        adjcost.dat.case9e: d02488d238b08770a61990e04515d7424dc24eaea5007302ceaa85f8e0ab3a77
        bench.dat.case1: 53f4cbba5a5d1ad6f66d045770a72c01409c27f2c7a058ba0432d84493a3cdee
        bench.dat.case10: 03805384d19af31f446550a5add80c4b1da89effde6df1c3348c314aa6632e94
        bench.dat.case2: df484f458f0d30949a7eb318b6a66b97aae46895aec15b53d4b299f0d47d0bdd
        bench.dat.case3: 0c2f3b4c9e15987fbd7b4ce1294b8fd4ab375537e9b8f11d2b2aa670f051f044
        bench.dat.case4: 5472514ee28fb23abd9b98c2ab40dae0bc1bba5dcf8f3b7af37dc51567480cf5
        bench.dat.case5: 46d2cfb7997c9ffa6d902ab77f7cdeb60965707d9da34728d11a895310445c60
        bench.dat.case6: f5554d2ff0296711c79b87dc024938dede7cee41e8e0244cd7ee9a63a193e8ff
        bench.dat.case7: 97bf7dc79ea3652801665d6360a285b8d0a9d9ba78177be2402237ee4e4e9681
        bench.dat.case9: 270bada79cd052868112898f1bf5a2ba7fd2fbbb9726be70aaf54f812727c463
        caputil.dat.case1: 4bb89a9d8cc731d14d12447ccfb7c79727d499888510ddd78d31f9514ee7666b
        caputil.dat.case2: 2ccfff802748de099686ee9494a86829554a5b1a73f47034385530e2e913c097
        caputil.dat.case3: 244f448f37b506b11c04e1c2eca7311562fbc8e7f7143bfbf818b250132bda56
        caputil.dat.case3c: ae016ec3ba30e32e308e7c60bb3f1b5e7f78b357c87a5d9f635efa9903253e45
        caputil.dat.case4: 5b8f0a499720177619121a5c02bd3ee4288c2b3970cc5c2da68e2b0cd8d5d679
        caputil.dat.case5: 8ff5448d6a8040487d41f28c59565c2451b94112477b4e61b0b6c4ecc025372c
        caputil.dat.case6: 15fab7e445e1ba18ee4577a2b00473f40a200a2e913c4bafb949e089b0f5f859
        caputil.dat.case7: c7f9775bef743b389b2e2aabdf54da352a70ef7d4c26222e7b14f2ce22b325cd
        caputil.dat.case9: 3876177cc341fe653bb0597f977bcc291f2259452f57a9f63e9066785f17910d
    - path: bca/ckm2007/figures
      address: https://raw.githubusercontent.com/YuxuanZhao-Econ/ECON8208/7c34fec65d3ea29ee944a8682a29bfdf90eaa0a9/References/bca/results/figures/
      files:
        acfig1.dat: 263e6e4c9832a0fc44a16e513a04b79e82455d94444f177cc94b106eccc1bcca
        acfig3mx.dat: af57b07660f3ec00c97905a84cd859ac37e50aadbd38d80c1dd442a6b2bd77c4
        acfig3mxe.dat: befde490c13d58de25418667a20cffaee85f95d1531f0d4ab51e7c568ba776b5
        cufig1.dat: 152b9f95faaf57f711649c60cb5224c9371b740137ebec6af013ede99e78d655
        cufig2_4d.dat: 7a20f166fc6954281e10a7dfe2db6aa3a0842e067b87755403c89b88abe8a37a
        cufig2ml.dat: 0d0fb8c533974934546c32fc52d49ad813b0202a9cac7f61bdf4c3c4a7ba7ad1
        cufig2mz.dat: 90ad94ac74b298ff781f4ef21951b536ed9ccc85b062879f5abfa70d7aa1e455
        cufig3mg.dat: 1174dbedfc2667b612081be5f5554cf15d04ec121b5ee89536a5169fe73c38f4
        cufig3mx.dat: 17560cace49016ddbd3b7a77cd8c2f71aac2499cf7f59ebe94dacac48a3f4fc4
        cufig4mnox.dat: f4ae4242f20798e16115fb92974075a1af520b845027335757cedf54925284d2
        cufig4mnoz.dat: 387935783f665ab33eeaf4832769829e00f2a927a4bebee4004fc41a9e48fa2c
        gdfig1.dat: 669a25f83f81cd40dd123d332b1266bd3207770ba7905880f02c7d3ced5d3df2
        gdfig2_4d.dat: 7a20f166fc6954281e10a7dfe2db6aa3a0842e067b87755403c89b88abe8a37a
        gdfig2ml.dat: 9f8d2a46e753aefd96f37e6fbaa2d95624a54f63e6dcfebd5c9de229111099da
        gdfig2mz.dat: cde544c60f42bb9b4304e5458d07ce48ef668215b58451984846e317a7882ac3
        gdfig3mg.dat: d7719205c5877c91c0b4a0ebac36cdb72320a91cf16fd78846d3be3ab9043540
        gdfig3mx.dat: 87c479402ad5af9055cd0944aef8cb19b16b4773ff49470d7751518ef5ea6cd5
        gdfig4mnox.dat: c5eeb8af9e7f5f96ed6088833114a3fbd5260ebf065d45c9ead85c880ca54454
        gdfig4mnoz.dat: bd092985b077305b11f7355fabee9528007d15270944bd82d9556d74cdab158f
        gdmaxinvd.dat: 8e1432c8821dca6692596e5e2b6c61aaa1ff8538d3e01918634a565c2ed862fa
        gdmaxinvm.dat: e20a6210b9ba1803743cc0e9d22ae091e3a74e32e304e6291eb31f2a71e4e1d3
        long.dat: 1c6ef514645396dcb2a32de040d98077044368277838d8ec7911f535d0a88fa6
        pwfig1.dat: 12df08a3b30f3b28b66dde541edf4174087543356d09dad8728deea4af5c0cd4
        pwfig1_adj.dat: c70d7fa03dc7d8870c1c346ddbf38e376aa6af9e7c0a8eeb6d1c670de714ee08
        pwfig1_adje.dat: 91b328ff86b40005048a215297902e579365af17a31705af1f91ea67cecbf5eb
        pwfig2_4d.dat: b5851ca2233ef26454e552dec400341d5ce735af213e72aabb45b730fb2cafae
        pwfig2ml.dat: 3fdb89cb8d09c2d21d59cdd35e62b7882556d09a4efd2a92e4719219a1795c35
        pwfig2ml_adj.dat: 7bfb73d774c6af431f270c2ba79997ce389d42c047bb85010e4835e037ebf4e3
        pwfig2ml_adje.dat: fb6dd64c81da0e9099a51478d5b834a9447e0542538023266f4aa389b7975240
        pwfig2mz.dat: acb6002af1bdc0c78a033800d794ea44939e00bb285592aa4ab3fdb820672f4a
        pwfig2mz_adj.dat: 52c4ec1be618f58955929e4258fe545e7f9d4a58439b91b2371e70dc1e499634
        pwfig2mz_adje.dat: e977fdacc55803f121d6527c03a1a93a29056e17eab5fad845a7e422d93f6336
        pwfig3mg.dat: 36118bb077bca4596b9d60c8b32099c6ca4293bdbccffb692a527f9c70adedc6
        pwfig3mg_adj.dat: ebd1903b4821feab04f11370623993e335b66aef4aa9e16f82ce1dc3e0f9587d
        pwfig3mg_adje.dat: 2f4af65d0017c9047aaaa485cff63d38b1f765222a264d092ed71e20a2c6bb14
        pwfig3mx.dat: a64e47ef1d9886cfb0a91107cc681a82d7e1d6623912934af5f3160cb8d0c885
        pwfig3mx_adj.dat: c0f13a4e3b674bbea33218fcb722b8fce24e886d3b3196fff7854422d6247dba
        pwfig3mx_adje.dat: 5214076aa053b9509f8f9b06520d683ed865c56c3736a859f2c16a1f891a7869
        pwfig4mnox.dat: b143011ae9816f511d873d36802bee6fbf1284c33a0e5ea7cee509b4886c5029
        pwfig4mnox_adj.dat: 2ebd2973f9d085c291cbb0a8bd0881be44d036575a83a3e8e575a764e5f79740
        pwfig4mnox_adje.dat: c7fb111e508d51ad529265169ac7f23320ae0d1faf34d6ddf00feddb09b318da
        pwfig4mnoz.dat: 19a88389ecda10cf2f424d6e63c300a11f4c695748ab4b922c613d4e37bf1123
        pwfig4mnoz_adj.dat: 626d18f8656e92e4c20d71a8228b35c407ba559c7bac2168f13617ba90b6763e
        pwfig4mnoz_adje.dat: 6d738affda3bd6aa4919edcb3b2c3bb756aaad0237596de9f59a02d399902136
        taukfig3mx.dat: 4d389209bd7e911880128a9fd12e34a36c80aec568f3a2d1e7cbe8a0cb917ea3
        taukfig3mx_cd.dat: 64f27c5aecacfeb110855a1c515b66fd2dc3e04964c08736a2ede0c9138fa57f

bckm_us:
  title: Accounting for Business Cycles, the US sample and estimates
  publisher: Pedro Brinca, V. V. Chari, Patrick Kehoe and Ellen McGrattan
  credit: Brinca, Chari, Kehoe and McGrattan (2016), replication files
  folders:
    - path: countries/bckm2016
      address: https://raw.githubusercontent.com/pedro-tanure-veloso/business-cycle-accounting/c7dfcc7d1f11e47608367f858b1e515bccd7e1f3/bckm_replication/matlab_reference/
      files:
        data.mat: 2ccedf23e8177a1499f9864548a9915c6db5b2fe394103d04ada70176a09d594
        worktemp.mat: 4ac0abf14898c56e8cc2854e0ad4c7bdb64c9e4fb0d2833216afd08cc6632ef0

oecd_outlook:
  title: Economic Outlook 98, quarterly accounts and hours of 25 countries, 1960-2014
  publisher: OECD
  credit: OECD, Economic Outlook 98 (97 for Belgium), as gathered by Brinca and Costa Filho
  folders:
    - path: countries
      address: https://raw.githubusercontent.com/costafilhojoao/Research/f7ca6d94bf23a66fb6f4871d147c229e8a309a3f/Accounting%20for%20Mexican%20Business%20Cycles/BCA/Data/
      served_as: { oecd_eo98.xlsx: OECD.xlsx }
      files:
        oecd_eo98.xlsx: 0d4eb074de842728a998fc78a83bc06edeb1d4675c615f44802fab7f53e54299

oecd_goods_tax:
  title: Taxes on goods and services, 1965-2020
  publisher: OECD
  credit: OECD, tax on goods and services
  folders:
    - path: countries
      address: https://raw.githubusercontent.com/costafilhojoao/Research/f7ca6d94bf23a66fb6f4871d147c229e8a309a3f/Accounting%20for%20Mexican%20Business%20Cycles/BCA/
      served_as: { oecd_goods_tax.xlsx: tax.xlsx }
      files:
        oecd_goods_tax.xlsx: e4321f3c1099f697af93176dc4c438deede13c579de16347400aa08c72d8907d

oecd_working_age:
  title: Share of the population aged 15-64, 1950-2022
  publisher: OECD
  credit: OECD, working age population
  folders:
    - path: countries
      address: https://raw.githubusercontent.com/TheEconomist/the-economist-gdp-per-hour-estimates/513d0913e3e53d691fc05ba5effc7d6e870e7618/source-data/
      served_as: { oecd_working_age_share.csv: working_age_pop_oecd.csv }
      files:
        oecd_working_age_share.csv: 62ff4e364bf10eab5a050f466cbfc8866f159230f2216d83be0151be5cc2b475

penn_world_table:
  title: Penn World Table 11.0, 1950-2023
  publisher: Groningen Growth and Development Centre
  credit: Feenstra, Inklaar and Timmer, Penn World Table 11.0
  folders:
    - path: countries
      address: https://raw.githubusercontent.com/Matthew-Lim1/Long-Term-Growth-Effects-of-Ideological-Turnover-in-Parliamentary-Democracies/45c308bc6a01244d03eda996b338444d31e6034e/1.%20Data/
      files:
        pwt110.dta: 2a0d214958dd46ad6cb9966f5dfa2fc8ad546475c79ed70564caf7383777aaa1

adult_population:
  title: Civilian population aged 16 and over (CNP16OV), 1948-2026
  publisher: U.S. Bureau of Labor Statistics, through FRED
  credit: BLS, series CNP16OV, from FRED, Federal Reserve Bank of St. Louis, data to July 2026
  folders:
    - path: nipa/fred
      address: https://raw.githubusercontent.com/marketsreplica/US_BeforeIT.jl/6e2b99df761ae35f5562aa7c9749bbe05c22aa95/data/us/stage2b_external/raw/
      files:
        CNP16OV.csv: 06242404d258ef6a024d74fadcdbcc063b8405d699e2c9a9af6314abb0bd55f2

jorgenson88:
  title: US KLEMS, 88 sectors, 1960-2005
  publisher: Dale Jorgenson and co-authors
  credit: Jorgenson and co-authors, 88-sector US KLEMS data, February 2009
  folders:
    - path: klems/jorgenson88
      address: https://raw.githubusercontent.com/theplatters/CGEandLeontief/aad8df253bec28aaaa5ddca99270bb10ee00e991/Replication%20Files/GDP%20Simulatin%20--%2088%20Sector/
      files:
        Industry_List.xlsx: dfef34edfa145e01d3543e01650dcdd51df35bb7269470248acad479adc508cc
        us80dbasedata.mat: c69029074895f9b7d1f2c9f3dec2a7452f3d56ce8e0b6de4d76d4016ff304937

bea_bls:
  title: Integrated industry-level production account, 1947-2023
  publisher: U.S. Bureau of Economic Analysis and Bureau of Labor Statistics
  credit: BEA and BLS, Integrated Industry-Level Production Account; Eldridge et al. (2020)
  folders:
    - path: klems/bea_bls
      address: https://raw.githubusercontent.com/jacobgosselin/HeterogeousSectoralProduction/aa54d9901e07cb40941c007fa2630b70873a4cb5/data/raw/BEA_ILPA/
      files:
        BEA-BLS-industry-level-production-account-1987-2021.xlsx: b9b9d5601f9b8451cc187e7023916031a41cee1c7c277ac29443128b9789d02f
    - path: klems/bea_bls
      address: https://raw.githubusercontent.com/selbadri/Measuring-US-Industry-Level-Productivity-1947-to-2023/e1f3996d4d6b9ee9f85ca6d52142b52e4dfbdffe/Input/
      files:
        industry-production-account-capital.xlsx: c7a7a4c11c8a9da1f7c1ec8f009f6c8a3e8b42e379e95eb667f50220a2e616cb
        industry-production-account-experimental.xlsx: 43b31e31a66b871a9c7fca531b8013504e49d492f355bb6004b3f849b55b72e7

euklems:
  title: EU KLEMS basic output files, seven countries, 1970-2007
  publisher: EU KLEMS consortium
  credit: EU KLEMS, November 2009 release; O'Mahony and Timmer (2009)
  folders:
    - path: klems/euklems
      address: https://raw.githubusercontent.com/MacroFinanceHub/Skill-Biased-Structural-Change---Replication-Package/ef2d1785383e47dd734f144b6a8860f5ef1177aa/Cross-Country/excel_files/basic_files_09/
      files:
        dnk_output_09I.xls: 1f6495795a73f793dcc6105e54c25dbe3953b023d83a1f73bbbaaf187d29368f
        esp_output_09I.xls: 1f2af32f8e954e36a3b8f1bb22112af0fc4666b7357b7dee381e0ae0d6dd29eb
        fra_output_09I.xls: 1b75296fd2fc78cbcc13982bf0bd3cc8b2b25f77ef59ba82c832a7512edaf3a1
        ita_output_09I.xls: 933566c8a96ddddc2debdf1dac27e405a2806044ea95fceb9a606ea32dd21306
        jpn_output_09I.xls: d9303084470432a89ff31aa20c9c1c29ecb429c6e77616668f51db46b118858a
        nld_output_09I.xls: 18e4bcad9d9875e50ccff0b1e3751744dc5f931ab813550c7bc15c71f6826ccd
        usa-naics_output_09I.xls: 48c8f68f61c15b370f150965c1a5d6c6566258751af85112437820a3fbc5dc7d

wiod:
  title: World input-output tables and socio-economic accounts, 1995-2011
  publisher: WIOD project, University of Groningen
  credit: WIOD, 2013 release; Timmer et al. (2015); converted by Bastiaan Quast and James McNerney
  folders:
    - path: klems/wiod2013
      address: https://raw.githubusercontent.com/j-mcnerney/growth-productionchains/397fa3f1f66a1ef780595a0d6d1b2c2d63b4b678/code/save/
      files:
        WIOD_SEA.mat: f17a5d2e006e5cad85ca68f8b5971161944f48530e9776625e13760b65f0a3f3
    - path: klems/wiod2013
      address: https://raw.githubusercontent.com/bquast/wiod/59a28ac22fbd7751ea84c0f33722b5246b0af46d/data/
      files:
        wiot_1995.RData: 99a6ab25f7bcca2870cfa83f8f6171eeb09d93b39263b2a15f8236b3302d1ad6
        wiot_1996.RData: 19425170930dfd9cdd2f572d0ac63332a3571af42850fd8047629f49de4acf04
        wiot_1997.RData: 7c9809158cdb324f1ab04e799888faaa5980f174167fc3e823653cf80a0565ae
        wiot_1998.RData: af7579310f67f9a1f247012f4f39f1d9d380609f31189c97355c8746194a6c13
        wiot_1999.RData: 3a6e0498b08a39cb6624f513c29ec1a13f69b55dcf5a80f9cf11283264ff5dba
        wiot_2000.RData: da660ec5c0c6c50a592243bfbf59bab4601e9cc46fac348c96ab5079d542c96b
        wiot_2001.RData: f87eab8a1191436ab2fe3b405b62613758bb6ea5c8321cb16eae62cb3f62784e
        wiot_2002.RData: b118e5ea89350308a7ca0d5996ca69456ed2a0812539fbd6f69bb3c631b5b532
        wiot_2003.RData: 9615154d61b42c8f46c28d42f411cf118045b8a24fd8e8f08e22eef741efeafe
        wiot_2004.RData: 954e94099a9d07bf8561bda145e410101995ef1d256a3b0463a54e116585175d
        wiot_2005.RData: 7cec43e8fcdf58ef8552fb6c1b4f34bb3b6810a6b59cadf569934537228454cc
        wiot_2006.RData: 5f9bd9fa6f9e2937495bbd627755387f41e942ac4dc68d2e14e8e347522527d7
        wiot_2007.RData: c1dff55344680ad3a7dd2ecb377e034fff5e98221c616c4b0a3ed46c7f0f8690
        wiot_2008.RData: acfd78fd426fc9656933811b1065d9ef79f2cecf8e1d85eec4ca42626cf2648f
        wiot_2009.RData: f8001ea936f2dda6fbedf93168c24780920cf55145c309349d1e62856634fb7d
        wiot_2010.RData: 9d4cc68266e3c723bbf308370e911b91f3b4cf41051b43af5036d1e6cc423148
        wiot_2011.RData: 8345949612ef0ed824e4e07e140b0ce0b4c77a758975116544a2db660560efb0

nberces:
  title: Manufacturing industry database, 459 SIC industries, 1958-2011
  publisher: NBER and the Census Bureau's Center for Economic Studies
  credit: Becker, Gray and Marvakov, NBER-CES Manufacturing Industry Database, April 2016
  folders:
    - path: klems/nberces
      address: https://raw.githubusercontent.com/mfornino/automation/7f7829e90306147da8f4560b1b13c03e2d230e88/codes/stata/dataRaw/
      files:
        sic5811.dta: d944f0c2b9bd438a69518ad6c124202a42e49302ecc287fe9a5e3c9a50ea31c2

vomlehn_winberry:
  title: Output, investment and the investment network, 37 sectors, 1947-2018
  publisher: Christian vom Lehn and Thomas Winberry
  credit: vom Lehn and Winberry (2022), from BEA data; partly repackaged by Matias Covarrubias
  folders:
    - path: klems/vomlehn_winberry
      address: https://raw.githubusercontent.com/MatiasCovarrubias/Multi-Sector-Macro-Solver/4a0e6922288213cf07b45fe6bf279fe84e31b6e8/
      files:
        beadat_37sec.mat: 80a29b759be2214cf28e6d62a8387c1db4214beb78d599720a21bb780b3efba0
        calibration_data.mat: fe207681ccfad7afd7c21c455df06ca6fc9f4b8160eb9cf117c13a813b818247

smets_wouters:
  title: The data and the posterior mode of Smets and Wouters (2007), for the manual's example
  publisher: Frank Smets and Rafael Wouters
  credit: Smets and Wouters (2007), replication files, as kept by Johannes Pfeifer
  folders:
    - path: dsge
      address: https://raw.githubusercontent.com/JohannesPfeifer/DSGE_mod/26c21f79e4c6a6b19b18e6330edc5b23489907a4/Smets_Wouters_2007/
      files:
        usmodel_data.mat: 35e09d915973e89442e50584f790f4859393219818c03ec8f2eead2b8a3c2050
        usmodel_mode.mat: f50700848153173b213f69cfa6f77ecca3debd08567c4396029c91a720cd3ae1
