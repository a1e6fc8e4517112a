"""A folder of projects, on this machine and on a cluster."""

import csv
import json
import socket
import subprocess
import sys
import time
from functools import partial

import pytest
from openpyxl import load_workbook
from pyproj import Transformer
from searched import as_file, house, squared, write
from typer.testing import CliRunner

from concio import assess, load
from concio.cli import app
from concio.studies import batch as batches
from concio.studies.batch import Store, batch, project_files
from concio.studies.optimise import optimise
from concio.studies.uncertainty import study
from concio.studies.workers import Lost, Workers, open_workers

PAESANA = {"lat": 44.683113, "lon": 7.276936, "datum": "ED50", "soil": "C", "topography": "T1"}


def town(folder, count):
    return [write(folder / f"{n}.yaml", house(heights=(3.0 + 0.05 * n, 3.0))) for n in range(count)]


def run(folder, *options):
    return CliRunner().invoke(app, ["batch", str(folder), "--workers", "1", *options])


def table(folder, delimiter=";"):
    with (folder / "batch-results" / "ranking.csv").open(encoding="utf-8-sig", newline="") as stream:
        return list(csv.DictReader(stream, delimiter=delimiter))


def test_buildings_are_ranked_and_bad_files_stop_nothing(tmp_path):
    poor = house(("pushover", "mechanisms"))
    poor["walls"][0]["monolithic"] = False
    good = [
        write(tmp_path / "città" / "a.YML", house(name="=1+1; è", site=PAESANA)),
        write(tmp_path / "@b.yaml", house()),
    ]
    write(tmp_path / "poor.yaml", poor)
    write(tmp_path / "site.yaml", {"site": PAESANA})
    (tmp_path / "bad.yaml").write_text("format: 1\nlife: -3\n", encoding="utf-8")
    (tmp_path / "zip.yaml").write_bytes(b"PK\x03\x04")
    assert run(tmp_path).exit_code == 3

    rows, out = table(tmp_path), tmp_path / "batch-results"
    assert [(row["rank"], row["name"], row["status"]) for row in rows] == [
        ("1", "'@b", "assessed"),
        ("2", "'=1+1; è", "assessed"),
        ("", "poor", "incomplete"),
        ("", "site", "no_index"),
        ("", "bad", "refused"),
        ("", "zip", "refused"),
    ]
    expected = sorted(assess(load(path)).states["existing"].zeta["SLV"] for path in good)
    assert [row["zeta_SLV"] for row in rows] == [f"{zeta:.4f}".replace(".", ",") for zeta in expected] + [""] * 4
    assert rows[4]["message"].startswith("riga 2: life:") and rows[2]["message"].startswith("pareti da consolidare")
    assert (out / "ranking.csv").read_bytes().startswith(b"\xef\xbb\xbf")

    sheet = load_workbook(out / "ranking.xlsx").active
    assert (sheet["B3"].value, sheet["B3"].data_type, sheet["E2"].value) == ("=1+1; è", "s", pytest.approx(expected[0]))
    features = json.loads((out / "ranking.geojson").read_text(encoding="utf-8"))["features"]
    shift = Transformer.from_pipeline("EPSG:1133").transform(PAESANA["lat"], PAESANA["lon"])
    assert features[1]["geometry"]["coordinates"] == pytest.approx(shift[::-1], abs=1e-6)
    assert features[0]["geometry"] is None and features[1]["properties"]["name"] == "=1+1; è"
    assert sheet["W4"].value == features[2]["properties"]["message"] == rows[2]["message"]

    assert "From an earlier run: 6" in run(tmp_path, "--lang", "en").output
    assert float(table(tmp_path, ",")[0]["zeta_SLV"]) == pytest.approx(expected[0], abs=1e-4)
    assert table(tmp_path, ",")[2]["message"] == "walls to consolidate first: south"


def test_only_what_changed_is_run_again(tmp_path, monkeypatch):
    paths, store = town(tmp_path, 3), Store(tmp_path / "kept")
    first = batch(tmp_path, paths, store, Workers())
    write(paths[0], house())
    (damaged,) = store.root.rglob(f"{next(b.sha256 for b in first.buildings if b.name == '1')}.json")
    damaged.write_bytes(b'{"sta')
    assert (first.reused, batch(tmp_path, paths, store, Workers()).reused) == (0, 1)
    monkeypatch.setattr(batches, "VERSION", "99")
    assert batch(tmp_path, paths, store, Workers()).reused == 0


def test_other_code_under_the_same_version_runs_everything_again(tmp_path, monkeypatch):
    paths, store, real = town(tmp_path, 1), Store(tmp_path / "kept"), batches.fingerprint
    reused = []
    for install, text in (("a", "q = 2"), ("b", "q = 2"), ("c", "q = 3")):
        code = write(tmp_path / install / "codes" / "factors.py", text)
        monkeypatch.setattr(batches, "fingerprint", partial(real, code.parents[1]))
        reused.append(batch(tmp_path, paths, store, Workers()).reused)
    assert reused == [0, 1, 0]


