"""SPH on several ranks, across restarts, when it fails, and in its files."""

import signal

import numpy as np
import pytest
from harness import (
    SOLVERS,
    Output,
    assert_same_results,
    box,
    dam_break,
    interrupt,
    refusal,
    thalweg,
    write_case,
    write_grid,
)
from numpy.testing import assert_allclose, assert_array_equal

VARIANTS = [
    *({"solver": solver} for solver in SOLVERS),
    {"integrator": "rk4", "shifting": True, "cohesion": 0.1},
    {"integrator": "euler-cromer", "density_by": "summation"},
]


@pytest.mark.parametrize("variant", VARIANTS, ids=lambda keys: str(next(iter(keys.values()))))
def test_ranks_and_restarts_change_no_bit(run, tmp_path, variant):
    case = dam_break(**variant, end=0.4)
    one = run(**case)
    file, folder = write_case(tmp_path / "case.yaml", case), tmp_path / "pieces"
    thalweg("run", file, "-o", folder, "--set=time.end=0.3", ranks=4)
    first = Output(folder).summary
    assert first["migrations"] > 0
    assert first["sph"]["most_particles_on_a_rank"] < 0.33 * first["particles"]["active"]
    assert "from t = 0.3 s" in thalweg("run", file, "-o", folder, "--restart", ranks=3).stdout
    assert_same_results(Output(folder), one)


@pytest.mark.parametrize("solver", ["wcsph", "dfsph"])
def test_periodic_flow_past_a_ball_on_the_seam(run, solver):
    case = {
        "time": {"end": 0.15},
        "sph": {"solver": solver, "spacing": 0.02, "periodic": ["x", "y"]},
        "bodies": [
            box(0, 0, 0, 0.29, 0.16, 0.3, hollow=True),
            {"name": "ball", "sphere": {"centre": [0, 0.02, 0.05], "radius": 0.04}},
        ],
        "fill": [box(0, 0, 0, 0.29, 0.16, 0.12, velocity=[1, -0.5, 0])],
        "gauges": [{"name": "ball", "force_on": "ball"}, {"name": "h", "level_at": [0.29, 0]}],
    }
    one = run(**case)
    assert_same_results(run(**case, ranks=4), one)
    assert one.summary["particles"]["exited"] == 0
    x, y = (one.x + 0.145) % 0.29 - 0.145, (one.y + 0.06) % 0.16 - 0.08
    assert np.sqrt(x**2 + y**2 + (one.z - 0.05) ** 2).min() > 0.04
    assert one.table("gauges/ball")["force_x"][-1] > 0


@pytest.mark.parametrize("solver", ["wcsph", "iisph"])
def test_more_ranks_than_particles_until_none_is_left(run, solver):
    domain = box(0, 0, 0.03, 0.1)["box"]
    case = {
        "time": {"end": 0.3},
        "output": {"every": 0.05},
        "sph": {"solver": solver, "dimensions": 2, "spacing": 0.01, "domain": domain},
        "fill": [box(0, 0.08, 0.02, 0.09)],
    }
    many = run(**case, ranks=4)
    assert many.summary["particles"] == {"released": 2, "active": 0, "exited": 2}
    assert_same_results(many, run(**case))


def test_a_run_goes_on_after_a_signal_and_after_a_kill(run, tmp_path):
    case = dam_break(end=1.5, spacing=0.008)
    file, folder = write_case(tmp_path / "case.yaml", case), tmp_path / "pieces"
    assert interrupt(file, folder, 2, signal.SIGTERM) == 0
    assert Output(folder).summary["status"] == "stopped"
    again = ["--restart", "--set=checkpoint.every=0.0333"]
    assert interrupt(file, folder, 6, signal.SIGKILL, *again, ranks=2) != 0
    thalweg("run", file, "-o", folder, "--restart")
    assert_same_results(Output(folder), run(**case))
    changed = refusal("run", file, "-o", folder, "--restart", "--set=sph.kernel=cubic")
    assert "sph.kernel was the default and is now cubic" in changed


@pytest.mark.parametrize(("solver", "step"), [("wcsph", 0.002), ("iisph", 0.05)])
def test_a_run_that_blows_up_says_where_and_keeps_what_it_has(tmp_path, solver, step):
    case = {**dam_break(solver), "time": {"end": 1, "step": step}, "checkpoint": {"every": step}}
    case["output"] = {"every": step}
    file = write_case(tmp_path / "case.yaml", case)
    message = refusal("run", file, "-o", tmp_path, status=1, ranks=2)
    assert "blew up at t = " in message
    assert "a particle at [0." in message
    assert "Shorten time.step" in message
    out = Output(tmp_path)
    assert out.summary["status"] == "failed"
    assert np.isfinite(out.velvec[: out.summary["frames"]]).all()
    assert out.table("gauges/level")["time"][-1] >= out.time[out.summary["frames"] - 1, 0] - 1e-9
    assert (tmp_path / "checkpoint.h5").exists() == (out.summary["frames"] > 1)
    assert (tmp_path / "particles.xmf").exists()


