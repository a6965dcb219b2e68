"""The study, as the rest of the project knows it. See docs/sectors.md."""

from cyclework.studies.sectors.elasticities.exhibits import findings as regressions
from cyclework.studies.sectors.exhibits.command import add_commands
from cyclework.studies.sectors.exhibits.findings import ANSWER, CAUTIONS, FINDINGS, TERMS
from cyclework.studies.sectors.exhibits.papers import PAPERS
from cyclework.studies.sectors.settings import Settings
from cyclework.study import Study

STUDY = Study(
    title="Sectoral shocks",
    question="How much of GDP's ups and downs comes from shocks to single industries?",
    settings=Settings,
    authors="Atalay",
    paper=(
        "Atalay, E. (2017). How Important Are Sectoral Shocks? *American Economic Journal: "
        "Macroeconomics*. Baqaee, D. R. and E. Farhi (2019). The Macroeconomic Impact of "
        "Microeconomic Shocks: Beyond Hulten's Theorem. *Econometrica*."
    ),
    papers=PAPERS,
    order=20,
    findings=(*FINDINGS, *regressions.FINDINGS),
    answer=ANSWER,
    cautions=CAUTIONS,
    headlines=(
        "what_is_observed",
        "recession_causes",
        "r2_over_eps_m",
        "table2_importance",
        "figure3_importance",
        "r2_ranges",
        "recipe_departures",
        "later_years",
        "figure4_history",
        "input_network",
        "bottlenecks",
    ),
    caveat=(
        "Our regressions match the paper's only with data built in a way that we inferred from its "
        "tables and that departs from its text, so the match is no independent test. The paper "
        "measures output by industries' total sales, not by GDP. Our figure from value added rests "
        "on one source of data, and we chose it after seeing results."
    ),
    terms=TERMS,
    output=(
        "Weighted output, the paper's annual aggregate. It follows the industries' gross output, "
        "so measured GDP, less its own trend, stands beside it. Its split is one reading of "
        "several; the ranges are over ε_M and over what is observed."
    ),
    output_name="Annual weighted output",
    causes={"Shocks to single industries": "industry", "Shocks common to all industries": "common"},
    commands=[add_commands],
)
