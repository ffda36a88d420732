"""Matching offers to the buyer's items, and to their sales histories."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from math import sqrt

from qrxl.inputs.files.item_list import Item


class ItemIndex:
    """Finds an item by its exact name, or by another case of it where that is unambiguous."""

    def __init__(self, items: Iterable[Item]) -> None:
        self._exact = {item.name: item for item in items if item.name}
        spellings = Counter(name.casefold() for name in self._exact)
        folded = ((name.casefold(), item) for name, item in self._exact.items())
        self._folded = {name: item for name, item in folded if spellings[name] == 1}

    def find(self, name: str) -> Item | None:
        return self._exact.get(name) or self._folded.get(name.casefold())


def with_history(item: Item, history: Item | None) -> Item:
    """The item with demand from its history. A demand on the item list is a forecast, and wins."""
    if history is None:
        return item
    if "demand" not in item.terms:
        terms, notes = history.terms | item.terms, item.notes + history.notes
        return replace(item, terms=terms, notes=notes, problem=item.problem or history.problem)
    if history.problem or not history.terms["demand"] or "demand_sd" in item.terms:
        return item
    growth = item.terms["demand"] / history.terms["demand"]
    terms = item.terms | {"demand_sd": history.terms["demand_sd"] * sqrt(growth)}
    note = "Demand is from the item list, and only its spread from the history."
    return replace(item, terms=terms, notes=[*item.notes, note])
