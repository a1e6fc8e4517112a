"""The formats of the report. Each loads its library only when it is asked for."""

from typing import TYPE_CHECKING, Final

if TYPE_CHECKING:
    from concio.report.document import Document

FILES: Final = {"html": "report.html", "pdf": "report.pdf", "docx": "report.docx", "xlsx": "report.xlsx"}
"""By format, the name of its file."""


def render(document: "Document", kind: str, template: bytes | None = None) -> bytes:
    """`template` is the office's Word file, which only DOCX takes."""
    if kind == "pdf":
        from concio.report import pdf

        return pdf.render(document)
    if kind == "docx":
        from concio.report import docx

        return docx.render(document, template)
    if kind == "xlsx":
        from concio.report import xlsx

        return xlsx.render(document)
    from concio.report import html

    return html.render(document).encode("utf-8")
