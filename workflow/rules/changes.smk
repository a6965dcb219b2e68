# This build beside another, as `cyclework compare` sets them. See docs/scenarios.md.


include: "changes/names.smk"


rule changes:
    input:
        code=[*STUDIES_CODE, *TEMPLATES, *PUBLISHED],
        before=other_results,
        after=own_results,
    output:
        table=[result(f"changes_from_{OTHER_NAME}.{x}") for x in ("csv", "tex", "md")],
        page=result(f"changes_from_{OTHER_NAME}.html"),
    params:
        config=config | {"vintage": VINTAGE},
    script:
        step("compare.exhibits.changes")
