"""The study, as the rest of the project knows it. See docs/stages.md."""

from cyclework.exhibits.papers import Paper
from cyclework.lazy import Lazy
from cyclework.studies.stages.exhibits.findings import ANSWER, FINDINGS
from cyclework.studies.stages.settings import CASES, MAIN_CASE, Settings
from cyclework.study import APPENDIX_ONLY, Study

STUDY = Study(
    title="Inventories and stages of production",
    question="Why did US business cycles change after 1984, and did inventories play a part?",
    settings=Settings,
    authors="Lubik, Sarte and Schwartzman",
    paper=(
        "Lubik, T. A., P.-D. G. Sarte and F. Schwartzman. What Inventory Behavior Tells Us "
        "About How Business Cycles Have Changed. Technical appendix."
    ),
    papers=[Paper("Lubik, Sarte and Schwartzman, technical appendix")],
    order=30,
    findings=FINDINGS,
    answer=ANSWER,
    headlines=(
        *("volatility", "comovement", "predictive", "moderation"),
        *("checks", "credit_spread", "wedges", "inventory_cycle"),
    ),
    caveat=APPENDIX_ONLY,
    terms={
        "extended": "our extension",
        "one_sector": "one-sector model",
        "pre": "before the break",
        "post": "after the break",
        "(u|a2|g)_labor": r"\1 with Υ",
        "labor_zeta": "Υ with ζ",
        "(u|a2|g)_zeta": r"\1 with ζ",
        "(u|a2)_(a2|g)": r"\1 with \2",
        "labor": "Υ",
    },
    output="GDP per person of working age, less mean growth.",
    output_name="GDP per person",
    causes={"Technology": "efficiency", "Labor wedge": "labor", "Investment wedge": "investment"},
    cases=CASES,
    main_case=MAIN_CASE,
    model=Lazy("studies.stages.model.equations.build_model"),
    compared={
        "stages": "Stages",
        "stages_extended": "Stages, our extension",
        "no_inventories": "No inventories",
    },
    parameter_sets={
        "calibrated": Lazy("studies.stages.estimate.calibration.calibrated"),
        "reference": Lazy("studies.stages.estimate.calibration.reference"),
    },
)
