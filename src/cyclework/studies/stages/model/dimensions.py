"""The names in an economy with any number of sectors and stages."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Dimensions:
    """N sectors, each making output for sale now and in each of the next S quarters.

    With `targets`, inventory-sales ratios are the parameters and phi is solved to match them.
    With `adjustment_costs`, which are not in the paper, changing the stock of capital is costly.
    """

    N: int
    S: int
    targets: bool = False
    adjustment_costs: bool = False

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
            *self.costs,
        ]

    @property
    def costs(self) -> list[str]:
        """Each sector's curvatures of the costs on X/K and on the growth of X."""
        return [f"psi_{on}_{j}" for on in "KX" for j in self.sectors if self.adjustment_costs]

    def flow(self, share: str, supplier: int, buyer: int) -> str:
        return f"{share}_{supplier}{'_' * (self.N > 9)}{buyer}"

    def in_process(self, j: int, s: int) -> str:
        """All that sector j has made so far for sale s quarters ahead."""
        return f"Z{j}_{s}" if s == self.S else f"Q{j}_{s}"
