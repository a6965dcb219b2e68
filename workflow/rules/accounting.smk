# Business cycle accounting. See docs/accounting.md.

ACCOUNTING = config["accounting"]
ACCOUNTING_CASES = {
    name: case
    for name, case in ACCOUNTING["cases"].items()
    if (case["sample"] == "bundled") == BUNDLED
}
# A fit is a case at our estimate or at the authors'.
ACCOUNTING_FITS = {
    name + suffix: case
    for name, case in ACCOUNTING_CASES.items()
    for suffix in (["_published", ""] if case["authors_estimate"] else [""])
}
ACCOUNTING_BANDED = [name for name, case in ACCOUNTING_CASES.items() if case["bands"]]


def fit_file(fit):
    return estimate("accounting", f"{fit}.json")


def sample_files(fits):
    return sorted({processed(f"accounting_{ACCOUNTING_FITS[fit]['sample']}") for fit in fits})


include: "accounting/samples.smk"
include: "accounting/estimates.smk"
include: "accounting/exhibits.smk"


if not BUNDLED:

    include: "accounting/depression.smk"
