"""Every statistic as a LaTeX macro, so that a paper's text follows a rebuild."""

import pandas as pd

from cyclework.exhibits.scorecard import merge_statistics

DECIMALS = range(7)

_HEADER = r"""% \cyclework{KEY} prints a statistic to two decimals, \cyclework[N]{KEY} to N <= 6.
% Counts have no decimals. An unknown key is an error. Written by cyclework: do not edit.
\makeatletter
\providecommand{\cyclework}[2][2]{%
  \@ifundefined{cyclework:\detokenize{#2}}%
    {\PackageError{cyclework}{No statistic `\detokenize{#2}'}{See statistics.csv for the keys.}}%
    {\ensuremath{\csname cyclework:\detokenize{#2}\endcsname{#1}}}}
\providecommand{\cyclework@set}[2]{%
  \expandafter\gdef\csname cyclework:\detokenize{#1}\endcsname##1{\ifcase##1\relax#2\fi}}
"""


def latex_macros(statistics: list[pd.DataFrame], quick: bool) -> str:
    lines = [_HEADER]
    if quick:
        lines.append(r"\PackageWarningNoLine{cyclework}{Quick build: not for citation}")
    for key, value in merge_statistics(statistics).items():
        forms = [_number(value, 0 if value.is_integer() else decimals) for decimals in DECIMALS]
        choices = r"\or ".join(forms) + rf"\else {forms[-1]}"
        lines.append(rf"\cyclework@set{{{key}}}{{{choices}}}")
    return "\n".join([*lines, "\\makeatother\n"])


def _number(value: float, decimals: int) -> str:
    return f"{value:z.{decimals}f}".replace("inf", r"\infty ")
