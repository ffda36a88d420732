"""Price ladders: which quantities each price covers, and what an order is invoiced at."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

from qrxl.core.errors import InputError

MAX_QTY = 10**12


class Break(NamedTuple):
    """One row of a price list, as the supplier wrote it."""

    start: int
    end: int | None
    price: float


class Tier(NamedTuple):
    """Orders of `first` to `last` units are invoiced at `price * quantity + offset`."""

    first: int
    last: int
    price: float
    offset: float

    @property
    def label(self) -> str:
        if self.last == MAX_QTY:
            return f"{self.first:,}+"
        return f"{self.first:,}" if self.first == self.last else f"{self.first:,}–{self.last:,}"


@dataclass(frozen=True, slots=True)
class Ladder:
    tiers: tuple[Tier, ...]
    incremental: bool

    @classmethod
    def from_breaks(cls, breaks: Sequence[Break], incremental: bool) -> Self:
        """Build the tiers from sorted breaks that do not overlap."""
        spans = _incremental_spans(breaks) if incremental else _all_units_spans(breaks)
        return cls._from_spans(spans, incremental)

    @classmethod
    def _from_spans(cls, spans: Iterable[tuple[int, int, float]], incremental: bool) -> Self:
        tiers: list[Tier] = []
        offset = 0.0
        for first, last, price in spans:
            if first > last:
                continue
            if incremental and tiers:
                offset += (tiers[-1].price - price) * tiers[-1].last
            tiers.append(Tier(first, last, price, offset))
        if not tiers:
            raise InputError("price_breaks covers no quantity of 1 or more. Raise its upper end.")
        return cls(tuple(tiers), incremental)

    def with_prices(self, prices: Iterable[float]) -> Self:
        spans = ((t.first, t.last, price) for t, price in zip(self.tiers, prices, strict=True))
        return self._from_spans(spans, self.incremental)

    def tier_of(self, qty: int) -> Tier | None:
        for tier in self.tiers:
            if tier.first <= qty <= tier.last:
                return tier
        return None


def _all_units_spans(breaks: Sequence[Break]) -> Iterable[tuple[int, int, float]]:
    for index, (start, end, price) in enumerate(breaks, 1):
        last = breaks[index].start - 1 if index < len(breaks) else MAX_QTY
        yield start or 1, last if end is None else min(end, last), price


def _incremental_spans(breaks: Sequence[Break]) -> Iterable[tuple[int, int, float]]:
    # Textbook ladders start at 0 and give thresholds; ERP ladders give each price's first unit.
    thresholds = breaks[0].start == 0 and all(row.end is None for row in breaks[:-1])
    first = breaks[0].start or 1
    for index, (start, last, price) in enumerate(breaks, 1):
        if start > first:
            raise InputError(
                f"price_breaks has no price for units {first:,} to {start - 1:,}, and an "
                "incremental discount prices every unit. Close the gap."
            )
        if last is None:
            last = MAX_QTY if index == len(breaks) else breaks[index].start - (not thresholds)
        yield first, last, price
        first = last + 1
