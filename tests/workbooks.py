"""Making, editing and reading workbooks in tests."""

from io import BytesIO

import openpyxl
from pytest import approx
from xlsxwriter import Workbook

from qrxl.excel.recalc.workbook import recalculate


def make(fill):
    content = BytesIO()
    with Workbook(content, {"in_memory": True}) as book:
        fill(book)
    return content.getvalue()


def values(content):
    return openpyxl.load_workbook(BytesIO(content), data_only=True)


def calculate(content):
    done = recalculate(content, "test.xlsx")
    assert not done.kept
    return values(done.content)


def grid(sheet, area):
    return [[cell.value for cell in row] for row in sheet[area]]


def edit(content, change):
    """Open a workbook, let `change` type into it, and save it."""
    book, saved = openpyxl.load_workbook(BytesIO(content)), BytesIO()
    change(book)
    book.save(saved)
    return saved.getvalue()


def named(book, name):
    """The cell or cells of a defined name."""
    ((sheet, area),) = book.defined_names[name].destinations
    return book[sheet][area]


def all_values(book):
    cells = (cell for sheet in book for row in sheet.iter_rows() for cell in row)
    return {(c.parent.title, c.coordinate): c.value for c in cells if c.value not in (None, "")}


def assert_same_values(found, expected):
    assert found.keys() == expected.keys()
    for key, value in expected.items():
        assert found[key] == (value if isinstance(value, str) else approx(value, 1e-7, 1e-7)), key
