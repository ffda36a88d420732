"""Shared ground for the tests that evaluate price sheets."""

import qrxl

DEFAULTS = {
    "demand": 1200,
    "lead_time": "14 days",
    "order_cost": 50,
    "holding_cost": 2.5,
    "backorder_cost": 25,
}
LADDER = [(1, 12.5), (100, 11.8), (1000, 10.25)]


def rows(text):
    """A small table, written with | between cells and / between rows."""
    return [[cell.strip() for cell in line.split("|")] for line in text.split(" / ")]


def evaluate(prices, items=None, history=None, **options):
    tables = (
        rows(table) if isinstance(table, str) else table for table in (prices, items, history)
    )
    return qrxl.evaluate(*tables, **DEFAULTS | options)


def cost(price_breaks=LADDER, **changes):
    return qrxl.solve(**DEFAULTS | changes, price_breaks=price_breaks).total_cost


def costs(found):
    return [offer.policy and offer.policy.total_cost for offer in found.offers]
