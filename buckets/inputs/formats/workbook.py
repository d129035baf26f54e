"""Excel workbooks, as rows of cells."""

import io
import re
import warnings
import zipfile
from decimal import Decimal

from buckets.domain.findings import InputError, refusal
from buckets.inputs import limits
from buckets.inputs.formats.grid import cell_text, too_large

Sheets = dict[str, list[list[object]]]

_PERCENT_FORMAT = re.compile(rb'numFmtId="(9|10)"|formatCode="[^"]*%')
_ERROR_OR_UNCALCULATED = re.compile(rb't="e"|</f>(?:<v ?/>|<v></v>)?</c>')
_PADDED_FORMAT = re.compile(r"0{2,}")


def read_workbook(file: str, data: bytes) -> Sheets:
    try:
        return _with_formats(data) if _inspect(file, data) else _plain(data)
    except (InputError, KeyboardInterrupt, MemoryError):
        raise
    except BaseException as error:  # the readers raise many kinds, and calamine's panics are not Exceptions
        remedy = "Open it in Excel, remove any password, and save it again as .xlsx."
        raise refusal(file, "this cannot be read as an Excel workbook", remedy) from error


def _inspect(file: str, data: bytes) -> bool:
    """Enforce the limits, and say whether any cell needs more than its bare value to be read rightly."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(part.file_size for part in archive.infolist()) > limits.WORKBOOK_UNPACKED_BYTES:
            raise too_large(file, f"{limits.WORKBOOK_UNPACKED_BYTES:,} bytes for a workbook unpacked")
        needs_formats = False
        for name in (name for name in archive.namelist() if name.endswith((".xml", ".rels"))):
            xml = archive.read(name)
            if b"<!DOCTYPE" in xml or b"<!ENTITY" in xml:
                raise refusal(
                    file, "it declares XML entities, as no spreadsheet program does", "Save it again from Excel."
                )
            if "worksheets/" in name:
                _check_extent(file, xml)
                needs_formats |= bool(_ERROR_OR_UNCALCULATED.search(xml))
            elif name.endswith("styles.xml"):
                needs_formats |= bool(_PERCENT_FORMAT.search(xml) or re.search(rb'formatCode="0{2,}"', xml))
        return needs_formats


def _check_extent(file: str, xml: bytes) -> None:
    """One stray cell far out makes the reader lay out every cell before it."""
    filled = rb'<(?:\w+:)?c [^>]*?\br="%b"[^>]*(?<!/)>'
    letters = {match[1] for match in re.finditer(filled % rb"([A-Z]{2,})\d+", xml)} or {b"Z"}
    width = max(sum((c - 64) * 26**n for n, c in enumerate(reversed(word))) for word in letters)
    height = max((int(match[1]) for match in re.finditer(filled % rb"[A-Z]+(\d{5,})", xml)), default=10_000)
    if width > limits.COLUMNS or width * height > limits.SHEET_CELLS:
        message = f"a sheet spans over {limits.COLUMNS} columns or {limits.SHEET_CELLS:,} cells"
        raise refusal(file, message, "Press Ctrl+End in each sheet to find the stray cell, and delete it.")


def _plain(data: bytes) -> Sheets:
    from python_calamine import CalamineWorkbook

    workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    return {
        name: [list(row) for row in workbook.get_sheet_by_name(name).to_python(skip_empty_area=False)]
        for name in workbook.sheet_names
    }


def _with_formats(data: bytes) -> Sheets:
    """Slower. Calamine gives 96.25% as 0.9625, 007 as 7, and #N/A as a blank."""
    from openpyxl import load_workbook

    sheets: Sheets = {}
    with warnings.catch_warnings(action="ignore"):
        values, formulas = (load_workbook(io.BytesIO(data), read_only=True, data_only=only) for only in (True, False))
        for sheet, written in zip(values.worksheets, formulas.worksheets, strict=True):
            for each in (sheet, written):
                each.reset_dimensions()
            sheets[sheet.title] = [
                [
                    _shown(c.value, c.number_format, f.data_type == "f" and c.data_type == "n")
                    for c, f in zip(*row, strict=True)
                ]
                for row in zip(sheet.iter_rows(), written.iter_rows(), strict=True)
            ]
    return sheets


def _shown(value: object, number_format: str | None, formula: bool) -> object:
    if value is None:
        return "#N/A" if formula else ""  # a formula that was never calculated is not a blank
    if isinstance(value, int | float) and not isinstance(value, bool):
        if "%" in re.sub(r'"[^"]*"|\\.', "", number_format or ""):
            return f"{Decimal(cell_text(value)) * 100:.12f}%"  # twelve places, so never a group of thousands
        if _PADDED_FORMAT.fullmatch(number_format or "") and isinstance(value, int):
            return str(value).zfill(len(number_format or ""))
    return value
