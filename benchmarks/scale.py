"""A hundred thousand short runs and then a million, and what a task costs the driver.

Usage: python benchmarks/scale.py [runs|driver]
"""

import os
import subprocess
import sys
import sysconfig
import tempfile
import time
from pathlib import Path

import pandas as pd

from campaign import _api, _dispatch, _folder, _session

COMMAND = str(Path(sysconfig.get_path("scripts"), "campaign"))
SHORT = """
iterations = 20
population = 10
algorithms = ["GWO", "PSO", "DE", "SCA", "AOA"]
problems = ["F1", "F2", "F3", "F4", "F5", "F6", "F7", "F8", "F9", "F10",
            "F11", "F12", "F13", "F14", "F15", "F16", "F17", "F18", "F19", "F20"]
"""
CELLS = 100


def measure(*words: object) -> tuple[float, float]:
    """Seconds, and the peak memory in MB of the largest process that the command waited for."""
    started = time.perf_counter()
    quiet = subprocess.DEVNULL
    process = subprocess.Popen([COMMAND, *map(str, words)], stdout=quiet, stderr=quiet)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"campaign {words[0]} failed.")
    return time.perf_counter() - started, usage.ru_maxrss / 1024


def many_runs(folder: Path) -> None:
    (spec := folder / "short.toml").write_text(SHORT)
    measure("run", spec, "--runs", 1, "--out", folder / "warm")
    seconds = []
    for total in (100_000, 1_000_000):
        out = folder / str(total)
        run = "run", spec, "--runs", total // CELLS, "--out", out
        steps = {"run": run, "resume": run, "status": ("status", out)}
        for name, words in (steps | {"analyze": ("analyze", out, "--json")}).items():
            elapsed, memory = measure(*words)
            seconds += [elapsed] * (name == "run")
            print(f"{total:>9,} runs  {name:8} {elapsed:7.1f} s {memory:6.0f} MB", flush=True)
        files = [path for path in out.rglob("*") if path.is_file()]
        size = sum(path.stat().st_size for path in files) / 2**20
        print(f"{total:>9,} runs  {len(files):,} files, {size:,.0f} MB")
    print(f"Ten times the runs took {seconds[1] / seconds[0]:.1f} times as long.")


def driver_cost(folder: Path) -> None:
    """Cells of 30 runs like the paper's, one to a task as on a laptop or 20 as on a cluster."""
    variants = {"use": "SCA", "sweep": {"a": [1 + k / CELLS for k in range(CELLS)]}}
    spec = {"algorithms": [variants], "problems": ["F9"], "iterations": 1000}
    dispatch, spent = _dispatch.Dispatcher.run, []

    def timed(dispatcher: _dispatch.Dispatcher, environment: _session.Environment) -> None:
        started = time.process_time()
        dispatch(dispatcher, environment)
        spent.append(time.process_time() - started)

    _dispatch.Dispatcher.run = timed
    with _session.ray_session(None, None):
        _api.run_spec(spec, folder / "warm-up", {"runs": 1})
        for storage, marker in (("shared", _folder.MARKER), ("relayed", "unseen")):
            _folder.MARKER = marker  # workers that miss it send their files to the driver
            for cells in (1, 20):
                out, tasks = folder / f"{storage}-{cells}", CELLS / cells
                _api.run_spec(spec, out, {"runs": 30}, batch=30 * cells)
                work = pd.read_parquet(out / "runs")["seconds"].sum()
                print(
                    f"{storage}: a task of {work / tasks:.1f} s costs the driver "
                    f"{1000 * spent[-1] / tasks:.1f} ms, enough for {work / spent[-1]:,.0f} cores"
                )


if __name__ == "__main__":
    for name, benchmark in {"runs": many_runs, "driver": driver_cost}.items():
        if sys.argv[1:] in ([], [name]):
            with tempfile.TemporaryDirectory() as scratch:
                benchmark(Path(scratch))
