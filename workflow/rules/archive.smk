# One zip file for a journal, of the whole build or of a part. See docs/papers.md.


include: "archive/names.smk"


rule archive:
    input:
        result(f"{archive_name()}.zip"),


# What the archive holds, without the archive: the target of a replicator.
rule archived:
    input:
        chosen_products,


rule archive_file:
    input:
        template=portable(PACKAGE / "archive/templates/README.md"),
        products=archived_products,
        inputs=declared_inputs,
        sources=lambda wildcards: receipts_of(chosen_products()),
        project=lambda wildcards: [portable(file) for file in project_files().values()],
    output:
        archive=result("{name}.zip"),
    wildcard_constraints:
        name=re.escape(archive_name()),
    params:
        makers=exhibit_rules,
        own_files=LAYOUT.own_files,
        companions=LAYOUT.companions,
        confidential_files=LAYOUT.confidential_files,
        logs=logs_behind,
        changed=CHANGED,
        settings=config | {"vintage": VINTAGE},
    script:
        step("archive.write.archive")
