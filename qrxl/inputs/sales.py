"""A sales history from cells."""

from collections.abc import Callable, Iterable

from qrxl.inputs.break_text import number_evidence
from qrxl.inputs.catalog import Input, Kind
from qrxl.inputs.cells import is_blank
from qrxl.inputs.numbers import DecimalMark

PERIODS_IN_YEAR = Input(
    "periods_per_year",
    "Periods in a year",
    Kind.NUMBER,
    "12 for monthly sales, 52 for weekly, 365 for daily.",
    most=10_000,
    least=0.01,
)
SALES = Input("sales", "Sales", Kind.UNITS, "", most=1e10)


def read_sales(
    cells: Iterable[object], place: Callable[[int], str], mark: DecimalMark | None = None
) -> list[float]:
    """The observed periods' sales. A blank period is unobserved, which is not the same as 0."""
    cells = list(cells)
    mark = mark or number_evidence(cells, counts=True).mark
    return [
        SALES.read(cell, place(index), mark=mark)
        for index, cell in enumerate(cells)
        if not is_blank(cell) and cell == cell  # NaN is how arrays write a blank
    ]
