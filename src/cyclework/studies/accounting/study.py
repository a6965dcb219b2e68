"""The study, as the rest of the project knows it. See docs/accounting.md."""

from cyclework.lazy import Lazy
from cyclework.studies.accounting.commands import add_commands
from cyclework.studies.accounting.findings import findings
from cyclework.studies.accounting.settings import Settings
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
    order=10,
    findings=[lambda s: " ".join(findings({f"accounting.{k}": v for k, v in s.items()}))],
    headlines=(
        "recession_paths",
        "recessions",
        "quarterly_published/1982_decomposition",
        "comparison",
        "processes/quarterly",
    ),
    output="Detrended output per person.",
    main_case="quarterly_published",
    export=Lazy("studies.accounting.export.saved_estimate"),
    commands=[add_commands],
)
