"""The grammar of one statement. Each kind of block has its own start."""

import math
from functools import cache
from typing import Any, NamedTuple

import lark

from cyclework.dynare.reading.formulas import Formula, Name, applied, call, minus, negative, total

_GRAMMAR = r"""
command: NAME [options] (NAME (_TEX)? (options)? ","?)*
options: "(" (option ("," option)*)? ")"
option: NAME ("=" _piece+)?
_piece: WORD | STRING | group
!group: ("(" | "[") (_piece | ",")* (")" | "]")

assignment: NAME "=" formula
equation: [tags] formula ["=" formula]
        | "#" assignment -> local
tags: "[" tag ("," tag)* "]"
tag: NAME ["=" STRING]
size: KIND NAME [","? NAME] ["=" formula]
estimated: target ("," [formula])*
!target: NAME | "stderr"i NAME | "corr"i NAME "," NAME
amounts: (amount ","?)+
?amount: number | "-" number -> negative | "(" formula ")"

?formula: relation | formula EQUALITY relation -> binary
?relation: sum | relation ORDER sum -> binary
?sum: product (added | subtracted)*
?added: "+" product
subtracted: "-" product
?product: signed | product TIMES signed -> binary
?signed: power | "+" signed | "-" signed -> negative
?power: tower | tower "^" exponent -> raised
?tower: atom | tower "^" atom -> raised
?exponent: "+" atom | "-" atom -> negative
?atom: number | "(" formula ")"
     | NAME -> name
     | NAME "(" formula ("," formula)* ")" -> applied
     | _EXPECTATION "(" formula ")" "(" formula ")" -> expectation
number: NUMBER

_EXPECTATION.2: /expectation\b/i
KIND: /(var|corr)\b/i
EQUALITY: "==" | "!="
ORDER: "<=" | ">=" | "<" | ">"
TIMES: "*" | "/"
NAME: /[A-Za-z_][A-Za-z0-9_]*/
NUMBER: /([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?/
STRING: /'[^']*'|"[^"]*"/
WORD: /[^\s,()\[\]'"]+/
_TEX: /\$[^$]*\$/
%ignore /\s+/
"""
_STARTS = "command assignment equation size estimated amounts formula".split()


class Command(NamedTuple):
    options: dict[str, str]  # empty text for a flag
    names: list[str]


@lark.v_args(inline=True)
class _Meaning(lark.Transformer):
    def command(self, _: str, options: dict[str, str] | None, *rest: Any) -> Command:
        return Command(options or {}, [str(each) for each in rest if isinstance(each, str)])

    def options(self, *pairs: tuple[str, str]) -> dict[str, str]:
        return dict(pairs)

    def option(self, name: str, *pieces: str | None) -> tuple[str, str]:
        return name.lower(), " ".join(filter(None, pieces)).strip("'\"")

    tags, tag = options, option

    def group(self, *pieces: str) -> str:
        return " ".join(pieces)

    def assignment(self, name: str, formula: Formula) -> tuple[str, Formula]:
        return str(name), formula

    def equation(self, tags: Any, left: Formula, right: Formula | None) -> tuple[Any, Formula]:
        return tags or {}, minus(left, 0.0 if right is None else right)

    def local(self, assignment: tuple[str, Formula]) -> tuple[str, Formula]:
        return assignment

    def size(self, kind: str, first: str, second: str | None, formula: Formula | None) -> Any:
        return kind.lower(), str(first), str(second or first), formula

    def target(self, *words: str) -> tuple[str, ...]:
        names = [str(word) for word in words if word != ","]
        return (names[0].lower(), *names[1:]) if names[1:] else (names[0],)

    def estimated(self, *fields: Any) -> tuple[Any, ...]:
        return fields

    amounts = estimated

    def binary(self, left: Formula, sign: str, right: Formula) -> Formula:
        return call(str(sign), left, right)

    def sum(self, *terms: Formula) -> Formula:
        return total(terms)

    def negative(self, x: Formula) -> Formula:
        return negative(x)

    subtracted = negative

    def raised(self, base: Formula, exponent: Formula) -> Formula:
        return call("^", base, exponent)

    def name(self, name: str) -> Formula:
        return {"inf": math.inf, "nan": math.nan}.get(name.lower(), Name(str(name)))

    def applied(self, name: str, *arguments: Formula) -> Formula:
        return applied(str(name), list(arguments))

    def expectation(self, date: Formula, x: Formula) -> Formula:
        return call("expectation", x, date)

    def number(self, text: str) -> float:
        return float(text)


@cache
def _parser() -> lark.Lark:
    return lark.Lark(_GRAMMAR, parser="lalr", start=_STARTS, transformer=_Meaning())


def parsed(start: str, text: str) -> Any:
    return _parser().parse(text, start)
