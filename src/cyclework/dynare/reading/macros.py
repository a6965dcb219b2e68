"""Dynare's macro language, expanded within a fixed allowance of work."""

import itertools
import math
import operator
import re
from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path
from typing import Any

import lark

from cyclework.dynare.reading.source import MAX_CHARACTERS, Line, Place, lines_of, reading
from cyclework.errors import ModelError
from cyclework.userfiles.options import Unreadable, quoted

MAX_STEPS = 500_000  # a line, an operation or an element of an array is one
_MAX_NESTING = 50

_GRAMMAR = r"""
definition: NAME [arguments] ["=" either]
arguments: "(" NAME ("," NAME)* ")"
loop: either ["when" either]

?either: both | either "||" both -> any
?both: equal | both "&&" equal -> all
!?equal: order | equal ("==" | "!=") order -> binary
!?order: member | order ("<" | ">" | "<=" | ">=") member -> binary
!?member: range | range "in" range -> binary
?range: union | union ":" union (":" union)?
!?union: common | union "|" common -> binary
!?common: sum | common "&" sum -> binary
!?sum: product | sum ("+" | "-") product -> binary
!?product: signed | product ("*" | "/") signed -> binary
!?signed: power | ("-" | "+" | "!" | CAST) signed -> unary
!?power: atom | atom "^" signed -> binary
?atom: NUMBER -> number | STRING -> string | NAME -> name | "(" either ")"
     | NAME "(" either ("," either)* ")" -> call
     | atom "[" either "]" -> index
     | "(" either ("," either)+ ")" -> tuple
     | "[" (either ("," either)*)? "]" -> array
     | "[" either "for" loop "]" -> mapped
     | "[" either "when" either "]" -> filtered

CAST.2: /\((bool|real|string|tuple|array)\)/
NAME: /[A-Za-z_][A-Za-z0-9_]*/
NUMBER: /([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?/
STRING: /"[^"]*"/
%ignore /\s+|\/\/.*/
"""
_DIRECTIVE = re.compile(r"\s*@#\s*(\w*)(.*)", re.S)
_INSERTION = re.compile(r'@\{((?:"[^"]*"|[^}"])*+)(\}?)')
_DEFINED_ABOVE = re.compile(r"(?<=\s)-D(\w+(?:=\S+)?)")
_CLOSERS = {"if": "endif", "ifdef": "endif", "ifndef": "endif", "for": "endfor"}


def _text(value: Any) -> str:
    if isinstance(value, list | tuple):
        return ("[{}]" if isinstance(value, list) else "({})").format(", ".join(map(_text, value)))
    if isinstance(value, bool):
        return str(value).lower()
    return f"{value:.15g}" if isinstance(value, float) else value


def _truth(value: Any) -> bool:
    if not isinstance(value, bool | float):
        raise TypeError
    return bool(value)


def _single(value: Any) -> Any:
    (value,) = value if isinstance(value, list | tuple) else (value,)
    return value


def _flat(*values: Any) -> tuple[Any, ...]:
    return tuple(x for each in values for x in (each if isinstance(each, tuple) else (each,)))


_UNARY: dict[str, Callable[..., Any]] = {
    "-": operator.neg,
    "+": operator.pos,
    "!": lambda x: not _truth(x),
    "(bool)": lambda x: _truth(_single(x)),
    "(real)": lambda x: float(_single(x)),
    "(string)": _text,
    "(tuple)": lambda x: tuple(x) if isinstance(x, list) else _flat(x),
    "(array)": lambda x: x if isinstance(x, list) else list(_flat(x)),
}
_BINARY: dict[str, Callable[..., Any]] = {
    **{"==": operator.eq, "!=": operator.ne, "<": operator.lt, ">": operator.gt},
    **{"<=": operator.le, ">=": operator.ge, "+": operator.add, "-": operator.sub},
    **{"*": operator.mul, "/": operator.truediv, "^": math.pow},
    "in": lambda a, b: a in b,
}
_ON_ARRAYS: dict[str, Callable[..., Any]] = {
    "-": lambda a, b: [x for x in a if x not in b],
    "|": lambda a, b: a + [x for i, x in enumerate(b) if x not in a + b[:i]],
    "&": lambda a, b: [x for x in b if x in a],
    "*": lambda a, b: list(itertools.starmap(_flat, itertools.product(a, b))),
}
_TYPES = {"boolean": bool, "real": float, "string": str, "tuple": tuple, "array": list}
_FUNCTIONS: dict[str, Callable[..., Any]] = {
    **{x: getattr(math, x) for x in "exp log log10 sin cos tan asin acos atan sqrt cbrt".split()},
    **{x: getattr(math, x) for x in "floor ceil trunc erf erfc gamma lgamma".split()},
    **{f"is{name}": lambda x, kind=kind: isinstance(x, kind) for name, kind in _TYPES.items()},
    **{"ln": math.log, "mod": math.fmod, "length": len, "sum": sum, "abs": abs},
    **{"max": max, "min": min, "empty": lambda x: not len(x), "isempty": lambda x: not len(x)},
    "sign": lambda x: (x > 0) - (x < 0),
    "round": lambda x: math.trunc(x + math.copysign(0.5, x)),
}


