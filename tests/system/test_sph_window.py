"""SPH in a window of a river, and tracers that pass through it."""

import numpy as np
import pytest
from harness import (
    ACTIVE,
    FLUME,
    STILL,
    Output,
    assert_same_results,
    box,
    flume,
    refusal,
    thalweg,
    write_case,
)
from numpy.testing import assert_allclose, assert_array_equal

PIER = {"name": "pier", "cylinder": {"from": [20, 5, -1], "to": [20, 5, 3], "radius": 0.3}}


@pytest.fixture
def case(tmp_path):
    """1 m deep at 1 m/s. The window is 4 m long, and carries 2 m3/s."""
    return {
        "time": {"end": 7, "step": 0.1},
        "output": {"every": 0.5},
        "river": {"file": flume(tmp_path / "flume.vtk", Velocity=(1.0, 0.0, 0.0))},
        "window": {"centre": [20, 5], "length": 4, "width": 2},
        "sph": {"solver": "iisph", "spacing": 0.2},
        "releases": [{"count": 1000, "line": [[16.5, 4.2], [16.5, 5.8]]}],
        "stations": [{"name": f"{x}", "line": [[x, 0], [x, 10]]} for x in (18, 22)],
    }


def outflow(out, since):
    table = out.table("killers/river")
    return table["discharge"][table["time"] > since].mean()


@pytest.mark.parametrize(("solver", "layers"), [("wcsph", None), ("iisph", None), ("iisph", 5)])
def test_an_empty_window_changes_neither_discharge_nor_travel_time(run, case, solver, layers):
    case["river"]["layers"] = layers
    case["sph"]["solver"] = solver
    case["time"]["end"] = 9
    out = run(**case)
    del case["sph"], case["window"]
    ours, theirs = (np.ptp(one.table("stations")["time_50"]) for one in (out, run(**case)))
    assert_allclose(ours, theirs, rtol=0.05)
    assert_allclose(outflow(out, 3), 2, rtol=0.03)
    assert_array_equal(out.fates("fate"), ACTIVE)
    assert np.median(out.x[-1]) > 24
    assert_allclose(out.dataset("cells2d/fpc7", "cells.h5").sum(), 1)
    water = out.dataset("coordinates/x", "fluid.h5")
    assert 18 <= np.nanmin(water) < np.nanmax(water) <= 22


def test_a_pier_turns_tracers_aside_and_feels_their_water(run, case):
    out = run(**case, bodies=[PIER], mixing=STILL)
    assert np.hypot(out.x - 20, out.y - 5).min() > 0.3
    assert_array_equal(out.fates("fate"), ACTIVE)
    beside = np.abs(out.x - 20) < 0.3
    assert out.velvec[beside][:, 0].mean() > 1.2
    drag = out.table("bodies/pier")["force_x"][60:].mean() / (500 * 0.6)
    assert 1 < drag < 4  # at a Reynolds number of 30, between walls three diameters apart


def test_tracers_rise_over_a_weir(run, case):
    out = run(**case, bodies=[box(19.7, 0, -1, 20.3, 10, 0.4)], mixing=STILL)
    assert out.velvec[np.abs(out.x - 20) < 0.2][:, 0].mean() > 1.4
    assert np.median(out.x[-1]) > 22


def test_the_inflow_follows_an_unsteady_river(run, case, tmp_path):
    for number, speed in enumerate((1.0, 0.5)):
        flume(tmp_path / f"flow{number}.vtk", Velocity=(speed, 0.0, 0.0))
    case["river"] = {"file": tmp_path / "flow{}.vtk", "series": {"first": 0, "last": 1, "every": 4}}
    out = run(**{**case, "time": {"end": 4}, "output": None, "releases": None, "stations": None})
    assert_allclose(out.summary["volume"]["emitted"], 6, atol=0.41)  # it comes in layers of 0.4
    assert np.isfinite(out.pressure[-1]).sum() > 800


@pytest.mark.parametrize("solver", ["wcsph", "iisph"])
def test_ranks_and_restarts_change_no_bit(run, case, tmp_path, solver):
    case |= {"bodies": [PIER], "sph": {"solver": solver, "spacing": 0.3}}
    case["time"]["end"] = 1.5
    case["releases"][0]["line"] = [[17.8, 3], [21.8, 7]]
    file, folder = write_case(tmp_path / "case.yaml", case), tmp_path / "pieces"
    thalweg("run", file, "-o", folder, "--set=time.end=0.5", ranks=3)
    thalweg("run", file, "-o", folder, "--restart", ranks=2)
    assert_same_results(Output(folder), run(**case))


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ("window.centre=[20, 30]", "lies outside the wet river: at [20.000, 30.000] there is no"),
        ("window.centre=[20, 9.5]", "the bed is dry. The nearest water is at ["),
        ("window.centre=[39, 5]", "reaches outside the wet river"),
        ("window.length=0.1", "at least four spacings"),
        ("sph.dimensions=2", "3 in a river"),
        ("sph.periodic=[y]", "set by the river's window"),
    ],
)
def test_bad_input_is_named(case, tmp_path, change, words):
    flume(case["river"]["file"], Elevation=np.where(FLUME[1] > 8, 2.0, 0.0))
    file = write_case(tmp_path / "case.yaml", case)
    assert words in refusal("run", file, "-o", tmp_path / "out", f"--set={change}", ranks=2)
    assert not (tmp_path / "out").exists()
