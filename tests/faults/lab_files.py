"""Files as laboratories write them. All here are synthetic; time curves are Terzaghi's, with c_v = 1 m2/yr."""

import math
import zipfile
from pathlib import Path
from xml.sax.saxutils import escape, quoteattr

from conftest import FILES

YEAR = 365.25 * 86400
HEIGHT = ("--height", "20 mm")
CRS = ("--height", "25mm", "--diameter", "63.5mm", "--void-ratio", "2.5")
MINUTES = [0, 0.1, 0.25, 0.5, 1, 2, 4, 8, 15, 30, 60, 120, 240, 480, 1440]


def degree(minutes):
    factor = minutes * 60 / YEAR / 0.01**2
    roots = [math.pi * (m + 0.5) for m in range(200)]
    return round(1 - sum(2 / root**2 * math.exp(-root**2 * factor) for root in roots), 4) if minutes else 0


STEP = [(minutes, degree(minutes)) for minutes in MINUTES]
CURVE = [(10, 2), (20, 1.98), (40, 1.96), (80, 1.85), (160, 1.6), (320, 1.35), (80, 1.4)]


def text_of(rows, separator=","):
    return "".join(separator.join("" if cell is None else str(cell) for cell in row) + "\n" for row in rows)


def workbook(sheets, style=0, merges=(), from_1904=False):
    """`style` is the format of column A, as its number or its code."""
    def cell(row, column, value):
        place = f'r="{chr(65 + column)}{row}"'
        if isinstance(value, str):
            return f'<c {place} t="inlineStr"><is><t>{escape(value)}</t></is></c>'
        return "" if value is None else f'<c {place} s="{int(column == 0)}"><v>{value!r}</v></c>'

    own = isinstance(style, str)
    code = f'<numFmts><numFmt numFmtId="164" formatCode={quoteattr(style)}/></numFmts>' if own else ""
    with zipfile.ZipFile("book.xlsx", "w") as book:
        entries = "".join(f'<sheet name="{name}" r:id="r{i}"/>' for i, name in enumerate(sheets))
        book.writestr("xl/workbook.xml", f'<w><workbookPr date1904="{int(from_1904)}"/><sheets>{entries}</sheets></w>')
        links = "".join(f'<Relationship Id="r{i}" Target="{i}.xml"/>' for i in range(len(sheets)))
        book.writestr("xl/_rels/workbook.xml.rels", f"<r>{links}</r>")
        book.writestr("xl/styles.xml", f'<s>{code}<cellXfs><xf/><xf numFmtId="{164 if own else style}"/></cellXfs></s>')
        for i, rows in enumerate(sheets.values()):
            cells = "".join(f'<row r="{r}">{"".join(cell(r, c, v) for c, v in enumerate(row))}</row>'
                            for r, row in enumerate(rows, 1))
            merged = "".join(f'<mergeCell ref="{merge}"/>' for merge in merges)
            book.writestr(f"xl/{i}.xml", f"<w><sheetData>{cells}</sheetData><mergeCells>{merged}</mergeCells></w>")
    return Path("book.xlsx")


def written(content, encoding="utf-8"):
    Path("data.txt").write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
    return Path("data.txt")


def cv(test, step=0):
    return test["steps"][step]["cv_m2_per_s"]["root_time"] * YEAR


def of_steps(test, key):
    return [step[key] for step in test["steps"]]


def says(test, words):
    return any(words in line for line in test["assumptions"])


def sample(name):
    return (FILES / name).read_text()
