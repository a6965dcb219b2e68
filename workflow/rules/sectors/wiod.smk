# The World Input-Output Database, parsed once for the countries that the study needs.


rule parse_wiod:
    input:
        code=code("sources.wiod"),
        source=source("wiod"),
    output:
        flows=processed("wiod_flows"),
        accounts=processed("wiod_accounts"),
    log:
        log_file("parse_wiod"),
    conda:
        ENVIRONMENT
    params:
        step="wiod",
        countries=config["sectors"]["elasticities"]["abroad"]["countries"],
    script:
        STEP