@cache
def _parser() -> lark.Lark:
    return lark.Lark(_GRAMMAR, parser="lalr", start=["either", "definition", "loop"])


class Macros:
    """`lines` holds the file with its macros expanded, and `files` all that it included."""

    def __init__(self, file: Path) -> None:
        self.lines: list[Line] = []
        self.files, self._folders = [file], [file.parent]
        self._values: dict[str, Any] = {"true": True, "false": False}
        self._functions: dict[str, tuple[list[str], Any]] = {}
        self._steps, self._characters = 0.0, 0
        self._parsed: Callable[[str, str], Any] = cache(
            lambda start, text: _parser().parse(text, start)
        )
        self._read = cache(lambda path: _nested(lines_of(path)))
        with reading(Place(file)):
            first, lines = lines_of(file)[0], self._read(file)
        with reading(first.place):
            for text in _DEFINED_ABOVE.findall(first.text) if "--+ options:" in first.text else ():
                self._define(text)
        self._expand(lines, 0)

    def _spend(self, steps: float, characters: int = 0) -> None:
        self._steps, self._characters = self._steps + steps, self._characters + characters
        if not self._steps <= MAX_STEPS or self._characters > MAX_CHARACTERS:
            raise Unreadable(
                f"the macros expand past the limit of {MAX_STEPS:,} steps or {MAX_CHARACTERS:,} "
                "characters",
                "Shorten the loops.",
            )

    def _expand(self, nested: list[Any], depth: int) -> None:
        for item in nested:
            place, text = item if isinstance(item, Line) else item[0][0]
            with reading(place):
                self._spend(1)
                if depth > _MAX_NESTING:
                    raise RecursionError
                if not (directive := _DIRECTIVE.match(text)):
                    text = _INSERTION.sub(self._inserted, text)
                    self._spend(0, len(text))
                    self.lines.append(Line(place, text))
                elif isinstance(item, Line):
                    self._obey(directive[1].lower(), directive[2], depth)
                elif directive[1].lower() == "for":
                    for _ in self._passes(*self._parsed("loop", directive[2]).children):
                        self._expand(item[0][1], depth + 1)
                else:
                    chosen = (body for line, body in item if self._holds(line))
                    self._expand(next(chosen, []), depth + 1)

    def _inserted(self, found: re.Match[str]) -> str:
        if not found[2]:
            raise Unreadable("`@{` is not closed", "Add the `}`.")
        text = _text(self._value(self._parsed("either", found[1])))
        self._spend(0, len(text))
        return text

    def _holds(self, line: Line) -> bool:
        word, rest = _DIRECTIVE.match(line.text).groups()  # type: ignore[union-attr]
        with reading(line.place):
            if word.lower() == "else":
                return True
            tree = self._parsed("either", rest)
            if word.lower() in ("ifdef", "ifndef"):
                return self._is_defined(tree) == (word.lower() == "ifdef")
            return self._value(lark.Tree("unary", ["(bool)", tree]))

    def _is_defined(self, tree: Any) -> bool:
        return tree.data == "name" and tree.children[0] in {*self._values, *self._functions}

    def _obey(self, word: str, rest: str, depth: int) -> None:
        if word == "define":
            self._define(rest)
        elif word in ("include", "includepath", "error"):
            text = _text(self._value(self._parsed("either", rest)))
            if word == "error":
                raise Unreadable(f"the file stops itself with {quoted(text)}", "Mend the cause.")
            paths = [folder / text.replace("\\", "/") for folder in self._folders]
            if word == "includepath":
                self._spend(len(paths))
                self._folders.append(paths[0])
            else:
                self._spend(10 * len(paths))
                self.files.append(next(filter(Path.is_file, paths), paths[0]))
                self._expand(self._read(self.files[-1]), depth + 1)
        elif word not in ("echo", "echomacrovars", "line"):
            raise Unreadable(f"`@#{word}` is no directive", "Check its spelling.")

    def _define(self, text: str) -> None:
        name, arguments, tree = self._parsed("definition", text).children
        if arguments:
            self._functions[name] = arguments.children, tree
        else:
            self._values[name] = 1.0 if tree is None else self._value(tree)

    def _passes(self, header: Any, condition: Any) -> Iterator[Any]:
        """Bind the names of `names in array` to each element that meets the condition."""
        names, *rest = header.children or [None]
        elements = self._value(rest[1]) if header.data == "binary" and rest[0] == "in" else None
        if not isinstance(elements, list):
            raise Unreadable("a loop needs an array", "Write it as in `@#for i in 1:3`.")
        targets = names.children if names.data == "tuple" else [names]
        for element in elements:
            self._spend(1)
            values = _flat(element) if names.data == "tuple" else (element,)
            if len(values) != len(targets) or any(each.data != "name" for each in targets):
                raise Unreadable("the loop's names do not fit its array", "Give one for each part.")
            self._values.update(zip((each.children[0] for each in targets), values, strict=True))
            if condition is None or self._value(condition):
                yield element

    def _value(self, tree: Any) -> Any:
        self._spend(1)
        try:
            value = self._computed(tree.data, *tree.children)
        except (TypeError, ValueError, LookupError, ArithmeticError):
            raise Unreadable(
                "a macro's operation does not fit its values", "Check their types and indices."
            ) from None
        self._weigh(value)
        return float(value) if type(value) is int else value

    def _weigh(self, value: Any) -> None:
        """An array may hold another many times over, so each use costs its whole size."""
        if isinstance(value, str | list | tuple):
            self._spend(len(value) / (20 if isinstance(value, str) else 2))
            for each in () if isinstance(value, str) else value:
                self._weigh(each)

    def _computed(self, kind: str, *parts: Any) -> Any:
        match kind, parts:
            case "number", (text,):
                return float(text)
            case "string", (text,):
                return text[1:-1]
            case "name", (name,):
                if name not in self._values:
                    raise Unreadable(f"the macro `{name}` is not defined", "Add an `@#define`.")
                return self._values[name]
            case (("any" | "all"), _):
                return (any if kind == "any" else all)(_truth(self._value(x)) for x in parts)
            case (("array" | "tuple"), _):
                return _TYPES[kind](map(self._value, parts))
            case "mapped", (tree, loop):
                return [self._value(tree) for _ in self._passes(*loop.children)]
            case "filtered", _:
                return list(self._passes(*parts))
            case "unary", (sign, tree):
                return _UNARY[sign](self._value(tree))
            case "binary", (left, sign, right):
                return self._combined(self._value(left), sign, self._value(right))
            case "call", (name, *trees):
                return self._called(name, trees)
            case "range", _:
                first, *steps, last = map(self._value, parts)
                step = steps[0] if steps else 1.0
                self._spend(max(count := math.floor((last - first) / step + 1e-10) + 1, 0))
                return [first + i * step for i in range(count)]
        is_kept = parts[0].data == "name" and parts[0].children[0] in self._values
        whole = (
            self._values[parts[0].children[0]] if is_kept else self._value(parts[0])
        )  # unweighed
        places = self._value(parts[1])
        chosen = places if isinstance(places, list) else [places]
        if any(i < 1 or i % 1 for i in chosen):
            raise IndexError
        found = [whole[int(i) - 1] for i in chosen]
        return "".join(found) if isinstance(whole, str) else found[0] if len(found) == 1 else found

    def _combined(self, left: Any, sign: str, right: Any) -> Any:
        if isinstance(left, list) and sign == "^":
            power = left
            self._spend(10 * abs(right))
            for _ in range(int(right) - 1):
                power = self._combined(power, "*", left)
                self._weigh(power)
            return power
        if isinstance(left, list) and isinstance(right, list) and sign in _ON_ARRAYS:
            self._spend(1 + (len(left) + len(right)) * len(right) / (1 if sign == "*" else 20))
            return _ON_ARRAYS[sign](left, right)
        return _BINARY[sign](left, right)

    def _called(self, name: str, trees: list[Any]) -> Any:
        if name == "defined":
            return self._is_defined(trees[0])
        arguments = list(map(self._value, trees))
        if name in self._functions:
            (names, body), outside = self._functions[name], self._values
            self._spend(len(outside) / 20)
            self._values = outside | dict(zip(names, arguments, strict=True))
            value, self._values = self._value(body), outside
            return value
        if name not in _FUNCTIONS:
            raise Unreadable(f"the macro `{name}` is not defined", "Add an `@#define`.")
        return _FUNCTIONS[name](*arguments)


