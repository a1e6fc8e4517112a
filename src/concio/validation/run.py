"""Lists the cases, and runs them."""

import os
import platform
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from datetime import datetime
from functools import partial
from importlib.metadata import version
from importlib.resources import files

from concio.validation import clauses, collapse, elastic, published, sections, worked
from concio.validation.files import comparisons
from concio.validation.records import Comparison, Outcome, Validation
from concio.version import VERSION
from concio.wording import Language, say

TOPICS = (
    "site",
    "elastic",
    "collapse",
    "frames",
    "masonry",
    "curves",
    "mechanisms",
    "arches",
    "concrete",
    "retrofits",
    "design",
)
"""In the order of the dossier's chapters."""
_FUNCTIONS: dict[str, tuple[Callable[[], Iterable[Comparison]], ...]] = {
    "elastic": (*published.CASES, *elastic.CASES),
    "collapse": collapse.CASES,
    "concrete": sections.CASES,
    "retrofits": clauses.CASES,
    "design": worked.CASES,
}
_LIBRARIES = ("numpy", "scipy", "numba", "shapely")


@dataclass(frozen=True)
class Case:
    name: str
    topic: str
    compute: Callable[[], Iterable[Comparison]]
    file: str | None = None
    text: str = ""


def cases() -> Iterator[Case]:
    for topic in TOPICS:
        folder = files("concio.validation") / "cases" / topic
        for path in sorted(folder.iterdir(), key=lambda path: path.name) if folder.is_dir() else ():
            if path.name.endswith(".yaml"):
                name, text = path.name.removesuffix(".yaml").replace("-", "_"), path.read_text(encoding="utf-8")
                yield Case(name, topic, partial(comparisons, text, path.name), path.name, text)
        for function in _FUNCTIONS.get(topic, ()):
            yield Case(function.__name__, topic, function)


def outcome(case: Case, lang: Language) -> Outcome:
    """A case fails if it raises anything, or compares nothing. The other cases still run."""
    found: list[Comparison] = []
    error = None
    try:
        found.extend(case.compute())
    except Exception as raised:
        error = f"{type(raised).__name__}: {raised}"
    return Outcome(
        name=case.name,
        topic=case.topic,
        title=say(f"validation.{case.name}", lang),
        problem=say(f"validation.{case.name}_problem", lang),
        source=say(f"validation.{case.name}_source", lang),
        file=case.file,
        comparisons=tuple(found),
        error=error,
        passed=error is None and bool(found) and all(each.passed for each in found),
    )


def validate(lang: Language, progress: Callable[[Outcome], None] = lambda _: None) -> Validation:
    """Run every case. `progress` gets each outcome as it comes."""
    outcomes = []
    for case in cases():
        outcomes.append(outcome(case, lang))
        progress(outcomes[-1])
    machine = {
        "system": platform.platform(),
        "processor": f"{platform.machine()} × {os.cpu_count() or 1}",
        "python": platform.python_version(),
        "libraries": ", ".join(f"{name} {version(name)}" for name in _LIBRARIES),
    }
    return Validation(
        version=VERSION,
        date=datetime.now().astimezone().isoformat(timespec="seconds"),
        machine=machine,
        cases=tuple(outcomes),
        passed=all(each.passed for each in outcomes),
    )
