"""What the engineer adds to the report: the title block, text, pictures and a template."""

import unicodedata
from typing import Annotated, Literal

from pydantic import Field

from concio.project.schema.base import ITEMS, Name, Reader, Section, text_of, word
from concio.project.tree import Refusal, shown

Topic = Literal[
    "description", "history", "survey", "tests", "ground", "works", "model", "software", "acceptability", "conclusions"
]
MAX_TEXT = 100_000


def _text(value: object) -> str:
    """Text of any length, which keeps its lines."""
    text = value if isinstance(value, str) else text_of(value)
    if text is None:
        raise Refusal(f"expected text, found {shown(value)}", "Write | after the colon, and the text below, indented.")
    if len(text) > MAX_TEXT:
        raise Refusal(f"the text is longer than {MAX_TEXT} characters", "Shorten it, or attach it to the report.")
    if any(unicodedata.category(c) in ("Cc", "Cs") and c not in "\n\r\t" for c in text):
        raise Refusal("the text holds a control character", "In double quotes a backslash is special: use single ones.")
    return unicodedata.normalize("NFC", text).strip()


def _line(value: object) -> str:
    text = " ".join(_text(value).split())
    if len(text) > 500:
        raise Refusal("the text is longer than 500 characters", "Shorten it.")
    return text


Passage = Annotated[str, Reader(_text)]
Line = Annotated[str, Reader(_line)]
File = Annotated[str, Reader(_text)]
_BLANK = Reader(lambda value: {} if value is None or value == "" else value)


class Texts(Section):
    """The passages that only the engineer can write. A blank line starts a paragraph."""

    description: Passage | None = Field(None, description="The building, its use and its neighbours (C10.1).")
    history: Passage | None = Field(None, description="How it was built, altered and damaged (NTC 8.5.1).")
    survey: Passage | None = Field(None, description="The survey of geometry, details and cracks (NTC 8.5.2).")
    tests: Passage | None = Field(None, description="The tests, and why they give the knowledge level (NTC 8.5.3).")
    ground: Passage | None = Field(None, description="The ground and the foundations (C10.1, NTC 8.3).")
    works: Passage | None = Field(None, description="Why these works, and their materials (NTC 8.7.5).")
    model: Passage | None = Field(None, description="Remarks on the model. The report does not ask for them.")
    software: Passage | None = Field(None, description="Why the software suits this building (C10.2.1).")
    acceptability: Passage | None = Field(None, description="The reasoned judgement of the results (NTC 10.2.1).")
    conclusions: Passage | None = Field(None, description="Conclusions, and any limits on use (NTC 8.3).")


class Photo(Section):
    """A photograph or a drawing."""

    file: File = Field(description="A JPEG, PNG, TIFF, BMP, GIF or WebP file, from the project file's folder.")
    caption: Line = Field(description="What it shows.")
    after: Annotated[Topic, word(Topic)] = Field("description", description="The key of `text` that it follows.")


class Dossier(Section):
    """What the report takes from the engineer. None of it changes a result."""

    client: Line | None = Field(None, description="Who the report is for.")
    address: Line | None = Field(None, description="Where the building is.")
    engineer: Name | None = Field(None, description="Who signs the report.")
    registration: Line | None = Field(None, description="The engineer's professional register and number.")
    office: Line | None = Field(None, description="The engineer's office and its address.")
    job: Line | None = Field(None, description="The code of the job or of the document.")
    date: Line | None = Field(None, description="The date of issue, printed as it is written.")
    revision: Line | None = Field(None, description="The revision of the report.")
    logo: File | None = Field(None, description="A picture for the cover, from the project file's folder.")
    template: File | None = Field(None, description="A .docx or .dotx whose page and styles the DOCX takes.")
    references: Annotated[tuple[Line, ...], Reader(lambda v: [v] if v and isinstance(v, str) else v or ())] = Field(
        (), description="Further rules and documents that the work follows."
    )
    text: Annotated[Texts, _BLANK] = Field(default_factory=Texts, description="The engineer's own text.")
    photos: Annotated[tuple[Photo, ...], ITEMS] = Field((), description="Photographs and drawings.")


OptionalDossier = Annotated[Dossier, _BLANK]
