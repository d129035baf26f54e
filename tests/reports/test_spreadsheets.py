import csv
from datetime import datetime

import openpyxl
import pytest

import reports
from tests.events import cli, run_event, trade


def test_the_workbook_has_real_numbers_and_dates_and_no_formula(hostile):
    book = openpyxl.load_workbook(hostile[0] / "report.xlsx")
    headings, first, *_ = book["Settlements"].values
    row = dict(zip(headings, first, strict=True))
    assert (row["trade_id"], row["payout"], row["accrual"], row["maturity"]) == (
        "=2+2",
        3_600_000,
        2222.22,
        datetime(2014, 6, 20),
    )
    assert not any(cell.data_type == "f" for sheet in book for line in sheet.iter_rows() for cell in line)
    assert any("invented" in line[0] for line in book["Summary"].values)


def test_no_csv_cell_is_a_formula(hostile):
    cells = {
        cell
        for path in hostile[0].glob("*.csv")
        for row in csv.reader(path.read_text("utf-8-sig").splitlines())
        for cell in row
    }
    assert {"'=1+1", "'=2+2", "Łódź [bold]"} < cells
    assert not any(cell.startswith(("=", "+", "@")) for cell in cells)
    assert "Trade =2+2" in cli("explain", hostile[0], "=2+2").stdout


def test_a_workbook_with_trades_is_marked_confidential(hostile):
    book = openpyxl.load_workbook(hostile[0] / "report.xlsx")
    assert book["Summary"]["A3"].value.startswith("Confidential.")
    assert all("Confidential" in sheet.oddFooter.left.text for sheet in book)


@pytest.mark.parametrize(("letter", "bonds"), [("B", 300), ("\U0001d401", 150)])  # Excel counts the second as two
def test_a_cell_too_long_for_excel_is_marked(letter, bonds, tmp_path):
    obligations = [{"id": f"{letter * 150}{n:03}", "maturity": "2013-03-01"} for n in range(bonds)]
    run_event(obligations=obligations, trades=[trade()]).save(tmp_path / "run", reports.renderer("xlsx"))
    book = openpyxl.load_workbook(tmp_path / "run/report.xlsx")
    cell = dict(zip(*book["Buckets"].values, strict=True))["deliverables"]
    assert cell.startswith(f"[Cut short: all {155 * bonds - 2:,} characters are in buckets.csv] {letter}")
    assert cell.endswith("…") and len(cell.encode("utf-16-le")) <= 2 * 32_767
    assert any("too long for Excel in Buckets" in line[0] for line in book["Summary"].values)
