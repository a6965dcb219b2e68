"""The study, as the rest of the project knows it. See docs/accounting.md."""

from cyclework.lazy import Lazy
from cyclework.studies.accounting.exhibits.findings import ANSWER, CAUTIONS, FINDINGS
from cyclework.studies.accounting.exhibits.papers import PAPERS
from cyclework.studies.accounting.exhibits.terms import TERMS
from cyclework.studies.accounting.settings import MAIN_CASE, WEDGES, Settings
from cyclework.study import Study

STUDY = Study(
    title="Business cycle accounting",
    question=(
        "Do recessions come from lower productivity, or from obstacles to work or investment, "
        "which are called wedges?"
    ),
    settings=Settings,
    authors="Chari, Kehoe and McGrattan",
    paper=(
        "Chari, V. V., P. J. Kehoe and E. R. McGrattan (2007). Business Cycle Accounting. "
        "*Econometrica* 75(3)."
    ),
    papers=PAPERS,
    order=10,
    findings=FINDINGS,
    answer=ANSWER,
    gist=ANSWER[1:],
    cautions=CAUTIONS,
    headlines=(
        "recession_paths",
        "verdicts",
        "countries/output_phi",
        "recessions",
        "recession_methods",
        f"{MAIN_CASE}/1982_decomposition",
        "comparison",
        "processes/quarterly",
    ),
    caveat=(
        "The verdicts on US recessions are our own estimates, on later data than the papers'. We "
        "chose how to build the data, and how far ahead a leader must be, after seeing results."
    ),
    terms=TERMS,
    output="Detrended output per person.",
    output_name="Output per person",
    causes={f"{wedge.capitalize()} wedge": wedge for wedge in WEDGES},
    main_case=MAIN_CASE,
    export=Lazy("studies.accounting.estimate.export.saved_estimate"),
)
