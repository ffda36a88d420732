from random import Random

import pytest
from pytest import approx

import qrxl
from tests.problems import EXAMPLE, random_mix, random_plain


def winning_units(inputs, units, price):
    labels = [tier.units for tier in qrxl.tiers(**inputs)]
    breaks = sorted(inputs["price_breaks"])[-len(labels) :]
    index = labels.index(units)
    changed = [
        (start, price if (start, old) == breaks[index] else old)
        for start, old in inputs["price_breaks"]
    ]
    tiers = qrxl.tiers(**inputs | {"price_breaks": changed})
    return next(tier.units for tier in tiers if tier.why == "Cheapest")


@pytest.mark.parametrize("seed", range(80))
def test_the_tier_wins_just_below_its_price_and_loses_just_above(seed):
    random = Random(seed)
    if seed % 2:
        inputs = random_mix(random, 5000) | {"max_qty": None, "max_cover": None}
    else:
        inputs = random_plain(random, 5000) | {"holding_rate": seed % 4 / 10}
    rows = qrxl.breakeven(**inputs)
    assert len(rows) == len(qrxl.tiers(**inputs)) - 1
    for row in rows:
        if row.breakeven_price is None:
            assert row.note.startswith("No price would")
            assert winning_units(inputs, row.units, row.price / 1e4) != row.units
        else:
            assert winning_units(inputs, row.units, row.breakeven_price * (1 - 1e-6)) == row.units
            assert winning_units(inputs, row.units, row.breakeven_price * (1 + 1e-6)) != row.units


def test_with_a_fixed_holding_cost_the_cut_is_the_extra_cost_per_unit():
    losers = [tier for tier in qrxl.tiers(**EXAMPLE) if tier.why != "Cheapest"]
    expected = [tier.price - tier.extra_cost / 240 for tier in losers]
    assert [row.breakeven_price for row in qrxl.breakeven(**EXAMPLE)] == approx(expected)


def test_no_price_rescues_a_ruled_out_or_enormous_tier():
    rows = qrxl.breakeven(**EXAMPLE | {"price_breaks": "1:12; 50:11; 90000:10", "moq": 60})
    assert [row.breakeven_price for row in rows] == [None, None]
    assert "below moq (60)" in rows[0].note and "free" in rows[1].note
