"""The study, as the rest of the project knows it. See docs/inventories.md."""

from cyclework.exhibits.papers import Paper
from cyclework.lazy import Lazy
from cyclework.studies.inventories.exhibits.findings import ANSWER, FINDINGS
from cyclework.studies.inventories.settings import CASES, MAIN_CASE, Settings
from cyclework.study import APPENDIX_ONLY, Study

STUDY = Study(
    title="Input and output inventories",
    question="How much do the inventories of producers and shops matter for the business cycle?",
    settings=Settings,
    authors="Iacoviello, Schiantarelli and Schuh",
    paper=(
        "Iacoviello, M., F. Schiantarelli and S. Schuh. Input and Output Inventories in General"
        " Equilibrium. Technical appendix."
    ),
    papers=[Paper("Iacoviello, Schiantarelli and Schuh, technical appendix")],
    order=40,
    findings=FINDINGS,
    answer=ANSWER,
    headlines=(
        "claims",
        "historical_decomposition",
        "checks",
        "predictive",
        "responses",
        "variance_decomposition",
        "implied_parameters",
        "model_comparison",
        "sensitivity",
        "shopping_cost",
    ),
    caveat=APPENDIX_ONLY,
    terms={"full": "case in levels"},
    output="Private GDP per person, less mean growth.",
    output_name="Private GDP per person",
    causes={"Goods technology": "efficiency", "Services technology": "efficiency"},
    cases=CASES,
    main_case=MAIN_CASE,
    model=Lazy("studies.inventories.model.equations.build_model"),
    compared={"inventories": "Input and output"},
    parameter_sets={
        "calibrated": Lazy("studies.inventories.estimate.calibrated.calibrated"),
        "reference": Lazy("studies.inventories.estimate.calibrated.reference"),
        "usage": Lazy("studies.inventories.estimate.calibrated.usage_only"),
    },
)
