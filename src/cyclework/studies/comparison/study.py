"""The study, as the rest of the project knows it. See docs/comparison.md."""

from cyclework.studies.comparison.exhibits.findings import ANSWER, FINDINGS
from cyclework.studies.comparison.settings import Settings
from cyclework.study import Study

STUDY = Study(
    title="Inventory models compared",
    question="Which model explains which inventory facts?",
    settings=Settings,
    order=100,
    findings=FINDINGS,
    answer=ANSWER,
    headlines=("facts",),
    caveat="It rests on our estimates of the three inventory models, and is no firmer than they.",
)
