import pytest
from pytest import approx

import qrxl
from tests.cases import csv_cases, json_cases
from tests.problems import PAPER


def paper_inputs(row):
    breaks = zip(map(int, row["breaks"].split()), map(float, row["prices"].split()), strict=True)
    lead_time = float(row["lead_time"])
    return PAPER | {
        "lead_time": lead_time,
        "price_breaks": list(breaks),
        "discount": row["discount"],
    }


def expected(row):
    return int(row["order_qty"]), int(row["reorder_point"]), approx(float(row["cost"]), abs=1e-6)


@pytest.mark.parametrize("row", csv_cases("paper.csv"))
def test_every_entry_of_the_papers_tables(row):
    inputs, tier = paper_inputs(row), int(row["tier"])
    if row["discount"] == "all_units":
        result = qrxl.tiers(**inputs)[tier]
    else:
        # The paper solves each tier as one price with a larger order cost, wherever Q falls.
        breaks = inputs["price_breaks"]
        extra = sum((breaks[i - 1][1] - breaks[i][1]) * breaks[i][0] for i in range(1, tier + 1))
        result = qrxl.solve(**inputs | {"order_cost": 100 + extra, "price_breaks": breaks[tier][1]})
    assert (result.order_qty, result.reorder_point, result.total_cost) == expected(row)


@pytest.mark.parametrize(
    "row", [r for r in csv_cases("paper.csv") if r["overall_optimum"] == "True"]
)
def test_the_papers_optima(row):
    policy = qrxl.solve(**paper_inputs(row))
    assert (policy.order_qty, policy.reorder_point, policy.total_cost) == expected(row)


@pytest.mark.parametrize("row", csv_cases("paper_quantiles.csv"))
def test_single_units_sit_at_the_papers_quantile(row):
    ratio = float(row["ratio"])
    policy = qrxl.cost(
        1,
        demand=row["mean"],
        lead_time=1,
        order_cost=0,
        holding_cost=1 - ratio,
        backorder_cost=ratio,
    )
    assert policy.reorder_point + 1 == int(row["mode"])


@pytest.mark.parametrize(
    "case", json_cases("published.json") + json_cases("terms.json"), ids=lambda case: case["name"]
)
def test_published_examples_and_purchasing_terms(case):
    policy = qrxl.solve(**case["inputs"])
    found = {name: getattr(policy, name) for name in case["expected"]}
    assert found == approx(case["expected"], abs=1e-6)


@pytest.mark.parametrize(
    ("breaks", "qty", "value"),
    [
        ([(0, 1.0), (100, 0.8)], 110, 108),
        ([(1, 10), (10, 9), (20, 8)], 25, 228),
        ([(0, 99, 1.0), (100, 199, 0.8)], 110, 107.8),
        ([(0, 100, 1.0), (100, 200, 0.8)], 110, 108),
        ([(5, 10), (10, 9)], 12, 117),
    ],
)
def test_the_unit_at_an_incremental_break(breaks, qty, value):
    policy = qrxl.cost(qty, 0, lead_time=1, price_breaks=breaks, discount="incremental", **PAPER)
    assert policy.order_value == approx(value)
