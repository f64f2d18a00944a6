"""Stations, zones, maps and fates."""

import numpy as np
import pytest
from harness import ACTIVE, EXITED, STILL, flume, inverse_gaussian

ACROSS = {x: {"name": f"at {x}", "line": [[x, -60], [x, 60]]} for x in (70, 150, 400)}


def test_breakthrough_is_the_inverse_gaussian_even_with_long_steps(run, river):
    """3 kg in 200 m3/s, 20 m above the station. A step's jump is a third of the slug's spread."""
    count, distance, mixing = 200_000, 20, 0.5
    out = run(
        "--no-postprocess",
        time={"end": 80, "step": 2},
        river=river("uniform"),
        mixing={"eddy_viscosity": mixing, "beta": 0},
        releases=[{"count": count, "mass": 3, "at": [50, 0]}],
        stations=[ACROSS[70], ACROSS[400]],
    )
    curve = out.table("stations/at 70")
    wanted = inverse_gaussian(curve["time"], distance, mixing)
    assert np.abs(curve["share passed"] - wanted).max() < 1.63 / np.sqrt(count)
    np.testing.assert_allclose(curve["discharge"], 200, rtol=1e-5)
    assert (curve["concentration"] * 200 * 2).sum() == pytest.approx(3, rel=1e-4)

    near, far = out.summary["stations"]
    fine = np.linspace(1, 80, 7901)
    passed = inverse_gaussian(fine, distance, mixing)
    for share in (5, 50, 95):
        assert near[f"time_{share}"] == pytest.approx(
            np.interp(share / 100, passed, fine), abs=0.25
        )
    density = np.gradient(passed, fine)
    assert near["peak_time"] == pytest.approx(fine[density.argmax()], abs=1)
    assert near["peak_concentration"] == pytest.approx(3 * density.max() / 200, rel=0.03)
    assert 4 < near["first_arrival"] < 9
    assert (near["share_recovered"], near["particles"]) == (1, count)
    assert (far["share_recovered"], far["time_50"]) == (0, None)
    assert out.table("stations")["time_50"][0] == pytest.approx(near["time_50"])


@pytest.mark.parametrize("scheme", ["well-mixed", "fluvial-particle"])
def test_crossing_times_are_exact_and_told_apart_by_release(run, river, scheme):
    """The first station is a bent line that the second release misses."""
    out = run(
        time={"end": 140, "step": 7},
        river=river("uniform", "--shift 5e5 5e6"),
        mixing={**STILL, "scheme": scheme},
        releases=[
            {"name": name, "count": 10, "mass": mass, "at": [5e5 + 50, 5e6 + y], "time": 1.5}
            for name, mass, y in (("a", 1, 5), ("b", 3, 30))
        ],
        stations=[
            {"name": "bent", "line": np.add([[60, -10], [60, 0], [80, 10]], [5e5, 5e6]).tolist()},
            {"name": "whole", "line": np.add(ACROSS[150]["line"], [5e5, 5e6]).tolist()},
        ],
    )
    rows = {(row["station"], row["release"]): row for row in out.summary["stations"]}
    for key in ("first_arrival", "peak_time", "time_5", "time_95"):
        assert rows["bent", "all"][key] == pytest.approx(21.5, abs=1e-4)
        assert rows["whole", "b"][key] == pytest.approx(101.5, abs=1e-4)
    assert [rows["bent", name]["share_recovered"] for name in ("all", "a", "b")] == [0.25, 1, 0]


def test_a_station_on_the_outlet_sees_all_that_leave(run, river):
    out = run(
        time={"end": 30, "step": 3},
        river=river("uniform"),
        mixing=STILL,
        releases=[{"count": 30, "line": [[380, -40], [385, 40]]}, {"count": 1, "at": [9, 0]}],
        stations=[ACROSS[400]],
    )
    assert out.summary["stations"][0]["particles"] == out.summary["particles"]["exited"] == 30
    assert out.fates("fate").tolist() == [EXITED] * 30 + [ACTIVE]
    np.testing.assert_allclose(out.fates("time"), [*(400 - out.x[0, :30]), 30], atol=1e-4)
    np.testing.assert_allclose(out.fates("x"), [400] * 30 + [39], atol=1e-4)
    np.testing.assert_allclose(out.fates("y"), out.y[0], atol=1e-4)


def test_residence_times(run, river):
    """At 1 m/s through a triangle, and through both arms of a U."""
    arms = [
        [100, -9],
        [101, -9],
        [101, 45],
        [110, 45],
        [110, -9],
        [112.5, -9],
        [112.5, 48],
        [100, 48],
    ]
    out = run(
        time={"end": 150, "step": 4},
        output={"stations_every": 8},
        river=river("uniform"),
        mixing=STILL,
        releases=[{"count": 1000, "line": [[10, -10], [10, 40]]}],
        zones=[
            {"name": "pool", "polygon": [[20, 0], [80, 0], [20, 40]]},
            {"name": "U", "polygon": arms},
        ],
    )
    y = out.y[0]
    np.testing.assert_allclose(
        out.dataset("residence/pool")[0], np.where(y > 0, 60 - 1.5 * y, 0), atol=1e-3
    )
    np.testing.assert_allclose(out.dataset("residence/U")[0], np.where(y > -9, 3.5, 0), atol=1e-3)
    pool = out.summary["zones"][0]
    assert pool["particles"] == 800
    keys = "mean_residence", "residence_5", "residence_50", "residence_95", "longest_residence"
    np.testing.assert_allclose([pool[key] for key in keys], [30, 3, 30, 57, 60], atol=0.08)
    assert out.table("zones/pool")["mean particles inside"].sum() * 8 == pytest.approx(
        800 * 30, rel=1e-5
    )


def test_maps_see_what_passes_between_frames(run, tmp_path):
    """Cells of 1 m3, and 2 kg in one of them at a time."""
    out = run(
        time={"end": 41, "step": 0.5},
        river={"file": flume(tmp_path / "f.vtk")},
        mixing=STILL,
        releases=[{"count": 50, "mass": 2, "at": [2.1, 4.5]}],
    )

    def row(name):
        values = out.dataset(f"cells2d/{name}", "cells.h5").reshape(10, 40)
        assert not np.nan_to_num(np.delete(values, 4, axis=0)).any()
        return values[4]

    cells = np.arange(40)
    visited = (cells >= 2) & (cells <= 22)
    np.testing.assert_allclose(row("peak_concentration"), 2 * visited)
    np.testing.assert_allclose(row("first_arrival"), np.where(visited, 2 * (cells - 2), np.nan))
    np.testing.assert_allclose(row("concentration1"), 2 * (cells == 22))


def test_names_stay_text_and_inside_the_folder(run, river, tmp_path):
    names = ["../../up", '=SUM(A1), "b" <&>', "Brücke"]
    out = run(
        time={"end": 30, "step": 1},
        river=river("uniform"),
        releases=[{"name": name, "count": 5, "at": [50, 0]} for name in names],
        stations=[{**ACROSS[70], "name": name} for name in names],
        zones=[{"name": name, "polygon": [[0, -50], [60, -50], [60, 50]]} for name in names],
    )
    assert {file.parent.name for file in tmp_path.parent.rglob("*up.csv")} == {"stations", "zones"}
    assert len(list((out.folder / "stations").iterdir())) == 3
    assert out.table("zones")["zone"] == [names[0], "'" + names[1], names[2]]
    assert [row["zone"] for row in out.summary["zones"]] == names
