"""The smallest xlsx and ods files that spreadsheets accept, built for the tests."""

import zipfile
from datetime import date
from io import BytesIO
from xml.sax.saxutils import escape

_MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'
_RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_PACKAGE = 'xmlns="http://schemas.openxmlformats.org/package/2006/relationships"'


def zipped(members):
    buffer = BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in members.items():
            archive.writestr(name, text)
    return buffer.getvalue()


def _xlsx_cell(address, value):
    if isinstance(value, bool):
        return f'<c r="{address}" t="b"><v>{value:d}</v></c>'
    if isinstance(value, date):
        return f'<c r="{address}" s="1"><v>{(value - date(1899, 12, 30)).days}</v></c>'
    if not isinstance(value, str):
        return f'<c r="{address}"><v>{value}</v></c>'
    if value.startswith("#"):
        return f'<c r="{address}" t="e"><v>{value}</v></c>'
    return f'<c r="{address}" t="inlineStr"><is><t>{escape(value)}</t></is></c>'


def _xlsx_rows(rows):
    return "".join(
        f'<row r="{n}">'
        + "".join(_xlsx_cell(f"{chr(65 + c)}{n}", value) for c, value in enumerate(row) if value is not None)
        + "</row>"
        for n, row in enumerate(rows, 1)
    )


def xlsx(merged=(), **sheets):
    """Each sheet is a list of rows, or the XML of its rows."""
    numbered = list(enumerate(sheets, 1))
    tabs = "".join(f'<sheet name="{name}" sheetId="{n}" r:id="r{n}"/>' for n, name in numbered)
    links = "".join(
        f'<Relationship Id="r{n}" Type="{_RELATIONS}/worksheet" Target="worksheets/sheet{n}.xml"/>'
        for n, _ in numbered
    )
    book = f'<Relationship Id="r" Type="{_RELATIONS}/officeDocument" Target="xl/workbook.xml"/>'
    members = {
        "_rels/.rels": f"<Relationships {_PACKAGE}>{book}</Relationships>",
        "xl/workbook.xml": f'<workbook {_MAIN} xmlns:r="{_RELATIONS}"><sheets>{tabs}</sheets></workbook>',
        "xl/_rels/workbook.xml.rels": f"<Relationships {_PACKAGE}>{links}</Relationships>",
        "xl/styles.xml": f'<styleSheet {_MAIN}><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs>'
        "</styleSheet>",
    }
    for n, name in numbered:
        data = sheets[name] if isinstance(sheets[name], str) else _xlsx_rows(sheets[name])
        merges = "".join(f'<mergeCell ref="{cells}"/>' for cells in merged)
        members[f"xl/worksheets/sheet{n}.xml"] = (
            f"<worksheet {_MAIN}><sheetData>{data}</sheetData><mergeCells>{merges}</mergeCells></worksheet>"
        )
    return zipped(members)


def _ods_cell(value, repeat):
    opening = f'<table:table-cell table:number-columns-repeated="{repeat}" office:value-type='
    if isinstance(value, str):
        return f'{opening}"string"><text:p>{escape(value)}</text:p></table:table-cell>'
    return f'{opening}"float" office:value="{value}"/>'


def ods(rows, repeat_rows=1, repeat_cells=1):
    body = "".join(
        f'<table:table-row table:number-rows-repeated="{repeat_rows}">'
        f"{''.join(_ods_cell(value, repeat_cells) for value in row)}</table:table-row>"
        for row in rows
    )
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    content = (
        f"<office:document-content {spaces}><office:body><office:spreadsheet>"
        f'<table:table table:name="Data">{body}</table:table>'
        "</office:spreadsheet></office:body></office:document-content>"
    )
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    return zipped({"mimetype": kind, "META-INF/manifest.xml": "<manifest/>", "content.xml": content})
