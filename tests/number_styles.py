"""The ways that numbers are written around the world."""

from typing import NamedTuple

from hypothesis import strategies as st


class Style(NamedTuple):
    mark: str
    group: str
    dressing: str


_MARKS = [(".", ""), (".", ","), (".", "'"), (",", ""), (",", "."), (",", " "), (",", "\u202f")]
_DRESSINGS = ["{}", "${}", "{} €", "EUR {}", " {} "]
styles = st.sampled_from([Style(*marks, dressing) for marks in _MARKS for dressing in _DRESSINGS])


def written(number, places, style):
    digits = f"{number:,.{places}f}".translate({ord(","): style.group, ord("."): style.mark})
    return style.dressing.format(digits)
