# Atalay (2017): how much of GDP volatility comes from single industries. See docs/sectors.md.

SECTORS_CONCORDANCE = or_stop(input_file, config["sectors"]["concordance"], "sectors.concordance")

if not BUNDLED:

    include: "sectors/network.smk"
    include: "sectors/elasticities.smk"
