"""The SPH parts of benchmark.py, most of them on the dam break against a column."""

from __future__ import annotations

import os
import re
import shutil
import subprocess
import sys
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from benchmarking import ROOT, BaseBench, growth, rate

DUALSPHYSICS_CASE = ROOT.parent / "shared/peers/dualsphysics_case.py"
TOLERANCE = 0.001
ONE_THREAD = {**os.environ, "OMP_NUM_THREADS": "1"}


def dam_break(end: float, spacing: float = 0.01, **sph: Any) -> dict[str, Any]:
    def box(low: list[float], high: list[float], **keys: Any) -> dict[str, Any]:
        return {"box": {"min": low, "max": high}, **keys}

    return {
        "time": {"end": end},
        "output": {"gauges_every": 0.002},
        "sph": {"spacing": spacing, "sound_speed": 34.3, "tolerance": TOLERANCE, **sph},
        "bodies": [
            box([0, 0, 0], [1.6, 0.61, 0.75], hollow=True),
            box([0.9, 0.245, 0], [1.02, 0.365, 0.75], name="column"),
        ],
        "fill": [box([0, 0, 0], [0.4, 0.61, 0.3]), box([0.4, 0, 0], [1.6, 0.61, 0.01])],
        "gauges": [{"name": "column", "force_on": "column"}],
    }


def output_of(*command: object) -> str:
    arguments = [str(part) for part in command]
    return subprocess.run(
        arguments, check=True, capture_output=True, text=True, env=ONE_THREAD
    ).stdout


def dualsphysics_rate(bench: BaseBench, peer: str) -> float:
    prefix = bench.scratch / "dam_break"
    water = int(output_of(sys.executable, DUALSPHYSICS_CASE, prefix, 0.01, 0.02).split()[0])
    log = output_of(peer, prefix, bench.scratch / "peer", "-cpu", "-ompthreads:1", "-sv:none")
    speed = re.search(r"Steps per second\.*: ([\d.]+)", log)
    if speed is None:
        raise SystemExit(f"{peer} did not say how fast it ran:\n{log}")
    return water * float(speed[1])


def wcsph(bench: BaseBench) -> None:
    peer = os.environ.get("DUALSPHYSICS", "") if DUALSPHYSICS_CASE.is_file() else ""
    if not peer:
        print(f"The ratio to DualSPHysics needs DUALSPHYSICS and {DUALSPHYSICS_CASE}.")

    def measure() -> list[float]:
        ours = rate(bench.run_case(dam_break(0.02, courant=0.2, artificial_viscosity=0.01)))
        if not peer:
            return [ours / 1e6]
        theirs = dualsphysics_rate(bench, peer)
        return [ours / 1e6, theirs / 1e6, ours / theirs]

    names = ["WCSPH: one core, M particle-steps/s", "DualSPHysics", "ratio (target 8)"]
    bench.report(names[: 3 if peer else 1], measure)


def release(bench: BaseBench) -> None:
    """With each one's default physics, and so in the seconds that it takes to reach a time."""
    programs = os.environ.get("THALWEG_RELEASE")
    if not programs:
        print("THALWEG_RELEASE does not name the folder of an earlier release's programs.")
        return
    earlier = replace(bench, programs=Path(programs))

    def measure() -> list[float]:
        ours, theirs = (one.run_case(dam_break(0.02)) for one in (bench, earlier))
        return [rate(ours) / 1e6, theirs["seconds"]["stepping"] / ours["seconds"]["stepping"]]

    names = ["WCSPH by default: M particle-steps/s", "times as fast as that release (target 1.3)"]
    bench.report(names, measure)


def splash(bench: BaseBench) -> None:
    """Goes on from 0.4 s, when the bore climbs the column."""

    def case(end: float) -> dict[str, Any]:
        output = {"every": 0.4, "gauges_every": 0.002}
        return {**dam_break(end, courant=0.2, artificial_viscosity=0.01), "output": output}

    before = bench.run_and_keep(case(0.4), ranks=2)["particle_steps"]
    saved = bench.out.rename(bench.scratch / "splash")

    def measure() -> list[float]:
        start = rate(bench.run_case(case(0.02)))
        shutil.copytree(saved, bench.out)
        later = bench.run_case(case(0.42))
        later["particle_steps"] -= before
        return [rate(later) / 1e6, rate(later) / start]

    bench.report(["WCSPH in mid-splash, M particle-steps/s", "over the rate at the start"], measure)


