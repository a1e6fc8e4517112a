"""The rows of a batch as CSV, XLSX and GeoJSON. All three have the same columns, named alike in every language."""

import csv
import json
from collections.abc import Sequence
from io import BytesIO, StringIO

from openpyxl import Workbook
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter

from concio.report.layout import printable
from concio.results.base import LIMIT_STATES
from concio.results.study import Building
from concio.wording import Language, number

Value = str | float | int | bool | None
COLUMNS = (
    "rank", "name", "file", "status", "zeta_SLV", "bound", "behaviour", "governing", "risk_class", "static_passed",
    "not_checked", "warnings", "zeta_SLO", "zeta_SLD", "zeta_SLC", "zeta_at_most", "PGA_capacity", "PGA_demand",
    "TR_capacity", "use_class", "lat", "lon", "message", "sha256",
)  # fmt: skip
_DECIMALS = {"lat": 6, "lon": 6, "TR_capacity": 0}
_FORMULA = ("=", "+", "-", "@", "\t", "\r")
_TRUTH: dict[Language, tuple[str, str]] = {"it": ("FALSO", "VERO"), "en": ("FALSE", "TRUE")}


def row(building: Building, lang: Language) -> dict[str, Value]:
    values = dict(building) | {f"zeta_{limit}": building.zeta.get(limit) for limit in LIMIT_STATES}
    values["not_checked"] = ", ".join(building.not_checked) or None
    values["message"] = building.reason(lang) or None
    return {column: values[column] for column in COLUMNS}


def _written(column: str, value: Value, lang: Language) -> str:
    if isinstance(value, str):
        text = printable(value)
        return f"'{text}" if text.startswith(_FORMULA) or text.lstrip().startswith(_FORMULA) else text
    if isinstance(value, bool):
        return _TRUTH[lang][value]
    if isinstance(value, float):
        return number(value, f".{_DECIMALS.get(column, 4)}f", lang)
    return "" if value is None else str(value)


def as_csv(buildings: Sequence[Building], lang: Language) -> bytes:
    """As Excel expects in that language: in Italian, semicolons and decimal commas. The mark tells it of UTF-8."""
    text = StringIO()
    writer = csv.writer(text, delimiter=";" if lang == "it" else ",")
    writer.writerow(COLUMNS)
    writer.writerows([_written(*entry, lang) for entry in row(building, lang).items()] for building in buildings)
    return text.getvalue().encode("utf-8-sig")


def as_xlsx(buildings: Sequence[Building], lang: Language) -> bytes:
    book = Workbook()
    sheet = book.worksheets[0]
    sheet.title, sheet.freeze_panes = "Concio", "C2"
    for n, column in enumerate(COLUMNS, 1):
        sheet.cell(1, n, column).font = Font(bold=True)
        wide = column in ("name", "file", "governing", "message")
        sheet.column_dimensions[get_column_letter(n)].width = 36 if wide else max(len(column) + 4, 12)
    for r, building in enumerate(buildings, 2):
        for n, (column, value) in enumerate(row(building, lang).items(), 1):
            cell = sheet.cell(r, n, printable(value) if isinstance(value, str) else value)
            if isinstance(value, str):
                # Text that looks like a formula or an error stays text, also when the cell is edited.
                cell.data_type = "s"
                if value.startswith((*_FORMULA, "#")):
                    cell.quotePrefix = True
            elif isinstance(value, float):
                cell.number_format = f"0.{'0' * _DECIMALS.get(column, 3)}".rstrip(".")
    sheet.auto_filter.ref = sheet.dimensions
    saved = BytesIO()
    book.save(saved)
    return saved.getvalue()


def as_geojson(buildings: Sequence[Building], lang: Language) -> bytes:
    """RFC 7946. A building with no coordinates is a feature with no geometry."""
    features = [
        {
            "type": "Feature",
            "geometry": None if each.lat is None else {"type": "Point", "coordinates": [each.lon, each.lat]},
            "properties": row(each, lang),
        }
        for each in buildings
    ]
    return json.dumps({"type": "FeatureCollection", "features": features}, ensure_ascii=False).encode("utf-8")