def test_a_crash_is_reported_and_tried_again(tmp_path, monkeypatch):
    paths, store = town(tmp_path, 1), Store(tmp_path / "kept")
    with monkeypatch.context() as patch:
        patch.setattr(batches, "assess", lambda project: 1 / 0)
        (row,) = batch(tmp_path, paths, store, Workers()).buildings
    assert (row.status, row.rank) == ("crashed", None) and "ZeroDivisionError" in row.reason("en")
    assert batch(tmp_path, paths, store, Workers()).buildings[0].rank == 1


@pytest.mark.parametrize(
    ("options", "message"),
    [(["missing"], "cannot be read"), (["."], "no .yaml"), ([".."], "Give one of the two")],
)
def test_bad_use_is_refused(tmp_path, options, message):
    town(tmp_path, 1)
    (tmp_path / "empty").mkdir()
    result = run(tmp_path / "empty" / options[0], "--lang", "en", "--scheduler", "unused")
    assert result.exit_code == 2 and message in result.output


def test_a_scheduler_that_does_not_answer_is_said_so(tmp_path, monkeypatch):
    town(tmp_path, 1)
    monkeypatch.setattr("concio.studies.workers.PATIENCE", 0.2)
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{silent.getsockname()[1]}"
        result = CliRunner().invoke(app, ["batch", str(tmp_path), "--scheduler", address, "--lang", "en"])
    assert result.exit_code == 2 and "no Dask scheduler answers" in result.output


def test_a_process_that_dies_costs_only_its_own_task(tmp_path):
    with open_workers(2) as workers:
        assert workers.map(squared, [2, tmp_path / "once"]) == [4, 0]
        dead, nine, failed = workers.map(squared, ["die", 3, None])
    assert isinstance(dead, Lost) and nine == 9 and "TypeError" in failed.reason


def test_processes_that_die_while_others_start_lose_no_other_task():
    tasks = ["die", 1, "die", 2, 3, 4, "die", 5]
    with open_workers(3) as workers:
        answers = workers.map(squared, tasks)
    assert [None if isinstance(each, Lost) else each for each in answers] == [None, 1, None, 4, 9, 16, None, 25]


def until(happened, *processes):
    deadline = time.monotonic() + 300
    while not happened():
        assert time.monotonic() < deadline and all(process.poll() is None for process in processes)
        time.sleep(0.01)


def test_a_killed_batch_resumes(tmp_path):
    paths, kept = town(tmp_path, 16), tmp_path / "batch-results" / "finished"
    process = subprocess.Popen([sys.executable, "-m", "concio", "batch", str(tmp_path), "--workers", "2"])
    try:
        until(lambda: any(kept.glob("*/*.json")), process)
    finally:
        process.kill()
        process.wait()
    finished = len(list(kept.glob("*/*.json")))
    resumed = batch(tmp_path, paths, Store(kept), Workers())
    assert 0 < resumed.reused == finished < 16
    assert resumed.buildings == batch(tmp_path, paths, Store(tmp_path / "afresh"), Workers()).buildings


@pytest.fixture
def cluster(tmp_path):
    """The address of a scheduler on loopback, and its two workers, which work in a folder of their own."""
    home, processes = tmp_path / "elsewhere", []
    home.mkdir()

    def start(program, *options):
        quiet = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        command = [sys.executable, "-m", f"distributed.cli.dask_{program}", *options, *quiet]
        processes.append(subprocess.Popen(command, cwd=home, stderr=subprocess.DEVNULL))

    try:
        card = home / "scheduler.json"
        start("scheduler", "--port", "0", "--scheduler-file", str(card))
        for _ in range(2):
            start("worker", "--scheduler-file", str(card), "--nthreads", "1", "--no-nanny", "--local-directory", ".")
        until(lambda: card.exists() and card.read_text(encoding="utf-8").endswith("}"), *processes)
        yield json.loads(card.read_text(encoding="utf-8"))["address"], processes[1:]
    finally:
        for process in processes:
            process.kill()
            process.wait()


def test_a_cluster_that_loses_a_worker_gives_the_same_results(tmp_path, cluster):
    address, (victim, _) = cluster
    town(tmp_path / "town", 12)
    paths = project_files(tmp_path / "town")
    file = as_file(house(optimise={"target": 0.55, "techniques": [{"change": {"kind": "grout", "storeys": "s1"}}]}))

    def everything(workers, name, progress):
        found = batch(tmp_path / "town", paths, Store(tmp_path / name), workers, progress)
        return found, study(file, workers, samples=8), optimise(file, workers, trials=10)

    local = everything(Workers(), "local", lambda *_: None)
    with open_workers(scheduler=address) as workers:
        workers._client.wait_for_workers(2, timeout=300)
        remote = everything(workers, "remote", lambda stage, done, total: done == 3 and victim.kill())
        assert len(workers._client.nthreads()) == 1
    assert remote == local
    assert [each.rank for each in remote[0].buildings] == list(range(1, 13))
