"""What a reader sees in place of the names of cases, methods and statistics."""

from cyclework.exhibits.findings import capitalized, in_words

METHOD_NAMES = {"ckm2007": "CKM 2007", "bckm2016": "BCKM 2016"}
# Each can follow "with".
CHANGES = {
    "with_taxes": "sales taxes left in",
    "no_durables": "durables as consumption",
    "survey_hours": "survey hours",
    "all_adults": "the population aged 16 and over",
    "end_2019": "an end in 2019",
    "start_1980": "a start in 1980",
    "printed_trend": "the paper's trend",
    "ckm2007": "the 2007 method",
    "bckm2016": "the 2016 method",
}
_COUNTRIES = dict(
    zip(
        "AUS AUT BEL CAN CHE DEU DNK ESP FIN FRA GBR IRL ISL ISR ITA JPN KOR LUX MEX NLD NOR NZL "
        "SWE USA".split(),
        "Australia,Austria,Belgium,Canada,Switzerland,Germany,Denmark,Spain,Finland,France,"
        "United Kingdom,Ireland,Iceland,Israel,Italy,Japan,Korea,Luxembourg,Mexico,Netherlands,"
        "Norway,New Zealand,Sweden,United States".split(","),
        strict=True,
    )
)
TERMS = {
    "quarterly": "authors' quarterly data",
    "annual": "authors' annual data",
    "corrected": "authors' data, corrected",
    "one_price": "authors' data, one deflator",
    "nipa": "our US sample",
    "bundled": "bundled US data",
    "published": "(their parameters)",
    "bgg": "with adjustment costs",
    "4bgg": "with high adjustment costs",
    "utilization": "with variable utilization",
    "quarterly_gross_return": "authors' quarterly data, wedge on the gross return",
    "depression": "Great Depression",
    "processes": "the wedges' processes",
    "objective_at_published": "objective at the authors' parameters",
    "USA_authors": "United States, authors' data",
    "no_(efficiency|labor|investment|government)": r"all but the \1 wedge",
    "euler_path_max": "largest Euler error on the paths",
    "low": "(band's lower end)",
    "high": "(band's upper end)",
    r"(lead|lag)(\d)": r"at \1 \2",
    "sd": "s.d.",
    "p": "P",
    "q": "Q",
    **METHOD_NAMES,
    **_COUNTRIES,
}


def case_name(name: str) -> str:
    return capitalized(in_words(name, TERMS))
