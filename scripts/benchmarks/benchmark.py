"""Measures both engines against their speed, scaling, memory and output targets.

Run it through scripts/benchmark.sh. Machines are noisy, so whatever is compared is run in
turns, several times, and each figure is the median over those rounds.
"""

from __future__ import annotations

import argparse
import os
import re
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import benchmark_answer
import benchmark_scale
import benchmark_sph
from benchmarking import ROOT, BaseBench, Summary, growth, rate

SHARED_DATA = ROOT.parent / "shared" / "data" / "fluvial-particle"
TELEMAC_RIVER = ROOT.parent / "shared/data/river-models/telemac/tutorial_river_steady.slf"
PEER_PARTICLES, PEER_STEPS = 10_000, 100

PEER_SETTINGS = """
[simulation]
time = {end}
dt = 0.25
print_interval = {end}
[particles]
type = "Particles"
count = {count}
start_location = [{x}, {y}, 0.0]
start_depth_fraction = 0.5
[particles.physics]
lev = 0.00025
[grid]
track_3d = {track_3d}
file_2d = "{file_2d}"
file_3d = "{file_3d}"
[grid.field_map_2d]
bed_elevation = "Elevation"
wet_dry = "IBC"
shear_stress = "ShearStress (magnitude)"
velocity = "Velocity"
water_surface_elevation = "WaterSurfaceElevation"
[grid.field_map_3d]
velocity = "Velocity"
"""


@dataclass(frozen=True)
class Reach:
    file_2d: Path
    file_3d: Path
    source: tuple[float, float] | None  # None fills the whole reach


