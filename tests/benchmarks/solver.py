"""One solve, beside stockpyl and a NumPy version of the paper's method."""

import math
import subprocess
import sys

import numpy as np
from scipy.special import pdtr
from stockpyl.rq import r_q_poisson_exact

import qrxl
from tests.benchmarks.measuring import PLAIN, seconds, show

SMALL = {
    "demand": 1.5,
    "lead_time": 2,
    "order_cost": 100,
    "holding_cost": 20,
    "backorder_cost": 150,
}


def sort_and_cumsum(demand, lead_time, order_cost, holding_cost, backorder_cost):
    """Tabulate G, sort it, and stop where the running average is least. It checks no input."""
    mean, both = demand * lead_time, holding_cost + backorder_cost
    rough_qty = math.sqrt(2 * demand * order_cost * both / holding_cost / backorder_cost)
    reach = int(1.2 * rough_qty + 8 * math.sqrt(mean)) + 5
    positions = np.arange(int(mean) - reach, int(mean) + reach)
    at_most = np.where(positions < 0, 0, pdtr(np.maximum(positions, 0), mean))
    costs = both * (np.cumsum(at_most) - at_most) - backorder_cost * (positions - mean)
    order = np.argsort(costs, kind="stable")
    averages = (demand * order_cost + np.cumsum(costs[order])) / np.arange(1, len(order) + 1)
    qty = int(averages.argmin()) + 1
    return qty, int(positions[order[:qty]].min()) - 1


def stockpyl(demand, lead_time, order_cost, holding_cost, backorder_cost):
    point, qty, _ = r_q_poisson_exact(holding_cost, backorder_cost, order_cost, demand, lead_time)
    return qty, point


def compare(inputs, peers):
    policy = qrxl.solve(**inputs)
    ours = seconds(lambda: qrxl.solve(**inputs))
    show(f"demand {inputs['demand']:,}: qrxl", f"{ours * 1e6:,.0f} us")
    for peer, target in peers.items():
        assert peer(**inputs) == (policy.order_qty, policy.reorder_point)
        theirs = seconds(lambda peer=peer: peer(**inputs))
        show(f"  {peer.__name__}, {theirs * 1e3:,.2f} ms", f"{theirs / ours:,.2f} x", target)
    return ours


def import_seconds(module):
    code = f"import time; t = time.perf_counter(); import {module}; print(time.perf_counter() - t)"
    return min(float(subprocess.check_output([sys.executable, "-c", code])) for _ in range(5))


if __name__ == "__main__":
    compare(SMALL, {stockpyl: "target: 30 or more", sort_and_cumsum: ""})
    compare(PLAIN, {stockpyl: "target: 15,000 or more", sort_and_cumsum: ""})
    low, _, high = (compare(PLAIN | {"demand": 10**n}, {sort_and_cumsum: ""}) for n in (3, 6, 9))
    show("demand 10^9 over demand 10^3", f"{high / low:.2f} x", "target: 5 or less")
    for name in "qrxl.udfs", "scipy.special, xlwings":
        show(f"import {name}", f"{import_seconds(name):.2f} s")
