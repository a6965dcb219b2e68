"""The rows and columns of the paper's tables of R² and mean correlations."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, NamedTuple

from cyclework.studies.sectors.model.settings import Specification

MAIN = "main"  # the economy of the configured concordance and KLEMS account
COUNTRIES = {
    "DNK": "Denmark",
    "ESP": "Spain",
    "FRA": "France",
    "ITA": "Italy",
    "JPN": "Japan",
    "NLD": "Netherlands",
}


class Row(NamedTuple):
    eps_m: float
    eps_d: float
    eps_q: float

    @property
    def label(self) -> str:
        return ", ".join(_number(value) for value in self)

    @property
    def key(self) -> str:
        return "m{}_d{}_q{}".format(*(_number(value).replace("/", "over") for value in self))


@dataclass(frozen=True)
class Column:
    key: str
    label: str
    changes: Mapping[str, Any] = field(default_factory=dict)
    economy: str = MAIN
    years: tuple[int | None, int | None] = (None, None)


@dataclass(frozen=True)
class Design:
    title: str
    rows: Sequence[Row]
    columns: Sequence[Column]
    note: str


BENCHMARK = Column("benchmark", "Benchmark")
UNIT, LOW = Row(1, 1, 1), Row(0.1, 1, 1)
SIX_ROWS = [UNIT, Row(1, 1, 0.8), Row(0.1, 1, 0.8), Row(0.1, 2 / 3, 1), LOW, Row(0.1, 4 / 3, 1)]


def designs(model: Specification, delta_c: float, countries: Sequence[str]) -> dict[str, Design]:
    return {
        "table2": Design(
            "The importance of sectoral shocks",
            [*SIX_ROWS[:2], *(Row(0.1, eps_d, 1) for eps_d in (0.6, 0.8, 1, 1.2, 1.4, 1.6, 1.8))],
            [BENCHMARK],
            "After Atalay (2017), Table 2.",
        ),
        "table4": _table4(),
        "table5": _table5(),
        "table6": Design(
            "Sectoral shocks in other countries",
            [UNIT, *(Row(1 / 3, eps_d, 1) for eps_d in (2 / 3, 1, 4 / 3))],
            [Column(code.lower(), COUNTRIES[code], _ABROAD, code) for code in countries],
            "After Atalay (2017), Table 6. 28 industries, 1970-2007; Japan's file covers "
            "1973-2006, a year less than the paper's. Investment flows are imputed from the US. "
            "With so few periods for so many industries, the factor is poorly determined.",
        ),
        "table15": _table15(delta_c),
        "table16": _table16(model),
        "klems": Design(
            "Sectoral shocks with each KLEMS account",
            SIX_ROWS,
            [
                Column("jorgenson30", "Jorgenson, 30 sums", economy="jorgenson30"),
                Column("jorgenson88", "Jorgenson, 88 sectors", economy="jorgenson88"),
                Column("bea_bls", "BEA-BLS", economy="bea_bls"),
            ],
            "Not in the paper. Each account is merged to the paper's 30 industries, and gives "
            "output up to the splice with BEA's indexes.",
        ),
    }


_ABROAD = {"shocks": "neutral", "delta_c": 1}


def _table4() -> Design:
    columns = [
        BENCHMARK,
        Column("labor_augmenting", "Labor-augmenting", {"shocks": "labor_augmenting"}),
        Column("nine_industries", "9 industries", economy="nine"),
        Column("io_1972", "1972 table", economy="early"),
        Column("government_demand", "Government demand", {"shocks": "government_demand"}),
    ]
    note = (
        "After Atalay (2017), Table 4. The 1972 column has the paper's 30 industries. It takes "
        "labor's part of value added, the self-employed included, from the BEA-BLS account. Its "
        "consumption counts the part of private structures that housing has in the benchmark year. "
        "In the last column government's productivity shock gives way to a demand shock."
    )
    return Design("Sectoral shocks: kinds of shock, industries and shares", SIX_ROWS, columns, note)


def _table5() -> Design:
    pairs = [(1, 2), (1, 0.5), (1, 1), (1, 4), (0.6, 2), (0.8, 2), (1.2, 2)]
    return Design(
        "Sectoral shocks: elasticities of investment and labor supply",
        [UNIT, *SIX_ROWS[3:]],
        [
            Column(f"x{x:g}_ls{ls:g}", f"{x:g}, {ls:g}", {"eps_x": x, "eps_ls": ls})
            for x, ls in pairs
        ],
        "After Atalay (2017), Table 5. Columns give ε_X and ε_LS.",
    )


def _table15(delta_c: float) -> Design:
    spans = [(1960, 1983), (1984, 2012), (1960, 2007)]
    columns = [
        BENCHMARK,
        *(
            Column(f"{first}_{last}", f"{first}-{last}", years=(first, last))
            for first, last in spans
        ),
        Column("two_years", "Two-year periods", {"years_per_period": 2}),
        Column("durables", "Durable goods", {"delta_c": delta_c}),
    ]
    note = (
        "After Atalay (2017), Table 15. Each subsample is detrended and filtered by itself, as far "
        "as the configured sample covers it. Two-year periods compound the rates of discount and "
        f"depreciation. Durable goods depreciate by {delta_c:g} a year, and their stocks are "
        "states of the model."
    )
    return Design("Sectoral shocks: samples, period length and durability", SIX_ROWS, columns, note)


def _table16(model: Specification) -> Design:
    trend = model.detrending
    methods = {
        "none": "None",
        "hp": "Hodrick-Prescott",
        "break": f"Break in {trend.break_year}",
        "censored": "Outliers censored",
    }
    columns = [Column(key, name, {"detrending": {"method": key}}) for key, name in methods.items()]
    note = (
        "After Atalay (2017), Table 16. The Hodrick-Prescott trend is that of log output, with a "
        f"smoothing parameter of {trend.hp_smoothing:g}. Censoring pulls in the highest and lowest "
        f"{100 * trend.censored_share:g}% of all growth rates."
    )
    return Design("Sectoral shocks: methods of detrending", SIX_ROWS, [BENCHMARK, *columns], note)


def _number(value: float) -> str:
    return f"{value:g}" if round(value, 2) == value else str(Fraction(value).limit_denominator(99))
