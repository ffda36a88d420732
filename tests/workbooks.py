"""Making, editing and reading workbooks in tests."""

from io import BytesIO

import openpyxl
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