def test_gauges_and_a_fixed_step_keep_their_times(run):
    case = {**dam_break("iisph"), "time": {"start": 1, "end": 1.2, "step": 0.002}}
    case["output"] = {"every": 0.1, "gauges_every": 0.0007, "compress": 1, "vtp": True}
    out = run(**case)
    assert out.summary["steps"] == 100
    assert_allclose(out.time[:, 0], [1, 1.1, 1.2])
    level = out.table("gauges/level")
    assert_allclose(level["time"], 1 + 0.0007 * np.arange(286))
    assert (np.diff(level["level"][30:]) < 0).all()
    assert_array_equal(run(**{**case, "gauges": None}).x, out.x)
    assert out.dataset("walls/cells").shape[1] == 2
    assert set(out.dataset("walls/body")) == {0, 1}
    assert "Pressure" in thalweg("info", out.folder).stdout


def test_particles_are_binned_on_a_curvilinear_mesh(run, tmp_path):
    level, radius, angle = np.meshgrid(
        np.linspace(0, 1, 4),
        np.linspace(0.05, 0.2, 4),
        np.linspace(0, np.pi / 2, 41),
        indexing="ij",
    )
    mesh = write_grid(
        tmp_path / "fan.vtk", radius * np.cos(angle), radius * np.sin(angle), 0.09 * level, one=1.0
    )
    out = run(
        time={"end": 0.01},
        output={"mesh": mesh},
        sph={"spacing": 0.02},
        bodies=[box(0, 0, 0, 0.2, 0.2, 0.2, hollow=True)],
        fill=[box(0, 0, 0, 0.2, 0.2, 0.12)],
    )
    ring = np.floor(np.hypot(out.x[0], out.y[0]) / 0.05).astype(int) - 1
    inside = (ring >= 0) & (ring < 3)
    assert_array_equal(out.cellidx2d[0] // 40, np.where(inside, ring, -1))
    layer = np.floor(out.z[0] / 0.03 + 1e-6)
    off_levels = inside & (np.abs(out.z[0] / 0.03 - np.round(out.z[0] / 0.03)) > 0.1)
    assert_array_equal(
        out.cellidx3d[0, off_levels] // 120, np.where(layer < 3, layer, -1)[off_levels]
    )
    assert_allclose(out.dataset("cells2d/fpc0", "cells.h5").sum(), inside.mean())


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ("sph.spacng=1", "Did you mean 'spacing'?"),
        ("sph.spacing=0", "sph.spacing must be greater than zero"),
        ("sph.spacing=3e-6", "of memory"),
        ("sph.spacing=1e-7", "spacings long"),
        ("sph.solver=sph", "'wcsph', 'iisph', 'dfsph', 'pcisph'"),
        ("sph.gravity=[0, 0, -9.81]", "must be [x, z], since sph.dimensions is 2"),
        ("sph.fluid=beer", "'water', 'seawater'"),
        ("sph.periodic=[y]", "one of 'x', 'z'"),
        ("sph.tolerance=1", "share of the density"),
        ("time.end=-1", "later than the start"),
        ("bodies.0.hollow=false", "A tank needs 'hollow: true'"),
        ("bodies.1.name=tank", "repeats 'tank'"),
        ("bodies.1.adhesion=1", "sph.cohesion, which is zero"),
        ("bodies.1.box={min: [0, 0], max: [1, 1]}", "cannot go with"),
        ("fill.0.box.max=[0, 0.2]", "must exceed min along x"),
        ("fill.0.box={min: [2, 2], max: [3, 3]}", "outside the domain"),
        ("fill.0.velocity=[2 * q, 0]", "neither a number nor a formula"),
        ("fill.0.pressure=sqrt(x - 0.1)", "has no value at [0.005, 0.005]"),
        ("gauges.0.force_on=bmp", "Did you mean 'bump'?"),
        ("gauges.2.pressure_at=[0.4, 0.01]", "lies in the solid of 'bump'"),
        ("gauges.1.level_at=[7]", "outside the domain"),
        ("releases=[{count: 1}]", "belongs to a river case"),
        ("output.mesh=none.vts", "none.vts"),
    ],
)
def test_bad_input_is_named(tmp_path, change, words):
    file = write_case(tmp_path / "case.yaml", dam_break())
    ranks = 2 if change.startswith("fill") else 1
    assert words in refusal("run", file, "-o", tmp_path / "out", f"--set={change}", ranks=ranks)
    assert not (tmp_path / "out").exists()


def test_check_reports_a_gap_that_the_spacing_leaves_unresolved(tmp_path):
    case = dam_break()
    case["bodies"].append(box(0.25, 0.015, 0.3, 0.5, name="gate"))
    log = thalweg("check", write_case(tmp_path / "case.yaml", case)).stdout
    assert "particles  500," in log
    assert "the gap of 0.015 m between 'tank' and 'gate'" in log
