# Atalay (2017): how much of GDP volatility comes from single industries. See docs/sectors.md.


def concordance_file(name):
    """A file in the current folder, or failing that one of the project's."""
    for path in (Path(name).expanduser(), PROJECT / name):
        if path.is_file():
            return str(path.resolve())
    sys.exit(
        f"cyclework: error: There is no concordance file {name}. "
        "Correct the setting `sectors.concordance`."
    )


SECTORS_CONCORDANCE = concordance_file(config["sectors"]["concordance"])

if not BUNDLED:

    include: "sectors/network.smk"
    include: "sectors/elasticities.smk"