def _nested(lines: list[Line]) -> list[Any]:
    """Lines, and for each loop or choice a list of its branches: a directive, and its own such."""
    top: list[Any] = []
    opened: list[tuple[str, list[tuple[Line, list[Any]]]]] = []
    rest = iter(lines)
    for line in rest:
        word = directive[1].lower() if (directive := _DIRECTIVE.match(line.text)) else ""
        pieces = [line.text.rstrip()]
        while word and pieces[-1].endswith("\\\\"):
            pieces[-1:] = pieces[-1][:-2], next(rest, Line(line.place, "")).text.rstrip()
        line = Line(line.place, " ".join(pieces))
        body = opened[-1][1][-1][1] if opened else top
        if word in _CLOSERS:
            opened.append((_CLOSERS[word], [(line, [])]))
            body.append(opened[-1][1])
        elif word not in ("else", "elseif", "endif", "endfor"):
            body.append(line)
        elif not opened or opened[-1][0] != ("endfor" if word == "endfor" else "endif"):
            raise ModelError(f"{line.place}: `@#{word}` has nothing to close. Remove it.")
        elif word.startswith("else"):
            opened[-1][1].append((line, []))
        else:
            opened.pop()
    if opened:
        raise ModelError(f"{opened[-1][1][0][0].place}: `@#{opened[-1][0]}` is missing. Add it.")
    return top
