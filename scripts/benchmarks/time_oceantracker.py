"""Runs OceanTracker on one core for scripts/benchmarks, and prints its figures as JSON.

usage: python time_oceantracker.py RESULT.slf SCRATCH_FOLDER [STUDY_AS_JSON]

Alone it gives the particle-steps a second. With a study it gives the answer and the seconds of each
of its runs. It reads no Selafin, so it gets the last step, unchanged, as a SCHISM result.
"""

import json
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import netCDF4
import numpy as np
from oceantracker.main import OceanTracker

POINTS, PER_POINT, STEPS, WARM_UP = 10_000, 100, 24, 4
IN_ENGLISH = {
    "VITESSE U": "VELOCITY U",
    "VITESSE V": "VELOCITY V",
    "HAUTEUR D'EAU": "WATER DEPTH",
    "FOND": "BOTTOM",
}


def last_step(file: Path) -> tuple[Any, dict[str, Any]]:
    """The triangles, and the values on nodes, of a big-endian file in single precision."""
    records = []
    with file.open("rb") as stream:
        while length := stream.read(4):
            records.append(stream.read(int.from_bytes(length, "big") + 4)[:-4])
    count = int.from_bytes(records[1][:4], "big")
    names = ["x", "y", *(name[:16].decode().strip() for name in records[2 : 2 + count])]
    names = [IN_ENGLISH.get(name, name) for name in names]
    mesh = 4 + count + int.from_bytes(records[2 + count][-4:], "big")
    values = [*records[mesh + 2 : mesh + 4], *records[-count:]]
    fields = {n: np.frombuffer(v, ">f4").astype(float) for n, v in zip(names, values, strict=True)}
    return np.frombuffer(records[mesh], ">i4").reshape(-1, 3) - 1, fields


def write_schism(file: Path, corners: Any, fields: dict[str, Any], wet: Any) -> None:
    node, face = "nSCHISM_hgrid_node", "nSCHISM_hgrid_face"
    velocity = np.stack([fields["VELOCITY U"], fields["VELOCITY V"]], 1)
    variables = {
        "time": (("time",), np.array([0.0, 3600.0])),
        "SCHISM_hgrid_node_x": ((node,), fields["x"]),
        "SCHISM_hgrid_node_y": ((node,), fields["y"]),
        "SCHISM_hgrid_face_nodes": ((face, "three"), corners + 1.0),
        "depth": ((node,), -fields["BOTTOM"]),
        "elev": (("time", node), np.stack([fields["BOTTOM"] + fields["WATER DEPTH"]] * 2)),
        "wetdry_elem": (("time", face), np.stack([1 - wet] * 2)),
        "dahv": (("time", node, "two"), np.stack([velocity] * 2)),
    }
    with netCDF4.Dataset(file, "w") as out:
        for name, (dimensions, values) in variables.items():
            for dimension, size in zip(dimensions, values.shape, strict=True):
                if dimension not in out.dimensions:
                    out.createDimension(dimension, size)
            out.createVariable(name, values.dtype, dimensions)[:] = values
        out["time"].units = "seconds since 2020-01-01 00:00:00"


def track(
    folder: Path,
    timing: tuple[float, float],
    release: tuple[Any, int],
    before_step: Callable[[Any, float, Any], None],
) -> None:
    """`timing` is the step and the end, and `release` the points and the particles at each."""
    tracker = OceanTracker()
    tracker.settings(
        run_output_dir=str(folder / "oceantracker"),
        time_step=timing[0],
        max_run_duration=timing[1],
        processors=1,
        write_tracks=False,
        minimum_total_water_depth=0.02,
    )
    tracker.add_class("reader", input_dir=str(folder), file_mask="schism.nc")
    tracker.add_class("solver", RK_order=2)  # its default of 4 is slower
    tracker.add_class("dispersion", A_H=0.1)
    tracker.add_class(
        "release_groups", points=release[0], pulse_size=release[1], release_interval=0
    )

    # Its solver may be imported only once the settings are made.
    from oceantracker.solver.solver import Solver

    step = Solver.do_time_step

    def watched_step(solver: Any, now: float, moving: Any) -> None:
        before_step(solver.si, now, moving)
        step(solver, now, moving)

    Solver.do_time_step = watched_step
    tracker.run()
    Solver.do_time_step = step


def stepping_rate(folder: Path, corners: Any, fields: dict[str, Any], wet: Any) -> float:
    x, y, depth = (fields[name][corners] for name in ("x", "y", "WATER DEPTH"))
    area = np.abs((x * (np.roll(y, 1, 1) - np.roll(y, -1, 1))).sum(1))
    volume = wet * area * depth.mean(1)
    cells = np.sort(np.random.default_rng(1).choice(len(wet), POINTS, p=volume / volume.sum()))
    points = np.stack([x.mean(1), y.mean(1)], 1)[cells]
    # Its first steps compile its kernels, so the clock is read at the start of each step.
    marks: list[tuple[float, int]] = []
    track(
        folder,
        (1, STEPS),
        (points, PER_POINT),
        lambda _, __, moving: marks.append((time.perf_counter(), len(moving))),
    )
    return sum(moving for _, moving in marks[WARM_UP:-1]) / (marks[-1][0] - marks[WARM_UP][0])


def passage(folder: Path, study: dict[str, Any], step: float, count: int) -> dict[str, Any]:
    """The station is the line of one northing, and the river flows south."""
    times: list[float] = []
    passed: list[float] = []

    def count_passed(run: Any, now: float, moving: Any) -> None:
        northing = run.class_roles.particle_properties["x"].data[moving, 1]
        times.append(now)
        passed.append(1 - np.count_nonzero(northing > study["northing"]) / count)

    start = time.perf_counter()
    track(folder, (step, study["end"]), ([study["at"]], count), count_passed)
    seconds = time.perf_counter() - start
    rising = np.maximum.accumulate(passed)
    arrivals = np.interp(study["shares"], rising, np.array(times) - times[0])
    return {"seconds": seconds, "arrivals": arrivals.tolist()}


def main() -> None:
    folder = Path(sys.argv[2])
    corners, fields = last_step(Path(sys.argv[1]))
    wet = (fields["WATER DEPTH"][corners] >= 0.02).all(1)
    write_schism(folder / "schism.nc", corners, fields, wet)
    if len(sys.argv) == 3:
        print(stepping_rate(folder, corners, fields, wet))
        return
    study = json.loads(sys.argv[3])
    print(json.dumps([passage(folder, study, step, count) for step, count in study["runs"]]))


if __name__ == "__main__":
    main()
