"""The model's sectors, stages and names, and its steady state."""

from dataclasses import dataclass
from typing import Any

from cyclework.dsge.declaring.notation import exp


@dataclass(frozen=True)
class Dimensions:
    """N sectors, each making output for sale now and in each of the next S quarters.

    With `targets`, inventory-sales ratios are the parameters and phi is solved to match them.
    With `adjustment_costs`, which are not in the paper, changing the stock of capital is costly.
    With `ar2_labor`, also ours, the disutility of labor has a second root, `growth_rho_labor`.
    """

    N: int
    S: int
    targets: bool = False
    adjustment_costs: bool = False
    ar2_labor: bool = False

    @property
    def sectors(self) -> range:
        return range(1, self.N + 1)

    @property
    def stages(self) -> range:
        return range(self.S + 1)

    @property
    def shocks(self) -> list[str]:
        """Sector 1 has no technology shock of its own: `u` is common to all."""
        return ["u", *(f"a{j}" for j in self.sectors[1:]), "g", "labor", "zeta"]

    @property
    def parameters(self) -> list[str]:
        stocks = "inventory_sales" if self.targets else "phi"
        return [
            *("beta", "g", "kappa", "delta"),
            *(f"{share}_{j}" for share in ("alpha", "eta") for j in self.sectors),
            *(
                self.flow(share, i, j)
                for share in ("gamma", "theta")
                for i in self.sectors
                for j in self.sectors
            ),
            *(["varrho", *(f"{stocks}_{j}" for j in self.sectors)] if self.S else []),
            *(f"rho_{shock}" for shock in self.shocks),
            *["growth_rho_labor"] * self.ar2_labor,
            *self.costs,
        ]

    @property
    def costs(self) -> list[str]:
        """Each sector's curvatures of the costs on X/K and on the growth of X."""
        return [f"psi_{on}_{j}" for on in "KX" for j in self.sectors if self.adjustment_costs]

    def root(self, shock: str) -> str:
        """The parameter that is the exogenous variable's persistence."""
        return "growth_rho_labor" if shock == "labor" and self.ar2_labor else f"rho_{shock}"

    def flow(self, share: str, supplier: int, buyer: int) -> str:
        return f"{share}_{supplier}{'_' * (self.N > 9)}{buyer}"

    def in_process(self, j: int, s: int) -> str:
        """All that sector j has made so far for sale s quarters ahead."""
        return f"Z{j}_{s}" if s == self.S else f"Q{j}_{s}"


def steady_state(e: Dimensions, s: Any, p: Any) -> list[Any]:
    """Set all variables on `s` and the normalising constants on `p`. Returns the targets' gaps."""
    if not e.S:
        p.varrho = 2  # with one stage any value gives the same economy
    for shock in e.shocks:
        s[shock] = p.g if shock == "g" else 1
    s.Upsilon = 1
    s.rental = p.g / p.beta - 1 + p.delta  # (42)
    for j in e.sectors:
        _per_unit_of_sales(e, s, p, j)
    _sales_per_unit_of_consumption(e, s, p)
    hours = sum(p[f"xi_{j}"] * s[f"cost{j}"] * s[f"y{j}"] for j in e.sectors)  # step 5
    s.C = 1 / ((1 - p.kappa) / p.kappa + hours)  # step 6
    s.L = p.hours = hours * s.C
    for j in e.sectors:
        _production(e, s, p, j)
        _stages(e, s, p, j)
    for j in e.sectors:
        _accounts(e, s, p, j)
    for total, part in (("GDP", "V"), ("sales", "F"), ("X", "X")):
        s[total] = sum(s[f"{part}{j}"] for j in e.sectors)
    if e.S:
        s.N = sum(p[f"B_{j}"] * s[f"N{j}"] for j in e.sectors)
    return [
        p[f"B_{j}"] * s[f"N{j}"] / s[f"F{j}"] - p[f"inventory_sales_{j}"]
        for j in e.sectors
        if e.S and e.targets
    ]


