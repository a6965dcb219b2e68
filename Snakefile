# cyclework: five studies of what drives recessions. See docs/architecture.md.


include: "workflow/rules/common.smk"


for name in ("fetch", "data", "industry_data", "posteriors", *STUDIES):

    include: f"workflow/rules/{name}.smk"


include: "workflow/rules/report.smk"


or_stop(complete, workflow.rules, log_file)


rule all:
    default_target: True
    input:
        build_products(),


# One named target per study, and one for the shared data.
for study in ("data", *STUDIES):

    rule:
        name:
            study
        input:
            LAYOUT.products(study),


before_planning(lambda targets: or_stop(check_targets, targets, workflow.rules, build_products()))


onstart:
    SAFEKEEPING.keep(workflow.dag.needrun_jobs())
    if workflow.local_exec and not workflow.deployment_settings.deployment_method:
        start_server(len(workflow.dag))
        compile_ahead((job.rule.name for job in workflow.dag.needrun_jobs()), workflow.cores)


onsuccess:
    SAFEKEEPING.settle()


onerror:
    say(restoration_notice(SAFEKEEPING.settle()))
    say(*errors_since(Path("logs"), STARTED))
