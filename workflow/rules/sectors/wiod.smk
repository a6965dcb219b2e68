# The World Input-Output Database, parsed once for the countries that the study needs.


rule parse_wiod:
    input:
        source=source("wiod"),
    output:
        flows=processed("wiod_flows"),
        accounts=processed("wiod_accounts"),
    params:
        countries=config["sectors"]["elasticities"]["abroad"]["countries"],
    script:
        step("sources.wiod.wiod")
