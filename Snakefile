# cyclework: five studies of what drives recessions. See docs/architecture.md.


include: "workflow/rules/common.smk"
include: "workflow/rules/fetch.smk"
include: "workflow/rules/data.smk"
include: "workflow/rules/industry_data.smk"
include: "workflow/rules/posteriors.smk"


for study in studies():

    include: f"workflow/rules/{study}.smk"


include: "workflow/rules/datasets.smk"
include: "workflow/rules/own_models.smk"
include: "workflow/rules/report.smk"
include: "workflow/rules/archive.smk"
include: "workflow/rules/changes.smk"


or_stop(refuse_taken_names)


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


or_stop(complete, BUILD)


onstart:
    start()


onsuccess:
    end(True, log)


onerror:
    end(False, log)
