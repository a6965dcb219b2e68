"""Made-up files in the publishers' layouts, and the real ones parsed once per test process."""

from functools import cache

import openpyxl

from cyclework.project import ROOT
from cyclework.sources.catalog import load_catalog
from cyclework.sources.nipa import read_nipa
from cyclework.sources.receipts import FoundFile, Source


def write_workbook(path, sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def nipa_sheet(unit, periods, *lines):
    return [["Table with made-up values"], [unit], [], ["Line", None, None, *periods], *lines]


@cache
def real_section(mirror, number):
    return read_nipa(mirror / f"nipa/bea_2019/Section{number}.xlsx", number)


def local_source(name, mirror):
    """A source of config/sources.yaml, read from one folder with no network."""
    entry = load_catalog(ROOT / "config" / "sources.yaml")[name]
    files = (FoundFile(**dict(file), location=mirror / file.path) for file in entry.files)
    return Source(name=name, credit=entry.credit, files=tuple(files))
