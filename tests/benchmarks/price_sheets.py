"""qrxl evaluate from CSV to CSV, beside the same offers' plain solves on one core."""

import csv
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

import psutil

import qrxl
from tests.benchmarks.measuring import show
from tests.problems import log_uniform

COSTS = {"order_cost": 50, "holding_cost": 2, "backorder_cost": 20}


def offers(count):
    random = Random(count)
    for number in range(count):
        if number % 4 == 0:
            demand = round(log_uniform(random, 10, 100_000))
        price = random.uniform(5, 50)
        breaks = [(10**tier, round(price * (1 - 0.03 * tier), 4)) for tier in range(5)]
        yield f"P{number // 4:06}", f"Supplier {number % 4}", demand, random.randint(5, 60), breaks


def run_command(count, folder):
    """Seconds, and the most memory that the command and its workers held at once."""
    with (folder / "prices.csv").open("w", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(["item", "supplier", "annual_demand", "lead_time_days", "min_qty", "price"])
        writer.writerows([*offer, *row] for *offer, breaks in offers(count) for row in breaks)
    flags = [f"--{name.replace('_', '-')}={value}" for name, value in COSTS.items()]
    command = [sys.executable, "-m", "qrxl", "evaluate", "prices.csv", "-o", "out.csv", "--jobs=2"]
    start, peak = time.perf_counter(), 0
    process = psutil.Popen(command + flags, cwd=folder, stderr=subprocess.DEVNULL)
    while process.poll() is None:
        with suppress(psutil.Error):
            peak = max(peak, sum(p.memory_info().rss for p in [process, *process.children()]))
        time.sleep(0.1)
    assert process.returncode == 0
    return time.perf_counter() - start, peak / 2**20


def solve_plainly(count):
    problems = [
        COSTS | {"demand": demand, "lead_time": days / 365, "price_breaks": breaks}
        for _, _, demand, days, breaks in offers(count)
    ]
    start = time.perf_counter()
    for inputs in problems:
        qrxl.solve(**inputs)
    return time.perf_counter() - start


if __name__ == "__main__":
    with TemporaryDirectory() as temporary:
        (small, _), (large, memory) = (run_command(n, Path(temporary)) for n in (10_000, 100_000))
    plain = solve_plainly(100_000)
    show("10,000 five-tier offers on two cores", f"{small:.1f} s")
    show("100,000 five-tier offers on two cores", f"{large:.1f} s")
    show("their plain solves on one core", f"{plain:.1f} s")
    show("command over plain solves", f"{large / plain:.2f} x", "target: 1.5 or less")
    show("100,000 over 10,000", f"{large / small:.1f} x", "target: 11 or less")
    show("peak memory, workers included", f"{memory:,.0f} MB", "target: under 1,000")
