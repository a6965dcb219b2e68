"""A simulated case in gEconpy's notation, from the model's one declaration.

It serves the benchmark's models: all in logs, with a closed-form steady state and AR(1) shocks.
"""

from collections.abc import Iterable
from typing import Any

import sympy

from benchmarks.simulated import SimulatedCase
from cyclework.dynare.mod_file import written


def gcn_text(case: SimulatedCase) -> str:
    trace, shocks = case.model.trace, case.model.exogenous
    dates = (trace.lag, "[-1]"), (trace.now, "[]"), (trace.lead, "[1]")
    dated = {x: sympy.Symbol(name + date) for timing, date in dates for name, x in timing.items()}
    steps: dict[sympy.Symbol, Any] = {}
    for line in trace.steady_lines:
        steps[line.symbol] = line.value.xreplace(steps)

    steady = (f"{name}[ss] = {written(steps[step])}" for name, step in trace.steady_values.items())
    equations = [f"{written(each.xreplace(dated))} = 0" for each in trace.equations.values()]
    equations += [
        f"log({name}[]) = {written(trace.persistence[i, i])} * log({name}[-1]) + e_{name}[]"
        for i, name in enumerate(shocks)
    ]
    true = {**case.calibration, **case.values}
    used = set().union(*(each.free_symbols for each in trace.equations.values()))
    calibration = [f"p_{name} = {true[name]!r}" for name in case.model.parameters]
    calibration += [
        f"p_{name} = {written(steps[step])}"
        for name, step in trace.derived_values.items()
        if trace.parameters[name] in used
    ]
    innovations = [", ".join(f"e_{name}[]" for name in shocks)]
    economy = _block("Economy", identities=equations, shocks=innovations, calibration=calibration)
    return _block("Steady_State", identities=steady) + economy


def gcn_name(parameter: str) -> str:
    """What gEconpy calls one of the case's parameters."""
    is_size = parameter.startswith("sd_")
    return f"sigma_e_{parameter.removeprefix('sd_')}" if is_size else f"p_{parameter}"


def _block(name: str, **parts: Iterable[str]) -> str:
    lines = [f"block {name}", "{"]
    for part, statements in parts.items():
        lines += [f"    {part}", "    {", *(f"        {each};" for each in statements), "    };"]
    return "\n".join([*lines, "};\n"])