def iterative(solver: str, bench: BaseBench) -> None:
    peer = os.environ.get("SPLISHSPLASH_PYTHON")
    if not peer:
        print("The ratio to SPlisHSPlasH needs SPLISHSPLASH_PYTHON.")

    def measure() -> list[float]:
        ours = bench.run_case(dam_break(1, solver=solver))["seconds"]["stepping"]
        if not peer:
            return [ours]
        script = ROOT / "scripts/benchmarks/time_splishsplash.py"
        theirs = float(output_of(peer, script, solver, 1, TOLERANCE, bench.scratch).split()[-1])
        return [ours, theirs, theirs / ours]

    names = [f"{solver.upper()}: one core, seconds to 1 s", "SPlisHSPlasH", "ratio (target 3)"]
    bench.report(names[: 3 if peer else 1], measure)


def sph_parallel(bench: BaseBench) -> None:
    ways = {"ranks": (2, 1)}
    if bench.run_case(dam_break(1e-4, 0.05), threads=2)["threads"] == 2:
        ways["threads"] = (1, 2)

    def gain(case: dict[str, Any], way: str) -> list[float]:
        return [rate(bench.run_case(case, *ways[way])) / rate(bench.run_case(case))]

    for solver, end in (("wcsph", 0.012), ("iisph", 0.06)):
        for way in ways:
            name = f"{solver.upper()}: two {way} over one (target 1.7)"
            bench.report([name], partial(gain, dam_break(end, solver=solver), way))


def sph_size(bench: BaseBench) -> None:
    def measure() -> list[float]:
        # The same number of steps, with almost no particles, a tenth of a million, and a million.
        none, small, large = (
            bench.run_case({**dam_break(0, spacing), "time": {"end": 8e-4, "step": 4e-5}})
            for spacing in (0.1, 0.00927, 0.0043)
        )
        memory = [
            (run["peak_memory_bytes"] - none["peak_memory_bytes"]) / run["particles"]["active"]
            for run in (small, large)
        ]
        return [*memory, *growth(small, large), rate(large) / 1e6]

    names = [
        "WCSPH: bytes a particle at 100,000, walls included (target 250)",
        "the same at a million",
        "ten times the particles: time (target 12 at most)",
        "ten times the particles: memory (target 12 at most)",
        "at a million, M particle-steps/s",
    ]
    bench.report(names, measure)


def soft(bench: BaseBench) -> None:
    """A ball of 14,000 particles falls freely, with the same steps."""
    ball = {"sphere": {"centre": [0, 0, 0], "radius": 0.15}}
    body = {**ball, "youngs_modulus": 1e4}
    scenes: dict[str, dict[str, Any]] = {
        "all of them elastic": {"soft_bodies": [body]},
        "water in a membrane": {"soft_bodies": [{**body, "shell": 0.001}], "fill": [ball]},
    }

    def cost(solver: str, scene: dict[str, Any]) -> list[float]:
        end = 0.006 if solver == "wcsph" else 0.003
        case = {"time": {"end": end, "step": 5e-5}, "sph": {"solver": solver, "spacing": 0.01}}
        water, elastic = (
            rate(bench.run_case({**case, **one})) for one in ({"fill": [ball]}, scene)
        )
        return [water / elastic]

    for solver in ("wcsph", "pcisph"):
        for name, scene in scenes.items():
            label = f"{solver.upper()}: a step with {name} (target 1.5 at most)"
            bench.report([label], partial(cost, solver, scene))


PARTS: dict[str, Callable[[BaseBench], None]] = {
    "wcsph": wcsph,
    "release": release,
    "splash": splash,
    "iisph": partial(iterative, "iisph"),
    "dfsph": partial(iterative, "dfsph"),
    "sph_parallel": sph_parallel,
    "sph_size": sph_size,
    "soft": soft,
}
