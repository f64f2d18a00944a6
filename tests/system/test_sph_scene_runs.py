"""Scenes on several ranks and across restarts, their bad input, and the examples."""

import numpy as np
import pytest
from harness import (
    ROOT,
    SOLVERS,
    Output,
    assert_same_results,
    box,
    channel,
    refusal,
    thalweg,
    write_case,
)


def busy_scene(solver):
    """Something of every kind, all in the water."""
    case = channel(solver, end=0.75)
    notched = [box(0.45, 0.15, 0.65, 0.22), box(0.52, 0.19, 0.58, 0.3)]
    stir = {"harmonic": {"shift": [0.02, 0], "angle": 30, "period": 0.7}}
    case["bodies"] += [
        {"name": "boat", "difference": notched, "motion": "dynamic", "density": 600},
        box(0.5, 0.23, 0.6, 0.27, name="cargo", motion="dynamic", density=400),
        box(0.25, 0.05, 0.31, 0.11, name="paddle", motion=stir),
    ]
    case["killers"] += [
        {"name": "sump", "centre": [0.7, 0], "direction": [0, -1], "size": 0.06},
        {"name": "hole", "sphere": {"centre": [0.4, 0], "radius": 0.02}},
    ]
    spouts = [
        {"link": {"killer": "sump", "by": "teleport", "delay": 0.1}},
        {"link": {"killer": "hole", "delay": 0.05}, "size": 0.06},
        {"torricelli": {"upstream": "middle", "elevation": 0.1}, "size": 0.04},
    ]
    case["emitters"] += [
        {"centre": [0.1 + 0.12 * index, 0.3], "direction": [0, -1], **spout}
        for index, spout in enumerate(spouts)
    ]
    case["fields"][0] |= {"divisions": [4, 2], "particles": True}
    case["gauges"] = [{"name": "keel", "pressure_at": [0.55, 0.15], "on": "boat"}]
    return case


@pytest.mark.parametrize("solver", SOLVERS)
def test_ranks_and_restarts_change_no_bit(run, tmp_path, solver):
    case = busy_scene(solver)
    one = run(**case)
    assert all(one.table(f"emitters/emitter{n}")["volume"][-1] > 0 for n in (1, 2, 3))
    assert one.summary["volume"]["imbalance"] == 0
    file, folder = write_case(tmp_path / "case.yaml", case), tmp_path / "pieces"
    thalweg("run", file, "-o", folder, "--set=time.end=0.5", ranks=3)
    assert Output(folder).summary["migrations"] > 0
    thalweg("run", file, "-o", folder, "--restart", ranks=2)
    assert_same_results(Output(folder), one)


@pytest.mark.parametrize("solver", ["wcsph", "iisph"])
def test_a_surge_and_a_tumbling_mesh_change_no_bit_either(tmp_path, solver):
    corners = ["0 0 0", "1.2 0 0", "0 1.2 0", "0 0 1.2"]
    faces = ["1 3 2", "1 2 4", "2 3 4", "1 4 3"]
    rock = tmp_path / "rock.obj"
    rock.write_text("".join(f"v {c}\n" for c in corners) + "".join(f"f {f}\n" for f in faces))
    body = f"{{name: house, mesh: {rock}, translate: [0.4, -0.5, 0.1], motion: dynamic, mass: 90}}"
    case = [ROOT / "input/shallow_water.yaml", f"--set=bodies.1={body}"]
    case += [f"--set=sph={{solver: {solver}, spacing: 0.15}}", "--set=time={start: 1, end: 1.8}"]
    thalweg("run", *case, "-o", tmp_path / "one")
    thalweg("run", *case, "-o", tmp_path / "pieces", "--set=time.end=1.6", ranks=3)
    thalweg("run", *case, "-o", tmp_path / "pieces", "--restart", ranks=2)
    assert Output(tmp_path / "one").table("bodies/house")["velocity_x"][-1] > 0.1
    assert_same_results(Output(tmp_path / "pieces"), Output(tmp_path / "one"))


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ("emitters.0.centre=[0, -0.5]", "'inlet' lies inside the solid of 'flume'"),
        ("emitters.0.direction=[-1, 0]", "'inlet' lies inside the solid of 'flume'"),
        ("emitters.0.flow_rate=-1", "greater than zero"),
        ("emitters.1.link.killer=sunp", "names no killer: 'sunp'. Did you mean 'sump'?"),
        ("emitters.1.size=0.1", "flow killer of the same size"),
        ("emitters.2.link.killer=sump", "already feeds"),
        ("emitters.2.centre=[0.1, 0.33]", "opens into the housing of"),
        ("emitters.3.torricelli.upstream=pool", "names no field"),
        ("killers.2.sphere.centre=[9, 9]", "killer 'hole' lies outside the domain"),
        ("fields.0.translate=[9, 9]", "field 'middle' lies outside the domain"),
        ("bodies.3.motion={table: short.csv}", "is too short"),
        ("bodies.3.motion={table: back.csv}", "back.csv, line 4: the time 0.5 s is out of order"),
        ("bodies.3.motion={table: none.csv}", "none.csv"),
        ("bodies.3.motion={keyframes: [{time: 1}, {time: 0}]}", "is out of order"),
        ("bodies.3.density=5", "is for a body with 'motion: dynamic'"),
        ("bodies.2.translate=[0.3, 0]", "inside 'flume'. Move it out"),
    ],
)
def test_bad_input_is_named(tmp_path, change, words):
    (tmp_path / "short.csv").write_text("time,x\n0,0\n0.4,0.1\n")
    (tmp_path / "back.csv").write_text("time,x\n0,0\n1,0.1\n0.5,0\n")
    write_case(tmp_path / "case.yaml", busy_scene("wcsph"))
    ranks = 2 if change.startswith("emitters.0") else 1
    assert words in refusal("run", "case.yaml", f"--set={change}", ranks=ranks, cwd=tmp_path)
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    ("name", "end", "table", "column"),
    [
        ("basic_emitter", 0.3, "fields/basin", "volume"),
        ("dam_break_gate", 0.2, "bodies/gate", "velocity_z"),
        ("periodic_flow", 0.3, "emitters/inlet", "volume"),
        ("sloshing", 0.05, "gauges/left", "level"),
        ("wave_tank", 0.05, "bodies/piston", "velocity_x"),
        ("flow_under_door", 0.4, "killers/drain", "volume"),
        ("shallow_water", 1.2, "fields/site", "volume"),
        ("pier", 0.5, "bodies/pier", "force_x"),
    ],
)
def test_an_example_runs(tmp_path, name, end, table, column):
    thalweg("run", ROOT / f"input/{name}.yaml", "-o", tmp_path, f"--set=time.end={end}")
    out = Output(tmp_path)
    assert out.summary["warnings"] == []
    assert np.max(out.table(table)[column]) > 0
