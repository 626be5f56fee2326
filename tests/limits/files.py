"""Files at and past the limits. Those that unpack hugely are made without holding them unpacked."""

import gzip
import io
import struct
import zipfile

import numpy as np
from PIL import Image

from common.engine.limits import MB

_MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
_OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_PACKAGE = "http://schemas.openxmlformats.org/package/2006"
_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml"


def repeated(piece, size):
    """Blocks that hold `piece` as often as it takes to reach `size` bytes."""
    whole, rest = divmod(-(-size // len(piece)), a_block := max(1, MB // len(piece)))
    return [piece * a_block] * whole + [piece * rest]


def gzipped(piece, megabytes):
    return gzip.compress(piece * (MB // len(piece))) * megabytes


def zipped(members, method=zipfile.ZIP_DEFLATED):
    """Each member is a list of blocks."""
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", method, compresslevel=1) as archive:
        for name, blocks in members.items():
            with archive.open(name, "w") as member:
                member.writelines(blocks)
    return packed.getvalue()


def stating_size(packed, name, size):
    """The zip file with another unpacked size for `name` in its directory."""
    place = packed.rindex(name.encode()) - 22
    return packed[:place] + struct.pack("<I", size) + packed[place + 4 :]


def row(*cells):
    written = (
        f'<c t="inlineStr"><is><t>{cell}</t></is></c>'
        if isinstance(cell, str)
        else f"<c><v>{cell}</v></c>"
        for cell in cells
    )
    return f"<row>{''.join(written)}</row>".encode()


def workbook(rows, strings=(), styles=(), sheets=1):
    """An .xlsx file from blocks of XML, after ECMA-376. Its sheets are all the same part."""

    def part(outer, blocks, inner=""):
        start, end = (f"<{inner}>", f"</{inner}>") if inner else ("", "")
        size = '<dimension ref="A1"/>' if outer == "worksheet" else ""
        opening = f'<{outer} xmlns="{_MAIN}" xmlns:r="{_OFFICE}">{size}{start}'
        return [opening.encode(), *blocks, f"{end}</{outer}>".encode()]

    types = (
        f'<Types xmlns="{_PACKAGE}/content-types">'
        f'<Override PartName="/xl/workbook.xml" ContentType="{_TYPE}.sheet.main+xml"/>'
        f'<Override PartName="/xl/sharedStrings.xml" ContentType="{_TYPE}.sharedStrings+xml"/>'
        "</Types>"
    )
    links = (
        f'<Relationships xmlns="{_PACKAGE}/relationships">'
        f'<Relationship Id="a" Type="{_OFFICE}/worksheet" Target="worksheets/sheet1.xml"/>'
        "</Relationships>"
    )
    named = [f'<sheet name="S{n}" sheetId="{n + 1}" r:id="a"/>'.encode() for n in range(sheets)]
    return zipped(
        {
            "[Content_Types].xml": [types.encode()],
            "xl/_rels/workbook.xml.rels": [links.encode()],
            "xl/workbook.xml": part("workbook", named, "sheets"),
            "xl/sharedStrings.xml": part("sst", strings),
            "xl/worksheets/sheet1.xml": part("worksheet", rows, "sheetData"),
            **({"xl/styles.xml": part("styleSheet", styles, "cellXfs")} if styles else {}),
        }
    )


def picture(width, height):
    packed = io.BytesIO()
    Image.new("1", (width, height)).save(packed, "PNG")
    return packed.getvalue()


def wind(rows, speeds=1, digits=1):
    """A reading a minute, from anemometers one metre apart."""
    headings = ",".join(f"wind speed {10 + height} m (m/s)" for height in range(speeds))
    draw = np.random.default_rng(1)
    ends = [
        "".join(f",{speed:.{digits}f}" for speed in draw.uniform(1, 9, speeds)) for _ in range(997)
    ]
    blocks = [f"time,{headings}\n".encode()]
    for start in range(0, rows, 100_000):
        minutes = np.arange(start, min(rows, start + 100_000))
        stamps = (np.datetime64("2010-01-01T00:00") + minutes).astype(str).tolist()
        blocks.append("".join(f"{t}{ends[n % 997]}\n" for n, t in enumerate(stamps)).encode())
    return b"".join(blocks)


def open_document(rows, columns=1, text="a", sheets=1):
    """An .ods file, after OpenDocument 1.2, in which one cell is repeated."""
    sheet = (
        f'<table:table table:name="S{{}}"><table:table-row table:number-rows-repeated="{rows}">'
        f'<table:table-cell table:number-columns-repeated="{columns}" office:value-type="string">'
        f"<text:p>{text}</text:p></table:table-cell></table:table-row></table:table>"
    )
    return zipped(
        {
            "mimetype": [b"application/vnd.oasis.opendocument.spreadsheet"],
            "META-INF/manifest.xml": [b"<manifest:manifest/>"],
            "content.xml": [sheet.format(number).encode() for number in range(sheets)],
        }
    )
