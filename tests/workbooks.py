"""Writes small invented workbooks in each format, with the marks that people leave in them."""

import io
import struct
import zipfile
from dataclasses import dataclass, field
from datetime import date, datetime
from xml.sax.saxutils import escape

import xlsxwriter
import xlwt

FORMATS = ("xlsx", "xls", "xlsb", "ods")
ERROR = "#N/A"


@dataclass(frozen=True)
class Styled:
    value: object
    code: str = "General"
    struck: bool = False


@dataclass
class Page:
    """Rows and columns count from 0. `rows` is a list, or a dictionary by row."""

    rows: object
    name: str = "Sheet1"
    hidden: bool = False
    hidden_rows: tuple = ()
    hidden_columns: tuple = ()
    merged: list = field(default_factory=list)  # top, left, bottom, right

    def lines(self):
        for n, row in self.rows.items() if isinstance(self.rows, dict) else enumerate(self.rows):
            yield n, [(k, _styled(cell)) for k, cell in enumerate(row) if cell != ""]


def struck(row):
    return [Styled(cell, struck=True) for cell in row]


def saved(suffix, *pages, from_1904=False):
    pages = [page if isinstance(page, Page) else Page(page) for page in pages]
    return {"xlsx": _xlsx, "xls": _xls, "xlsb": _xlsb, "ods": _ods}[suffix](pages, from_1904)


