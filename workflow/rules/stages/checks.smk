# What the stages study's estimates are tested against. See docs/stages.md.

# A vintage that was frozen without the credit spread is built without its test.
HAS_SPREAD = bool(source_if_held("fred_qd"))


if not BUNDLED:

    rule stages_checks:
        input:
            estimates=posterior_files("stages"),
            forecasts=forecast_files("stages"),
            spread=processed("credit_spread") if HAS_SPREAD else [],
        output:
            **check_files("stages"),
        params:
            draws=config["checks"]["draws"],
            seed=config["seed"],
        script:
            step("studies.stages.exhibits.checks.case_exhibits", optional=["spread"])

    rule stages_comovement:
        input:
            estimates=posterior_files("stages"),
            sample=processed("stages_sample"),
        output:
            table=table("stages", "comovement"),
            figure=figure("stages", "comovement"),
            statistics=statistics("stages", "comovement"),
        params:
            draws=config["stages"]["exhibits"]["draws"],
        script:
            step("studies.stages.exhibits.claims.comovement_exhibits")


if HAS_SPREAD and not BUNDLED:

    rule parse_credit_spread:
        input:
            source=source("fred_qd"),
        output:
            table=processed("credit_spread"),
        script:
            step("sources.fred.credit_spread")

    rule stages_credit:
        input:
            estimates=posterior_files("stages"),
            spread=processed("credit_spread"),
        output:
            table=table("stages", "credit_spread"),
            statistics=statistics("stages", "credit"),
        params:
            draws=config["stages"]["exhibits"]["draws"],
            seed=config["seed"],
        script:
            step("studies.stages.exhibits.claims.credit_exhibits")


# Only on the data nearest the paper's is a miss worth tracing.
if VINTAGE == "pinned":

    rule stages_share_checks:
        input:
            accounts=[
                processed(name)
                for name in ("nipa_section1", "nipa_section5", "financial_accounts")
            ],
            use_tables=processed("use_tables"),
            concordance=or_stop(
                input_file, config["stages"]["data"]["concordance"], "stages.data.concordance"
            ),
        output:
            statistics=statistics("stages", "share_checks"),
        priority: APPENDIX
        params:
            settings=config["stages"]["data"],
        script:
            step("studies.stages.exhibits.checks.share_checks")

    rule stages_table2_checks:
        input:
            problem=problem_file("stages", STUDIES["stages"].main_case),
            published=study_file("stages", "published/table2.csv"),
        output:
            statistics=statistics("stages", "table2_checks"),
        priority: APPENDIX
        params:
            starts=config["stages"]["sampler"]["starts"],
            seed=config["seed"],
        script:
            step("studies.stages.exhibits.checks.table2_checks")
