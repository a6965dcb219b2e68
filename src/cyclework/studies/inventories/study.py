"""The study, as the rest of the project knows it. See docs/inventories.md."""

from cyclework.lazy import Lazy
from cyclework.studies.inventories.findings import findings
from cyclework.studies.inventories.settings import Settings
from cyclework.study import Study

STUDY = Study(
    title="Input and output inventories",
    question="What roles do the stocks that producers and shops hold play in the business cycle?",
    settings=Settings,
    paper=(
        "Iacoviello, M., F. Schiantarelli and S. Schuh. Input and Output Inventories in General"
        " Equilibrium. Technical appendix."
    ),
    order=40,
    findings=[lambda s: " ".join(findings({f"inventories.{k}": v for k, v in s.items()}))],
    headlines=(
        "responses",
        "variance_decomposition",
        "implied_parameters",
        "model_comparison",
        "shopping_cost",
    ),
    output="Private GDP per person, less its trend.",
    cases=("full", "pre", "post", "usage"),
    main_case="full",
    model=Lazy("studies.inventories.model.build_model"),
    compared={"inventories": "Input and output"},
    parameter_sets={
        "calibrated": Lazy("studies.inventories.cases.calibrated"),
        "reference": Lazy("studies.inventories.cases.reference"),
        "usage": Lazy("studies.inventories.cases.usage_only"),
    },
)
