"""A folder of projects, each assessed as it stands. Every result is kept as soon as it comes."""

import hashlib
import os
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path, PurePosixPath
from typing import Any

from pydantic import ValidationError

from concio.assessment.findings import Progress
from concio.assessment.run import assess
from concio.codes.datum import wgs84_to_ed50
from concio.errors import InputError, Problem
from concio.project import Project, loads
from concio.project.encoding import decode
from concio.project.limits import MAX_BYTES
from concio.project.tree import Refusal
from concio.results import Results
from concio.results.base import Note
from concio.results.study import Building
from concio.studies.document import unheard
from concio.studies.trial import why_unfinished
from concio.studies.workers import Lost, Workers
from concio.version import VERSION

_ORDER = ("assessed", "incomplete", "no_index", "crashed", "refused")
_PROBLEMS = 3
"""How many of a file's errors its row shows."""


def project_files(folder: Path) -> list[Path]:
    """The YAML files at any depth, but for hidden ones and the entries that `concio optimise` wrote."""

    def refuse(error: OSError) -> None:
        raise error

    found = []
    for root, folders, names in os.walk(folder, onerror=refuse):
        folders[:] = [name for name in folders if not name.startswith(".")]
        ours = "retrofit.yaml" if "optimisation.json" in names else None
        found += [
            Path(root, name)
            for name in names
            if name.lower().endswith((".yaml", ".yml")) and not name.startswith((".", "~$")) and name != ours
        ]
    return sorted(found, key=Path.as_posix)


def _wgs84(project: Project) -> dict[str, float]:
    site = project.site
    if site is None or site.lat is None or site.lon is None:
        return {}
    # The shift between the two datums barely changes over its own length.
    lat, lon = wgs84_to_ed50(site.lat, site.lon) if site.datum == "ED50" else (site.lat, site.lon)
    return {"lat": round(2 * site.lat - lat, 7), "lon": round(2 * site.lon - lon, 7)}


def _summary(results: Results) -> dict[str, Any]:
    state = next(iter(results.states.values()), None)
    if state is None:
        return {"status": "no_index"}
    check, verdict = state.governing.get("SLV"), state.verdict
    found: dict[str, Any] = {"warnings": sum(note.kind == "warning" for note in (*results.notes, *state.notes))}
    if verdict:
        risk = verdict.risk.risk_class if verdict.risk else None
        found |= {"risk_class": risk, "static_passed": verdict.static_passed, "not_checked": verdict.not_checked}
    if not state.complete:
        why = why_unfinished([state])
        return found | {"status": "incomplete", "zeta_at_most": check and check.zeta, "reasons": (why,)}
    if check is None:
        return found | {"status": "no_index"}
    found |= {"PGA_capacity": check.PGA, "TR_capacity": check.TR, "bound": check.bound, "zeta": state.zeta}
    return found | {"status": "assessed", "behaviour": check.behaviour, "governing": check.name}


def _why(key: str, **values: int | str) -> Note:
    return Note.of("warning", f"studies.why_{key}", **values)


def _refused(*reasons: Note) -> Building:
    return Building(status="refused", reasons=reasons)


def _problem(problem: Problem) -> Note:
    """The errors of a project file are worded in English alone."""
    detail = str(replace(problem, file="", line=None)).replace("\n    ", ". ")
    return _why("file", detail=detail) if problem.line is None else _why("line", line=problem.line, detail=detail)


def assess_file(raw: bytes) -> Building:
    """The row of a file. It depends on the bytes alone, not on the file's name."""
    try:
        project = loads(decode(raw)[0], "")
        results = assess(project.model_copy(update={"retrofits": {}}))
    except Refusal as refusal:
        return _refused(_why("file", detail=f"{refusal.cause}. {refusal.fix}"))
    except InputError as error:
        more = len(error.problems) - _PROBLEMS
        return _refused(*map(_problem, error.problems[:_PROBLEMS]), *[_why("more", count=more)] * (more > 0))
    return Building(
        name=None if project.name == Project.model_fields["name"].default else project.name,
        use_class=project.use_class,
        PGA_demand=results.site.SLV.PGA if results.site else None,
        **_wgs84(project),
        **_summary(results),
    )


