# The cases that this build has, and the names of their files.

ACCOUNTING = config["accounting"]
# The other countries have only pinned files, which a vintage may have been frozen without.
ACCOUNTING_PINNED = VINTAGE == "pinned"


def episodes_reached(case):
    """A sample that is set to end before an episode's trough goes without that episode."""
    last = ACCOUNTING["samples"].get(case["sample"], {}).get("last") or "9999"
    return [name for name in case["episodes"] if ACCOUNTING["episodes"][name]["trough"] <= last]


ACCOUNTING_CASES = {
    name: case | {"episodes": episodes_reached(case)}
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
ACCOUNTING_FOLDERS = [fit for fit, case in ACCOUNTING_FITS.items() if case["folder"]]
ACCOUNTING_HEADLINE = next(iter(ACCOUNTING_FOLDERS), None) if BUNDLED else ACCOUNTING["headline"]
ACCOUNTING_COMPARED = [
    name + suffix
    for name, case in ACCOUNTING_CASES.items()
    for suffix in ("_published", "")
    if case["authors_estimate"]
]
# The authors' files behind the bands of Tables A1-A5, which are on the scorecard.
ACCOUNTING_AUDITED = {
    name: case["authors_estimate"]
    for name, case in ACCOUNTING_CASES.items()
    if case["bands"] and case["authors_estimate"] and case["variant"] not in ("benchmark", "annual")
}
ACCOUNTING_APPENDIX = [
    "quarterly",
    STUDIES["accounting"].main_case,
    "quarterly_4bgg",
    "quarterly_4bgg_published",
    "quarterly_gross_return",
]


def fit_file(fit):
    return estimate("accounting", f"{fit}.json")


def sample_files(fits):
    return sorted({processed(f"accounting_{ACCOUNTING_FITS[fit]['sample']}") for fit in fits})


def specification(name):
    case = ACCOUNTING_CASES[name]
    variant = {"variant": ACCOUNTING["variants"][case["variant"]]}
    return variant | {key: case[key] for key in ("last", "method", "growth", "authors_estimate")}


def replication_files(fits):
    if not set(fits) & set(ACCOUNTING_BANDED):
        return []
    settings = ACCOUNTING["bootstrap"]
    jobs = range(-(-settings["replications"] // settings["per_job"]))
    return expand(rules.accounting_bootstrap.output.replications, job=jobs)


def folder_files(fit):
    files = {}
    for episode in ACCOUNTING_FITS[fit]["episodes"]:
        files |= {
            f"wedges_{episode}": figure("accounting", f"{fit}/{episode}_wedges"),
            f"figure_{episode}": figure("accounting", f"{fit}/{episode}_decomposition"),
            f"table_{episode}": table("accounting", f"{fit}/{episode}_trough"),
            f"paths_{episode}": result("accounting", fit, f"{episode}_decomposition.csv"),
        }
    if fit != ACCOUNTING_HEADLINE:
        files["recessions"] = table("accounting", f"{fit}/recessions")
    return files


def verdict_files():
    names = {} if BUNDLED else {"verdicts": "verdicts", "changes": "recession_methods"}
    return {product: table("accounting", name) for product, name in names.items()}


def joint_files():
    files = {
        f"process_{case}": table("accounting", f"processes/{case}") for case in ACCOUNTING_CASES
    }
    if ACCOUNTING_BANDED:
        files["bootstrap"] = table("accounting", "bootstrap")
    if any(case["episodes"] for case in ACCOUNTING_CASES.values()):
        files["comparison"] = table("accounting", "comparison")
    return files


DEPRESSION = config["accounting"]["depression"]
DEPRESSION_RUNS = {name: run for name, run in DEPRESSION["runs"].items() if run}


def depression_fit(run):
    fit = DEPRESSION_RUNS[run]["fit"]
    annual = [name for name, case in ACCOUNTING_FITS.items() if case["sample"] == "annual"]
    if fit not in annual:
        sys.exit(
            f"cyclework: error: Setting `accounting.depression.runs.{run}.fit` is {fit!r}, "
            f"which is no fit to the annual sample. Choose from {', '.join(annual)}."
        )
    return fit_file(fit)
