"""The part of benchmark.py that times a whole study: a spill on the Rhône, up to its answer.

The answer is when 5%, half and 95% of the spill have passed a station. Each program takes the
longest step with which all three are within 1% of its own at the shortest. It is then timed with
enough particles for a sampling error far below that.
"""

from __future__ import annotations

import csv
import json
import os
import shutil
import subprocess
import time
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from benchmarking import ROOT, BaseBench

RIVER = ROOT.parent / "shared/data/river-models/telemac/rhone_donzere.slf"
STUDY: dict[str, Any] = {"at": [5100, 13950], "northing": 13250, "end": 768}
STUDY["shares"] = [0.05, 0.5, 0.95]
STEPS = (1, 2, 4, 8, 16, 32, 64)
TRIAL_PARTICLES, PARTICLES = 20_000, 100_000
Runs = Sequence[tuple[float, int]]
Results = list[dict[str, Any]]


def by_thalweg(bench: BaseBench, runs: Runs) -> Results:
    results = []
    for step, count in runs:
        line = [[easting, STUDY["northing"]] for easting in (4500, 5300)]
        case = {
            "time": {"end": STUDY["end"], "step": step},
            "output": {"every": STUDY["end"], "particles": False},
            "river": {"file": str(RIVER), "snapshot": "last"},
            "mixing": {"eddy_viscosity": 0.1, "beta": 0},
            "releases": [{"count": count, "at": STUDY["at"]}],
            "stations": [{"name": "station", "line": line}],
        }
        start = time.perf_counter()
        bench.run_and_keep(case)
        seconds = time.perf_counter() - start
        with (bench.out / "stations.csv").open(newline="") as table:
            row = next(csv.DictReader(table))
        arrivals = [float(row[f"{name} (s)"]) for name in ("time_5", "time_50", "time_95")]
        shutil.rmtree(bench.out)
        results.append({"seconds": seconds, "arrivals": arrivals})
    return results


def by_oceantracker(bench: BaseBench, runs: Runs) -> Results:
    """All in one process, in which only the first run compiles its kernels."""
    script = ROOT / "scripts/benchmarks/time_oceantracker.py"
    study = json.dumps({**STUDY, "runs": runs})
    command = [os.environ["OCEANTRACKER_PYTHON"], script, RIVER, bench.scratch, study]
    log = subprocess.run(list(map(str, command)), check=True, capture_output=True, text=True).stdout
    results: Results = json.loads(log.splitlines()[-1])
    return results


def time_study(bench: BaseBench, name: str, program: Callable[[BaseBench, Runs], Results]) -> float:
    trials = [run["arrivals"] for run in program(bench, [(s, TRIAL_PARTICLES) for s in STEPS])]
    holds = np.logical_and.accumulate((np.abs(np.divide(trials, trials[0]) - 1) < 0.01).all(1))
    step = STEPS[int(holds.sum()) - 1]
    first, *later = program(bench, [(step, PARTICLES)] * (1 + bench.rounds))
    seconds = sorted(run["seconds"] for run in later)
    arrivals = ", ".join(f"{value:.0f}" for value in first["arrivals"])
    print(
        f"{name}: {arrivals} s at a step of {step} s. "
        f"Its first run takes {first['seconds']:.2f} s, "
        f"and later ones {np.median(seconds):.2f} s ({seconds[0]:.2f} to {seconds[-1]:.2f})",
        flush=True,
    )
    return float(np.median(seconds))


def answer(bench: BaseBench) -> None:
    if not RIVER.is_file():
        print(f"The time to an answer needs {RIVER}.")
        return
    ours = time_study(bench, "Thalweg", by_thalweg)
    if "OCEANTRACKER_PYTHON" in os.environ:
        theirs = time_study(bench, "OceanTracker", by_oceantracker)
        print(f"ratio of the later runs: {theirs / ours:.3g}")


PARTS: dict[str, Callable[[BaseBench], None]] = {"answer": answer}
