"""Timing and printing, shared by the benchmarks."""

import statistics
import timeit

import qrxl

PLAIN = {
    "demand": 1300,
    "lead_time": 1 / 12,
    "order_cost": 50,
    "holding_cost": 2,
    "backorder_cost": 20,
}


def seconds(function, repeats=7):
    """The median time of one call."""
    timer = timeit.Timer(function)
    calls, first = timer.autorange()
    return first if first > 2 else statistics.median(timer.repeat(repeats, calls)) / calls


def plain_solve_seconds():
    return seconds(lambda: qrxl.solve(**PLAIN))


def show(label, figure, target=""):
    print(f"{label:<62}{figure:>16}  {target}".rstrip(), flush=True)
