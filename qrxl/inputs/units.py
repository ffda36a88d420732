"""Time units. A year is 365 days, 365/7 weeks or 12 months."""

import re

from qrxl.inputs.numbers import DIGITS

DAYS_PER_YEAR = 365

PERIODS_PER_YEAR: dict[str, float] = {
    word: periods
    for words, periods in (
        ("day days daily d tag tage jour jours", DAYS_PER_YEAR),
        ("week weeks weekly wk wks w woche wochen semaine semaines", DAYS_PER_YEAR / 7),
        ("month months monthly mo mos mth mths monat monate mois", 12),
        ("quarter quarters quarterly qtr", 4),
        ("year years yearly annual annually annum yr yrs y pa jahr jahre", 1),
    )
    for word in words.split()
}

_WITH_UNIT = re.compile(
    rf"(?P<number>\D{{0,5}}{DIGITS}(?:[eE][-+]?\d+)?\s*[%€£$]?)\s*(?:units?|pcs|pieces)?\s*"
    r"(?:/|per\s|a\s|each\s)?\s*(?:calendar\s)?(?P<unit>[a-z]+)\.?",
    re.IGNORECASE,
)


def split_unit(text: str) -> tuple[str, float | None]:
    """The number in text such as '6 weeks' or '250/month', and how many such periods make a year."""
    match = _WITH_UNIT.fullmatch(text.strip()) if len(text) < 100 else None
    if match and (periods := PERIODS_PER_YEAR.get(match["unit"].lower())):
        return match["number"], periods
    return text, None
