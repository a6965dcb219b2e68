"""The study, as the rest of the project knows it. See docs/pipeline.md."""

from cyclework.lazy import Lazy
from cyclework.studies.pipeline.exhibits.findings import ANSWER, FINDINGS
from cyclework.studies.pipeline.settings import CASES, MAIN_CASE, Settings
from cyclework.study import APPENDIX_ONLY, Study

STUDY = Study(
    title="The production pipeline",
    question="How do shocks travel from raw materials through intermediate goods to final goods?",
    settings=Settings,
    authors="McIntyre and Pingley",
    paper=(
        "McIntyre, K. H. and M. Pingley (2008). The Production Pipeline and Aggregate "
        "Fluctuations. Technical appendix."
    ),
    order=50,
    findings=FINDINGS,
    answer=ANSWER,
    headlines=("responses", "propagation", "checks", "specifications", "posterior", "predictive"),
    caveat=APPENDIX_ONLY,
    terms={"ar1": "the paper's AR(1)", "aN": "labor wedge"},
    output="Final sales plus the change in stocks, per person, less mean growth.",
    output_name="Sales plus stockbuilding",
    causes={
        f"{stage}-stage productivity": "efficiency"
        for stage in ("Primary", "Intermediate", "Final")
    }
    | {"Labor wedge": "labor"},
    cases=list(CASES.values()),
    main_case=MAIN_CASE,
    model=Lazy("studies.pipeline.model.equations.build_model"),
    compared={"pipeline": "Pipeline"},
    parameter_sets={
        "calibrated": Lazy("studies.pipeline.estimate.calibrated.calibrated"),
        "reference": Lazy("studies.pipeline.estimate.calibrated.reference"),
    },
)