def _per_unit_of_sales(e: Dimensions, s: Any, p: Any, j: int) -> None:
    """Steps 1 to 3. Output for sale k quarters ahead is `decay` ** k times sales (43)."""
    s.discount = p.beta**p.varrho * p.g ** (1 - p.varrho)
    if e.S and e.targets:
        p[f"phi_{j}"] = exp(s.unknown(-1)) / s.discount
    s[f"decay{j}"] = p[f"phi_{j}"] * s.discount if e.S else 0
    decay = s[f"decay{j}"]
    p[f"B_{j}"] = 1 / sum((decay / p.beta) ** k for k in e.stages)
    s[f"cost{j}"] = p[f"B_{j}"] * sum(decay**k for k in e.stages)  # (44), valued at cost
    p[f"xi_{j}"] = 1 - p[f"alpha_{j}"] - sum(p[e.flow("gamma", i, j)] for i in e.sectors)


def _sales_per_unit_of_consumption(e: Dimensions, s: Any, p: Any) -> None:
    """Step 4: market clearing is linear in sales. Solved by Gauss-Jordan elimination."""

    def kept(value: Any) -> Any:
        s.scratch = value
        return s.scratch

    def bought(i: int, j: int) -> Any:
        invested = p[f"alpha_{j}"] * (p.g - 1 + p.delta) / s.rental
        return (p[e.flow("gamma", i, j)] + p[e.flow("theta", i, j)] * invested) * s[f"cost{j}"]

    rows = [
        [*(kept(int(i == j) - bought(i, j)) for j in e.sectors), p[f"eta_{i}"]] for i in e.sectors
    ]
    for k in range(e.N):
        pivot = [kept(cell / rows[k][k]) for cell in rows[k]]
        rows = [[kept(a - row[k] * b) for a, b in zip(row, pivot, strict=True)] for row in rows]
        rows[k] = pivot
    for j, row in zip(e.sectors, rows, strict=True):
        s[f"y{j}"] = row[-1]


def _production(e: Dimensions, s: Any, p: Any, j: int) -> None:
    """Step 7, and the level of productivity that supports it."""
    alpha, xi, B = p[f"alpha_{j}"], p[f"xi_{j}"], p[f"B_{j}"]
    s[f"Y{j}"] = s[f"y{j}"] * s.C
    cost = s[f"cost{j}"] * s[f"Y{j}"]
    s[f"lambda{j}"] = s[f"mu{j}"] = p.kappa / s.C  # (38)
    s[f"payoff{j}"] = s[f"mu{j}"] * p.g / p.beta
    s[f"mc{j}"], s[f"Z{j}"], s[f"L{j}"] = B, cost / B, xi * cost  # (41)
    s[f"K{j}"] = p.g * alpha * cost / s.rental  # (42)
    s[f"X{j}"] = (1 - (1 - p.delta) / p.g) * s[f"K{j}"]
    p[f"A_{j}"] = 1 / (B * (alpha / s.rental) ** alpha * xi**xi)


def _stages(e: Dimensions, s: Any, p: Any, j: int) -> None:
    r, Y = 1 - 1 / p.varrho, s[f"Y{j}"]
    stock = composite = 0
    for k in reversed(e.stages):
        s[f"Z{j}_{k}"] = s[f"decay{j}"] ** k * Y  # (43)
        s[f"R{j}_{k}"] = s[f"lambda{j}"] * Y ** (1 / p.varrho) * (p.beta / p.g**r) ** k
        if k:
            Z = s[f"Z{j}_{k}"]
            stock = Z + stock / p.g
            composite = p[f"phi_{j}"] ** (k / p.varrho) * Z**r + composite / p.g**r
            s[f"Q{j}_{k}"], s[f"W{j}_{k}"] = stock, composite
    if e.S:
        s[f"N{j}"] = sum(s[f"Q{j}_{k}"] for k in e.stages[1:])


def _accounts(e: Dimensions, s: Any, p: Any, i: int) -> None:
    investment = sum(p[e.flow("theta", i, j)] * s[f"X{j}"] for j in e.sectors)
    s[f"F{i}"] = p[f"eta_{i}"] * s.C + investment
    s[f"V{i}"] = s[f"F{i}"] + (p[f"B_{i}"] * s[f"N{i}"] * (1 - 1 / p.g) if e.S else 0)