@dataclass(frozen=True)
class Bench(BaseBench):
    def run(
        self,
        reach: Reach,
        *,
        particles: int = 1_000_000,
        layered: bool = True,
        ranks: int = 1,
        threads: int = 1,
        end: float = 100,
        **sections: Any,
    ) -> Summary:
        river = {"file": str(reach.file_2d), "file_3d": str(reach.file_3d) if layered else None}
        place = {"at": reach.source} if reach.source else {"fill": "wet"}
        case = {
            "time": {"end": end, "step": 0.25},
            "output": {"every": 50},
            "river": river,
            "mixing": {"eddy_viscosity": 0.00025},
            "releases": [{"count": particles, **place}],
        }
        return self.run_case({**case, **sections}, ranks, threads)

    def peer_rate(self, peer: str, reach: Reach, *, layered: bool) -> float:
        assert reach.source is not None
        settings = self.scratch / "settings.toml"
        settings.write_text(
            PEER_SETTINGS.format(
                end=0.25 * PEER_STEPS,
                count=PEER_PARTICLES,
                x=reach.source[0],
                y=reach.source[1],
                track_3d=str(layered).lower(),
                file_2d=reach.file_2d,
                file_3d=reach.file_3d,
            )
        )
        log = subprocess.run(
            [peer, str(settings), str(self.scratch), "--no-postprocess"],
            check=True,
            capture_output=True,
            text=True,
            env={**os.environ, "OMP_NUM_THREADS": "1", "VTK_SMP_MAX_THREADS": "1"},
        ).stdout
        # The peer starts this clock after reading its meshes.
        clock = re.search(r"Finished simulation in (\d+):(\d+):([\d.]+)", log)
        if clock is None:
            raise SystemExit(f"{peer} did not say how long it ran:\n{log}")
        seconds = 3600 * int(clock[1]) + 60 * int(clock[2]) + float(clock[3])
        return PEER_PARTICLES * PEER_STEPS / seconds

    def plain_write_rate(self, size: int) -> float:
        block = os.urandom(1 << 22)
        file = self.scratch / "plain"
        start = time.perf_counter()
        with file.open("wb", buffering=0) as stream:
            written = sum(stream.write(block) for _ in range(size // len(block)))
        seconds = time.perf_counter() - start
        file.unlink()
        return written / seconds

    def generate(self, bends: int) -> Reach:
        files = [self.scratch / f"reach{bends}_{kind}.vts" for kind in ("2d", "3d")]
        self.mesh(*files, "--bends", bends)
        return Reach(files[0], files[1], None)


def speed(bench: Bench, reach: Reach) -> None:
    peer = os.environ.get("FLUVIAL_PARTICLE")
    if not peer:
        print("FLUVIAL_PARTICLE does not name the peer's program, so there are no ratios to it.")
    for label, layered, target in (("3D", True, 500), ("2D", False, 400)):

        def measure(layered: bool = layered) -> list[float]:
            ours = rate(bench.run(reach, layered=layered))
            if not peer:
                return [ours / 1e6]
            theirs = bench.peer_rate(peer, reach, layered=layered)
            return [ours / 1e6, theirs / 1e6, ours / theirs]

        names = ["one core, M particle-steps/s", "fluvial-particle", f"ratio (target {target})"]
        bench.report([f"{label}: {name}" for name in names[: 3 if peer else 1]], measure)


def unkind(bench: Bench, _: Reach) -> None:
    """Each on a generated meander, in 3D."""
    short, long = bench.generate(6), bench.generate(1250)
    low = [bench.scratch / f"low_{kind}.vts" for kind in ("2d", "3d")]
    # A greater change in 20 s would drive far more water than the river carries.
    bench.mesh(*low, "--drop", 0.005)
    series = {
        "file": [str(short.file_2d), str(low[0])] * 3,
        "file_3d": [str(short.file_3d), str(low[1])] * 3,
        "series": {"every": 20},
    }
    stations = [{"name": f"at_{metres}", "distance": metres} for metres in (100, 200, 300, 400)]

    def measure() -> list[float]:
        plain = bench.run(short, output={"every": 10})
        others = [
            bench.run(long, particles=100_000),
            bench.run(short, river=series),
            bench.run(short, stations=stations),
        ]
        whole = plain["particle_steps"] / plain["seconds"]["total"]
        return [
            rate(plain) / 1e6,
            *(figure / rate(plain) for figure in (*map(rate, others), whole)),
        ]

    names = [
        "a million particles over the reach, M particle-steps/s",
        "over that: 100,000 over a million cells (target 0.6)",
        "unsteady, with a snapshot every 80 steps (target 0.8)",
        "with four stations and the maps (target 0.85)",
        "the whole run, with 11 frames and their binning",
    ]
    bench.report(names, measure)


def plugin(bench: Bench, _: Reach) -> None:
    library = next(bench.programs.parent.rglob("libexample_plugin.so"), None)
    if library is None:
        print("A plug-in's speed needs the target example_plugin, which is built with the tests.")
        return
    reach = bench.generate(6)

    def rate_of(**kind: Any) -> float:
        releases = [{"count": 400_000, "fill": "wet", **kind}]
        return rate(bench.run(reach, end=25, plugins=str(library), releases=releases))

    own = {"plugin": "rheotaxis", "top_speed": 0.2, "rise": 0.01}
    larva = {"near": "bed", "amplitude": 0.2, "period": 60}
    bench.report(
        ["a plug-in's behaviour over a larva's (target 0.5)"],
        lambda: [rate_of(behaviour=own) / rate_of(larva=larva)],
    )


def start(bench: Bench, _: Reach) -> None:
    """Of a cloud over the whole reach, in the steps of a run that is long enough to time them."""
    reach = bench.generate(6)
    for label, layered in (("3D", True), ("2D", False)):

        def measure(layered: bool = layered) -> list[float]:
            output = {"every": 8, "stride": 1024}
            run = bench.run(reach, particles=2**24, layered=layered, end=8, output=output)
            seconds = run["seconds"]
            return [seconds["setup"], seconds["setup"] / seconds["stepping"] * run["steps"]]

        bench.report([f"{label}: seconds to start 2^24 tracers", "in steps (target 10)"], measure)


def parallel(bench: Bench, reach: Reach) -> None:
    bench.report(
        ["two ranks over one (target 1.8)"],
        lambda: [rate(bench.run(reach, ranks=2)) / rate(bench.run(reach))],
    )
    if bench.run(reach, particles=1, threads=2)["threads"] == 2:
        bench.report(
            ["two threads over one (target 1.8)"],
            lambda: [rate(bench.run(reach, threads=2)) / rate(bench.run(reach))],
        )


def triangles(bench: Bench, _: Reach) -> None:
    def meander(cells: str) -> Reach:
        file = bench.scratch / f"{cells}.vtu"
        bench.mesh(file, "--cells", cells)
        return Reach(file, file, (12.0, 16.0))

    three, four = meander("triangles"), meander("quadrilaterals")
    bench.report(
        ["triangles over quadrilaterals (target 0.5)"],
        lambda: [rate(bench.run(three, layered=False)) / rate(bench.run(four, layered=False))],
    )
    peer = os.environ.get("OCEANTRACKER_PYTHON")
    if not peer or not TELEMAC_RIVER.is_file():
        print(f"The ratio to OceanTracker needs OCEANTRACKER_PYTHON and {TELEMAC_RIVER}.")
        return
    case = {
        "time": {"end": 100, "step": 1},
        "river": {"file": str(TELEMAC_RIVER), "snapshot": "last", "friction": {"manning_n": 0.03}},
        "mixing": {"eddy_viscosity": 0.1},
        "releases": [{"count": 1_000_000, "fill": "wet"}],
    }

    def measure() -> list[float]:
        ours = rate(bench.run_case(case))
        log = subprocess.run(
            [peer, ROOT / "scripts/benchmarks/time_oceantracker.py", TELEMAC_RIVER, bench.scratch],
            check=True,
            capture_output=True,
            text=True,
        ).stdout
        theirs = float(log.split()[-1])
        return [ours / 1e6, theirs / 1e6, ours / theirs]

    names = ["TELEMAC river: one core, M particle-steps/s", "OceanTracker", "ratio (target 30)"]
    bench.report(names, measure)


def size(bench: Bench, reach: Reach) -> None:
    def more_particles() -> list[float]:
        none, small, large = (bench.run(reach, particles=n, end=25) for n in (1, 10**6, 10**7))
        memory = (small["peak_memory_bytes"] - none["peak_memory_bytes"]) / 10**6
        return [memory, *growth(small, large)]

    bench.report(
        [
            "bytes a particle, at a million (target 54 at most)",
            "ten times the particles: time (target 12 at most)",
            "ten times the particles: memory (target 12 at most)",
        ],
        more_particles,
    )
    short, long = bench.generate(125), bench.generate(1250)

    def more_cells() -> list[float]:
        small, large = bench.run(short, end=25), bench.run(long, end=25)
        return [*growth(small, large), rate(large) / 1e6]

    bench.report(
        [
            "ten times the cells: time (target 12 at most)",
            "ten times the cells: memory (target 12 at most)",
            "a million particles over a million cells, 3D, M particle-steps/s",
        ],
        more_cells,
    )


def output(bench: Bench, reach: Reach) -> None:
    def measure() -> list[float]:
        summary = bench.run(reach)
        ours = summary["file_bytes"] / summary["seconds"]["output"]
        plain = bench.plain_write_rate(summary["file_bytes"])
        return [ours / 1e6, plain / 1e6, ours / plain]

    names = ["writing frames, MB/s", "a plain write, MB/s", "ratio (target 0.5)"]
    bench.report(names, measure)


def main() -> None:
    of_tracker = {
        part.__name__: part
        for part in (speed, unkind, plugin, start, triangles, parallel, size, output)
    }
    others = benchmark_answer.PARTS | benchmark_sph.PARTS | benchmark_scale.PARTS
    parts = [*of_tracker, *others]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(parts)}; all by default")
    parser.add_argument("--build", type=Path, default=ROOT / "build", help="the build folder")
    parser.add_argument("--rounds", type=int, default=5)
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - set(parts):
        parser.error(f"no such part: {', '.join(sorted(unknown))}")

    if SHARED_DATA.is_dir():
        reach = Reach(SHARED_DATA / "meander_2d.vtk", SHARED_DATA / "meander_3d.vtk", (6.14, 9.09))
    else:
        reach = Reach(ROOT / "meshes/meander_2d.vts", ROOT / "meshes/meander_3d.vts", (12.0, 16.0))
    print(f"On {reach.file_2d}; medians of {arguments.rounds} rounds, with their range.")
    with tempfile.TemporaryDirectory(prefix="thalweg-benchmark-") as scratch:
        bench = Bench(arguments.build.resolve() / "bin", Path(scratch), arguments.rounds)
        for name in arguments.parts or parts:
            if name in of_tracker:
                of_tracker[name](bench, reach)
            else:
                others[name](bench)


if __name__ == "__main__":
    main()
