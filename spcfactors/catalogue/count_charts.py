"""The charts for counts that `oc --chart` knows."""

from dataclasses import dataclass

from spcfactors.catalogue.registry import Entry, Registry


@dataclass(frozen=True, eq=False)
class CountChart(Entry):
    """A chart for counts. Its title says what its rate is."""

    is_binomial: bool
    # Whether it plots the count over n.
    is_per_unit: bool
    # The defaults. A chart with no sizes has no n.
    sizes: str
    rates: str


COUNT_CHARTS = Registry(
    "chart",
    CountChart("p", "fraction nonconforming", True, True, "50,100,200", "0.1"),
    CountChart("np", "fraction nonconforming", True, False, "50,100,200", "0.1"),
    CountChart("c", "mean number of defects", False, False, "", "4,9,16"),
    CountChart("u", "mean number of defects per unit", False, True, "1,5,10", "2"),
)
