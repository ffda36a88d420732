"""The report's first sheet: spend, savings, and where the money goes."""

from collections import defaultdict
from typing import Any

from qrxl.buying.evaluation import Evaluation, RankedOffer
from qrxl.buying.savings import MISSES_A_TERM
from qrxl.sheets.theme import BAD, MONEY, NAVY, WHOLE, Theme

_LISTED_SUPPLIERS = 10
_SUPPLIERS_ROW = 13


def add_summary(theme: Theme, found: Evaluation) -> None:
    sheet = theme.add_sheet("Summary", NAVY)
    for column, width in enumerate((44, 17, 17, 2, 80)):
        sheet.set_column(column, column, width)
    sheet.set_row(0, 30)
    sheet.write_string("A1", "Supplier evaluation", theme.format("title"))
    currency = found.currency or "the currency of the price sheets"
    hint = f"Yearly figures in {currency}, buying each item on its cheapest offer."
    sheet.write_string("A2", hint, theme.format("hint"))

    best = found.recommendations
    compared = [offer for offer in best if offer.annual_saving is not None]
    saving = sum(offer.annual_saving or 0 for offer in compared)
    figures = [
        ("Spend on purchases", sum(map(_spend, best)), MONEY),
        (
            "Total cost, with ordering, holding and shortages",
            sum(o.policy.total_cost for o in best if o.policy),
            MONEY,
        ),
        ("Saving over today", saving if compared else "not known", MONEY),
        ("Items with a current policy to compare", len(compared), WHOLE),
        ("Items with a recommendation", len(best), WHOLE),
        ("Offers costed", sum(offer.rank is not None for offer in found.offers), WHOLE),
        ("Problems (see that tab)", len(found.problems), WHOLE),
    ]
    sheet.merge_range("A4:C4", "In all", theme.format("section"))
    for row, (label, value, number) in enumerate(figures, 4):
        look: dict[str, Any] = {"bold": row < 7}
        if label.startswith("Problems") and value:
            look["bg_color"] = BAD
        sheet.merge_range(row, 0, row, 1, label, theme.format("cell", **look))
        sheet.write(row, 2, value, theme.format("cell", number, shrink=True, **look))
    if short := sum(offer.note.startswith(MISSES_A_TERM) for offer in compared):
        note = f"Today's policy misses a target or a term for {short:,} of the items compared."
        sheet.write_string("A12", note, theme.format("hint"))
    if best:
        _add_suppliers(theme, sheet, best)


def _spend(offer: RankedOffer) -> float:
    return offer.policy.annual_purchase if offer.policy else 0.0


def _add_suppliers(theme: Theme, sheet: Any, best: list[RankedOffer]) -> None:
    by_supplier: dict[str, list[RankedOffer]] = defaultdict(list)
    for offer in best:
        by_supplier[offer.supplier or "(unnamed)"].append(offer)
    groups = sorted(by_supplier.items(), key=lambda group: -sum(map(_spend, group[1])))
    if others := [offer for _, offers in groups[_LISTED_SUPPLIERS:] for offer in offers]:
        groups[_LISTED_SUPPLIERS:] = [("All others", others)]

    top = _SUPPLIERS_ROW
    sheet.write_string(top, 0, "Recommended supplier", theme.format("header"))
    sheet.write_row(top, 1, ["Spend", "Saving"], theme.format("header", align="right"))
    for row, (supplier, offers) in enumerate(groups, top + 1):
        savings = [offer.annual_saving for offer in offers if offer.annual_saving is not None]
        sheet.write_string(row, 0, supplier, theme.format("cell", shrink=True))
        figures = [sum(map(_spend, offers)), sum(savings) if savings else None]
        sheet.write_row(row, 1, figures, theme.format("cell", MONEY, shrink=True))

    title = "Yearly spend by recommended supplier"
    spend = {"name": "Spend a year", "num_format": WHOLE, "min": 0}
    suppliers = {"name": "Supplier", "reverse": True, "crossing": "max"}
    chart = theme.chart("bar", title, spend, suppliers, legend=False)
    categories, values = (["Summary", top + 1, c, top + len(groups), c] for c in (0, 1))
    chart.add_series(
        {"categories": categories, "values": values, "fill": {"color": NAVY}, "gap": 60}
    )
    chart.set_size({"width": 560, "height": 380})
    sheet.insert_chart("E4", chart, {"description": title})
