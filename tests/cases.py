"""The reference cases in tests/data."""

import csv
import json
from pathlib import Path

DATA = Path(__file__).parent / "data"
ROOT = Path(__file__).parent.parent


def csv_cases(name):
    with (DATA / name).open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def json_cases(name):
    return json.loads((DATA / name).read_text(encoding="utf-8"))
