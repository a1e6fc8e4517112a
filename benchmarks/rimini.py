"""The figures of docs/validation/rimini.md. It fails if the example takes more than 60 s or 1 GB, report included."""

import json
import os
import sys
import tempfile
from pathlib import Path

import numpy as np
from processes import CONCIO, measure

import concio
from concio.assessment.concrete.frame import Frame
from concio.assessment.concrete.secondary import checker, respond
from concio.assessment.job import Job
from concio.assessment.site import seismicity
from concio.assessment.states import jobs
from concio.project import Project

RIMINI = Path(__file__).parents[1] / "examples" / "rimini.yaml"
SECONDS, MEGABYTES = 60, 1000
GROUPS = {"main beams": ("outer", "inner"), "edge beams": ("edge",), "columns": ("column",)}


def as_designed(project: Project) -> Project:
    """The thesis checks the old members with design strengths."""
    materials = {name: each.model_copy(update={"new": True}) for name, each in project.materials.items()}
    return project.model_copy(update={"materials": materials})


def scaled_indices(job: Job) -> dict[str, float]:
    """The index of the thesis: the factor on the spectrum of SLV at which a group first fails in bending."""
    assert job.dynamics is not None
    assert job.seismicity is not None
    frame = Frame(job.dynamics.structure)
    linear, found = checker(frame, respond(job.dynamics, "spectrum", job.seismicity), job.seismicity), {}
    for group, sections in GROUPS.items():
        rows = np.isin([member.section for member in frame.members], sections)
        low, high = 0.0, 4.0
        while high - low > 2e-4:
            middle = (low + high) / 2
            holds = linear.ductile_used(linear.design.scaled(middle))[rows].max() <= 1
            low, high = (middle, high) if holds else (low, middle)
        found[group] = round(low, 3)
    return found


def print_states(states: dict) -> None:  # type: ignore[type-arg]
    for name, state in states.items():
        concrete = state["concrete"]
        peaks = {key: round(curve["V_max"]) for key, curve in state["pushover"].items()}
        print(f"{name}: ζE {state['zeta']['SLV']:.3f}, peaks {peaks}")
        for group, sections in GROUPS.items():
            indices = concrete["analyses"]["spectrum"]["ductile"].items()
            print(
                f"  {group}: {min(c['zeta'] for k, c in indices if concrete['members'][k]['section'] in sections):.3f}"
            )
        for analysis, checks in concrete["analyses"].items():
            summary = checks["summary"].items()
            print(
                f"  {analysis}:",
                {f"{g} {m}": round(x["capacity"]["zeta"], 3) for g, of in summary for m, x in of.items()},
            )
        if external := state["external"]:
            print("  periods:", external["periods"], external["periods_alone"], external["connectors"]["diameter"])
            for analysis, each in external["analyses"].items():
                print(f"  {analysis}: share {each['share']}, connectors {each['check']['seismic']['zeta']:.3f}")


def main() -> int:
    with tempfile.TemporaryDirectory() as name:
        os.environ["NUMBA_CACHE_DIR"] = str(Path(name) / "cache")
        first, second = (measure(*CONCIO, "assess", RIMINI, "--out", Path(name) / "out") for _ in range(2))
        del os.environ["NUMBA_CACHE_DIR"]
        for label, run in (("first run", first), ("second run", second)):
            print(f"{label}: {run.seconds:.1f} s, {run.megabytes:.0f} MB")
        print_states(json.loads((Path(name) / "out" / "results.json").read_text(encoding="utf-8"))["states"])
    project = concio.load(RIMINI)
    leaning = {"retrofits": {}, "analysis": project.analysis.model_copy(update={"p_delta": True})}
    curves = concio.assess(project.model_copy(update=leaning)).states["existing"].pushover
    print("existing with P-delta:", {name: round(curve.V_max) for name, curve in curves.items()})
    project = as_designed(project)
    for job in jobs(project, seismicity(project), lambda *_: None):
        print(job.name, "with design strengths and a scaled spectrum:", scaled_indices(job), flush=True)
    return int(second.seconds > SECONDS or second.megabytes > MEGABYTES)


if __name__ == "__main__":
    sys.exit(main())
