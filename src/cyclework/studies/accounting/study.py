"""The study, as the rest of the project knows it. See docs/accounting.md."""

from cyclework.lazy import Lazy
from cyclework.studies.accounting.exhibits.findings import ANSWER, FINDINGS
from cyclework.studies.accounting.exhibits.papers import PAPERS
from cyclework.studies.accounting.exhibits.terms import TERMS
from cyclework.studies.accounting.settings import MAIN_CASE, WEDGES, Settings
from cyclework.study import Study

STUDY = Study(
    title="Business cycle accounting",
    question=(
        "Is a recession a fall in efficiency, or a failure in the market for labor or capital?"
    ),
    settings=Settings,
    paper=(
        "Chari, V. V., P. J. Kehoe and E. R. McGrattan (2007). Business Cycle Accounting. "
        "*Econometrica* 75(3)."
    ),
    papers=PAPERS,
    order=10,
    findings=FINDINGS,
    answer=ANSWER,
    headlines=(
        "recession_paths",
        "verdicts",
        "recessions",
        "recession_methods",
        "countries/output_phi",
        f"{MAIN_CASE}/1982_decomposition",
        "comparison",
        "processes/quarterly",
    ),
    figure="recession_paths",
    caveat=(
        "The accounts of every US recession are our own estimates on later data. "
        "Their recipe and the verdict's thresholds were chosen after seeing results."
    ),
    terms=TERMS,
    output="Detrended output per person.",
    output_name="Output per person",
    causes={f"{wedge.capitalize()} wedge": wedge for wedge in WEDGES},
    main_case=MAIN_CASE,
    export=Lazy("studies.accounting.estimate.export.saved_estimate"),
)