@cache
def fingerprint(package: Path = Path(__file__).parents[1]) -> str:
    """Of Concio's code, wording and data. An installation from source changes without its version changing."""
    digest = hashlib.sha256()
    for path in sorted(each for each in package.rglob("*") if each.suffix in (".py", ".toml", ".npz")):
        digest.update(hashlib.sha256(path.read_bytes()).digest())
    return digest.hexdigest()[:8]


@dataclass(frozen=True)
class Store:
    """One small file for each result, named by the SHA-256 of the project, in a folder for this very Concio."""

    root: Path

    def _path(self, digest: str) -> Path:
        return self.root / f"{VERSION}-{fingerprint()}" / f"{digest}.json"

    def get(self, digest: str) -> Building | None:
        with suppress(OSError, ValidationError):
            return Building.model_validate_json(self._path(digest).read_bytes())
        return None

    def put(self, digest: str, building: Building) -> None:
        """Whole or not at all."""
        path = self._path(digest)
        path.parent.mkdir(parents=True, exist_ok=True)
        temporary = path.with_suffix(f".{os.getpid()}.tmp")
        with temporary.open("wb") as file:
            file.write(building.model_dump_json().encode("utf-8"))
            file.flush()
            os.fsync(file.fileno())
        temporary.replace(path)


@dataclass(frozen=True)
class Portfolio:
    buildings: tuple[Building, ...]
    """From the least ζE at SLV; then those that have none."""
    reused: int
    """How many files had their result from an earlier run."""


def _read(path: Path) -> bytes | Building:
    try:
        if not path.is_file():
            return _refused(_why("no_file"))
        with path.open("rb") as stream:
            raw = stream.read(MAX_BYTES + 1)
    except OSError as error:
        return _refused(_why("unreadable", detail=str(error.strerror or error)))
    return _refused(_why("large", size=MAX_BYTES // 10**6)) if len(raw) > MAX_BYTES else raw


def _ranked(buildings: Sequence[Building]) -> Iterator[Building]:
    def order(each: Building) -> tuple[int, float, str]:
        return _ORDER.index(each.status), each.zeta.get("SLV") or each.zeta_at_most or 0.0, each.file

    for rank, each in enumerate(sorted(buildings, key=order), 1):
        yield each.model_copy(update={"rank": rank}) if each.status == "assessed" else each


def batch(
    folder: Path, paths: Sequence[Path], store: Store, workers: Workers, progress: Progress = unheard
) -> Portfolio:
    """Assess the files `paths` of `folder`. A result that came from a crash is not kept, and so is tried again."""
    rows: list[Building] = []
    digests: dict[str, str] = {}
    known: dict[str, Building] = {}
    waiting: dict[str, bytes] = {}
    for path in paths:
        name = os.fsencode(path.relative_to(folder).as_posix()).decode("utf-8", "backslashreplace")
        if isinstance(raw := _read(path), Building):
            rows.append(raw.model_copy(update={"file": name}))
            continue
        digests[name] = digest = hashlib.sha256(raw).hexdigest()
        if kept := store.get(digest):
            known[digest] = kept
        else:
            waiting[digest] = raw
    reused, order = sum(digest in known for digest in digests.values()), list(waiting)
    progress("files", 0, len(order))
    for done, (index, answer) in enumerate(workers.each(assess_file, list(waiting.values())), 1):
        if isinstance(answer, Lost):
            answer = Building(status="crashed", reasons=(answer.why,))
        else:
            store.put(order[index], answer)
        known[order[index]] = answer
        progress("files", done, len(order))
    for name, digest in digests.items():
        title = known[digest].name or PurePosixPath(name).stem
        rows.append(known[digest].model_copy(update={"file": name, "sha256": digest, "name": title}))
    return Portfolio(tuple(_ranked(rows)), reused)