def edited(data, *changes):
    """A zipped workbook with (old, new) replaced in its parts."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    for old, new in changes:
        assert any(old in part for part in parts.values()), old
        parts = {name: part.replace(old, new) for name, part in parts.items()}
    return _zipped(parts)


def _styled(cell):
    cell = cell if isinstance(cell, Styled) else Styled(cell)
    return Styled(cell.value, "yyyy-mm-dd hh:mm:ss", cell.struck) if isinstance(cell.value, date) else cell


def _number(value, from_1904):
    if not isinstance(value, date):
        return value
    moment = value if isinstance(value, datetime) else datetime(value.year, value.month, value.day)
    return (moment - (datetime(1904, 1, 1) if from_1904 else datetime(1899, 12, 30))).total_seconds() / 86_400


def _zipped(parts):
    target = io.BytesIO()
    with zipfile.ZipFile(target, "w") as archive:
        for name, data in parts.items():
            archive.writestr(name, data)
    return target.getvalue()


def _xlsx(pages, from_1904):
    target = io.BytesIO()
    book = xlsxwriter.Workbook(target, {"in_memory": True, "date_1904": from_1904})
    for page in pages:
        sheet = book.add_worksheet(page.name)
        for merged in page.merged:
            sheet.merge_range(*merged, "")
        for n, cells in page.lines():
            for k, cell in cells:
                style = book.add_format({"num_format": cell.code, "font_strikeout": cell.struck})
                if cell.value == ERROR:
                    sheet.write_formula(n, k, "=NA()", style, ERROR)
                else:
                    sheet.write(n, k, _number(cell.value, from_1904), style)
        for n in page.hidden_rows:
            sheet.set_row(n, options={"hidden": True})
        for k in page.hidden_columns:
            sheet.set_column(k, k, options={"hidden": True})
        sheet.hide() if page.hidden else sheet.activate()
    book.close()
    return target.getvalue()


def _xls(pages, from_1904):
    book, target = xlwt.Workbook(), io.BytesIO()
    book.dates_1904 = from_1904
    for page in pages:
        sheet = book.add_sheet(page.name, cell_overwrite_ok=True)
        sheet.visibility = int(page.hidden)
        for top, left, bottom, right in page.merged:
            sheet.merge(top, bottom, left, right)
        for n, cells in page.lines():
            for k, cell in cells:
                style = xlwt.easyxf("font: struck_out on" if cell.struck else "", cell.code)
                if cell.value == ERROR:
                    sheet.row(n).set_cell_error(k, 42)
                elif str(cell.value).startswith("="):
                    sheet.write(n, k, xlwt.Formula(cell.value[1:]))
                else:
                    sheet.write(n, k, _number(cell.value, from_1904), style)
        for line in [*map(sheet.row, page.hidden_rows), *map(sheet.col, page.hidden_columns)]:
            line.hidden = True
    book.save(target)
    return target.getvalue()


def _styles(pages):
    found = ((cell.code, cell.struck) for page in pages for _, cells in page.lines() for _, cell in cells)
    return list(dict.fromkeys([("General", False), *found]))


def _record(kind, layout="", *values, then=b""):
    body = struct.pack(f"<{layout}", *values) + then
    return b"".join(bytes([n] if n < 128 else [n % 128 + 128, n // 128]) for n in (kind, len(body))) + body


def _wide(text):
    return struct.pack("<I", len(text)) + text.encode("utf-16-le")


def _links(*links):
    kinds = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    inner = "".join(
        f'<Relationship Id="r{n}" Type="{kinds}/{kind}" Target="{to}"/>' for n, (kind, to) in enumerate(links)
    )
    return (
        f'<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">{inner}</Relationships>'
    )


def _xlsb_cell(column, style, value, texts):
    if value == ERROR:
        return _record(3, "IIB", column, style, 42)
    if str(value).startswith("="):
        return _record(9, "IIdHIBHI", column, style, 0, 0, 3, 0x1E, 1, 0)
    if isinstance(value, str):
        texts.append(value)
        return _record(7, "III", column, style, len(texts) - 1)
    if isinstance(value, int) and abs(value) < 2**29:
        return _record(2, "IIi", column, style, value * 4 + 2)
    return _record(5, "IId", column, style, value)


def _xlsb(pages, from_1904):
    styles, texts, parts = _styles(pages), [], {}
    for number, page in enumerate(pages):
        data = _record(129) + _record(148, "4I", 0, 0, 0, 0) + _record(390)
        data += (
            b"".join(_record(60, "4IH", k, k, 2000, 0, 1) for k in page.hidden_columns) + _record(391) + _record(145)
        )
        for n, cells in page.lines():
            data += _record(0, "IIHBBBI", n, 0, 300, 0, 0x10 if n in page.hidden_rows else 0, 0, 0)
            for k, cell in cells:
                data += _xlsb_cell(k, styles.index((cell.code, cell.struck)), _number(cell.value, from_1904), texts)
        merged = b"".join(_record(176, "4I", top, bottom, left, right) for top, left, bottom, right in page.merged)
        data += _record(146) + _record(177, "I", len(page.merged)) + merged + _record(178) + _record(130)
        parts[f"xl/worksheets/sheet{number}.bin"] = data
    entries = (_record(156, "II", p.hidden, n + 1, then=_wide(f"r{n}") + _wide(p.name)) for n, p in enumerate(pages))
    book = _record(131) + _record(153, "III", from_1904, 0, 0) + _record(143) + b"".join(entries) + _record(144)
    codes = (_record(44, "H", 164 + n, then=_wide(code)) for n, (code, _) in enumerate(styles))
    fonts = (_record(43, "HHH15x", 220, flags, 400, then=_wide("Arial")) for flags in (0, 8))
    entries = (_record(47, "HHH8xH", 0, 164 + n, struck, 3) for n, (_, struck) in enumerate(styles))
    style_part = [_record(278), _record(615, "I", len(styles)), *codes, _record(616), _record(611, "I", 2), *fonts]
    style_part += [_record(612), _record(626, "I", 1), _record(47, "H14x", 0xFFFF), _record(627)]
    style_part += [_record(617, "I", len(styles)), *entries, _record(618), _record(279)]
    shared = [_record(159, "II", len(texts), len(texts)), *(_record(19, "B", 0, then=_wide(text)) for text in texts)]
    links = [("worksheet", name[3:]) for name in parts] + [
        (kind, f"{kind}.bin") for kind in ("styles", "sharedStrings")
    ]
    types = (
        '<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types"><Default Extension="bin" '
        'ContentType="application/vnd.ms-excel.sheet.binary.macroEnabled.main"/></Types>'
    )
    return _zipped(
        parts
        | {"[Content_Types].xml": types, "_rels/.rels": _links(("officeDocument", "xl/workbook.bin"))}
        | {"xl/workbook.bin": book + _record(157, "IIIdIH", 0, 1, 100, 0.001, 1, 1) + _record(132)}
        | {"xl/_rels/workbook.bin.rels": _links(*links), "xl/styles.bin": b"".join(style_part)}
        | {"xl/sharedStrings.bin": b"".join(shared) + _record(160)}
    )


_ODS_NUMBERS = {
    "000": '<number:number number:decimal-places="0" number:min-integer-digits="3"/>',
    "#,##0,": '<number:number number:min-integer-digits="1" number:display-factor="1000"/>',
    '0.0"%"': '<number:number number:decimal-places="1" number:min-integer-digits="1"/><number:text>%</number:text>',
}


def _ods_cell(cell, style, spans):
    value, kind = cell.value, "percentage" if cell.code.endswith("0%") else "float"
    start = f'<table:table-cell table:style-name="c{style}" {spans}'
    if isinstance(value, date):
        return f'{start} office:value-type="date" office:date-value="{value.isoformat()}"/>'
    if str(value).startswith("="):
        return f'{start} table:formula="of:{value}"/>'
    if isinstance(value, str):
        return f'{start} office:value-type="string"><text:p>{escape(value)}</text:p></table:table-cell>'
    return f'{start} office:value-type="{kind}" office:value="{value}"/>'


def _ods(pages, from_1904):
    styles, gone = _styles(pages), 'table:visibility="collapse"'
    xml = '<office:automatic-styles><style:style style:name="hidden" style:family="table">'
    xml += '<style:table-properties table:display="false"/></style:style>'
    for n, (code, is_struck) in enumerate(styles):
        xml += f'<number:number-style style:name="n{n}">{_ODS_NUMBERS.get(code, "")}</number:number-style>'
        xml += f'<style:style style:name="c{n}" style:family="table-cell" style:data-style-name="n{n}">'
        xml += (
            f'<style:text-properties style:text-line-through-style="{"solid" if is_struck else "none"}"/></style:style>'
        )
    xml += "</office:automatic-styles><office:body><office:spreadsheet><table:calculation-settings>"
    xml += f'<table:null-date table:date-value="{"1904-01-01" if from_1904 else "1899-12-30"}"/>'
    xml += "</table:calculation-settings>"
    for page in pages:
        xml += f'<table:table table:name="{page.name}" table:style-name="{"hidden" if page.hidden else ""}">'
        xml += "".join(f"<table:table-column {gone if k in page.hidden_columns else ''}/>" for k in range(20))
        spans = {
            (top, left): f'table:number-rows-spanned="{bottom - top + 1}" '
            f'table:number-columns-spanned="{right - left + 1}"'
            for top, left, bottom, right in page.merged
        }
        row = 0
        for n, cells in page.lines():
            xml += f'<table:table-row table:number-rows-repeated="{n - row}"/>' if n > row else ""
            xml += f"<table:table-row {gone if n in page.hidden_rows else ''}>"
            row, column = n + 1, 0
            for k, cell in cells:
                xml += f'<table:table-cell table:number-columns-repeated="{k - column}"/>' if k > column else ""
                xml += _ods_cell(cell, styles.index((cell.code, cell.struck)), spans.get((n, k), ""))
                column = k + 1
            xml += "</table:table-row>"
        xml += "</table:table>"
    names = {name: name for name in ("office", "table", "text", "style")} | {"number": "datastyle"}
    spaces = " ".join(f'xmlns:{key}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for key, name in names.items())
    content = f"<office:document-content {spaces}>{xml}</office:spreadsheet></office:body></office:document-content>"
    return _zipped({"mimetype": "application/vnd.oasis.opendocument.spreadsheet", "content.xml": content})
