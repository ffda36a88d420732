"""How far simulation lands from the model, for each kind of demand."""

from itertools import product
from statistics import mean

import qrxl
from tests.problems import EXAMPLE

KINDS = {
    "Poisson": [{}],
    "lumpy, variance 1.6 to 12 times the mean": [
        {"demand_sd": (240 * v) ** 0.5} for v in (1.6, 3, 12)
    ],
    **{f"lead-time sd {s:.0%} of its mean": [{"lead_time_sd": 0.1 * s}] for s in (0.1, 0.25, 0.5)},
}
SIZES = {"orders far apart": {}, "orders overlapping": {"max_qty": 10}}


def errors(inputs):
    """Simulation less model: the fill rate in points, and the total cost in percent."""
    policy = qrxl.solve(**inputs)
    runs = [
        qrxl.simulate(policy.order_qty, policy.reorder_point, seed=s, **inputs) for s in range(5)
    ]
    fill, cost = (mean(run[name].simulated for run in runs) for name in ("fill_rate", "total_cost"))
    return 100 * (fill - policy.fill_rate), 100 * (cost / policy.total_cost - 1)


if __name__ == "__main__":
    for (kind, variants), (size, terms) in product(KINDS.items(), SIZES.items()):
        base = EXAMPLE | terms | {"backorder_cost": 0}
        found = [
            errors(base | v | {"min_fill_rate": t}) for v in variants for t in (0.9, 0.95, 0.99)
        ]
        fill, cost = (max(column, key=abs) for column in zip(*found, strict=True))
        print(f"{kind:<42}{size:<20}fill rate {fill:+.2f} points, cost {cost:+.2f}%")
