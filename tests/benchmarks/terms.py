"""Random mixes of purchasing terms, beside a plain solve."""

import resource
import statistics
import sys
import timeit
from random import Random

import qrxl
from tests.benchmarks.measuring import plain_solve_seconds, show
from tests.problems import random_mix

MIXES = 5000


def peak_megabytes():
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (
        2**20 if sys.platform == "darwin" else 2**10
    )


if __name__ == "__main__":
    plain = plain_solve_seconds()
    show("plain solve, one price", f"{plain * 1e6:,.0f} us")
    for exponent, targets in (6, ("target: 10 or less", "target: 1,000 or less")), (10, ("", "")):
        times, stopped = [], 0
        for seed in range(MIXES):
            inputs = random_mix(Random(seed), 10**exponent, prices=(0.002, 500))
            verdict = qrxl.check(**inputs)
            stopped += "too close in cost" in verdict
            if verdict.startswith(("OK", "Warning")):
                times.append(
                    min(timeit.repeat(lambda i=inputs: qrxl.solve(**i), number=1, repeat=2))
                )
        show(f"demand up to 10^{exponent}: mixes with an answer", f"{len(times):,}")
        show("  stopped at the limit on trials", f"{stopped:,}")
        show("  median over plain", f"{statistics.median(times) / plain:,.1f} x", targets[0])
        show("  slowest over plain", f"{max(times) / plain:,.0f} x", targets[1])
    show("peak memory of this process", f"{peak_megabytes():,.0f} MB", "target: under 200")
