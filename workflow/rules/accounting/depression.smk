# The Great Depression. See docs/depression.md.


rule accounting_annual_sample:
    input:
        source=source("ckm_annual"),
    output:
        sample=processed("accounting_annual"),
    params:
        settings=DEPRESSION["sample"],
    script:
        step("studies.accounting.depression.data.annual_sample")


for name, depression_run in DEPRESSION_RUNS.items():

    rule:
        name:
            f"accounting_depression_{name}_solve"
        input:
            sample=processed("accounting_annual"),
            fit=depression_fit(name),
        output:
            paths=estimate("accounting", f"depression/paths/{name}.csv"),
            accuracy=estimate("accounting", f"depression/accuracy/{name}.csv"),
        params:
            grid=DEPRESSION["grids"][depression_run["grid"]],
            method=DEPRESSION["method"],
            experiments=depression_run["experiments"],
        script:
            step("studies.accounting.depression.estimate.solve_run")


rule accounting_depression:
    input:
        sample=processed("accounting_annual"),
        source=source("ckm_annual"),
        fits=sorted({depression_fit(name) for name in DEPRESSION_RUNS}),
        paths=expand(estimate("accounting", "depression/paths/{name}.csv"), name=DEPRESSION_RUNS),
        accuracy=expand(
            estimate("accounting", "depression/accuracy/{name}.csv"), name=DEPRESSION_RUNS
        ),
    output:
        century=figure("accounting", "depression/figure_a1_a2_century"),
        government=figure("accounting", "depression/figure_a3_government"),
        maximum_wedge=figure("accounting", "depression/figure_a5_maximum_wedge"),
        utilization_wedges=figure("accounting", "depression/figure_a6_utilization"),
        wedges=figure("accounting", "depression/wedges"),
        decomposition=figure("accounting", "depression/decomposition"),
        costs=figure("accounting", "depression/adjustment_costs"),
        trough=table("accounting", "depression/trough"),
        accuracy_table=table("accounting", "depression/accuracy"),
        century_wedges=result("accounting", "depression", "century.csv"),
        wedge_indexes=result("accounting", "depression", "wedges.csv"),
        indexes=result("accounting", "depression", "decomposition.csv"),
        statistics=statistics("accounting", "depression"),
    params:
        runs=DEPRESSION_RUNS,
        method=DEPRESSION["method"],
    script:
        step("studies.accounting.depression.exhibits.depression_exhibits")
