"""Advection and dispersion against exact solutions."""

import numpy as np
import pytest
from harness import STILL, inverse_gaussian, points


def turned(x, y, degrees):
    c, s = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    return c * x - s * y, s * x + c * y


@pytest.mark.parametrize("layered", [False, True])
def test_uniform_flow_moments(run, river, layered):
    """1 m/s at 30 degrees, u* h = 0.1, and different mixing along and across."""
    count, end = 100_000, 100
    out = run(
        time={"end": end, "step": 0.7},
        river=river("uniform", "--turn 30", layered),
        mixing={"eddy_viscosity": 0.05, "beta": [3, 0.5, 0.067]},
        releases=[{"count": count, "at": turned(50, 0, 30)}],
    )
    along, across = turned(out.x[-1], out.y[-1], -30)
    for values, mean, mixing in ((along, 50 + end, 0.35), (across, 0, 0.1)):
        variance = 2 * mixing * end
        assert abs(values.mean() - mean) < 4 * np.sqrt(variance / count)
        assert abs(values.var() / variance - 1) < 4 * np.sqrt(2 / count)
    assert abs(np.corrcoef(along, across)[0, 1]) < 4 / np.sqrt(count)


@pytest.mark.parametrize("profile", ["constant", "parabolic"])
def test_vertical_mixing_rate(run, river, profile):
    """The slowest mode decays at pi^2 K / h^2 for a constant K, at 12 K / h^2 for a parabola."""
    out = run(
        time={"end": 100, "step": 5},
        river=river("uniform", layered=True),
        mixing={"vertical_profile": profile},
        releases=[{"count": 200_000, "at": [50, 0], "depth_fraction": 0.1}],
    )
    mode, rate = (
        (np.cos(np.pi * out.fraction), np.pi**2)
        if profile == "constant"
        else (1 - 2 * out.fraction, 12)
    )
    wanted = mode[0, 0] * np.exp(-rate * 0.067 * 0.05 / 2 * 100)
    assert mode[-1].mean() == pytest.approx(wanted, abs=0.006)


def test_passage_times_fit_the_inverse_gaussian(run, river):
    count, distance, mixing = 10_000, 20, 0.5
    out = run(
        "--no-postprocess",
        time={"end": 40, "step": 0.005},
        output={"every": 1},
        river=river("uniform"),
        mixing={"eddy_viscosity": mixing, "beta": 0},
        releases=[{"count": count, "at": [400 - distance, 0]}],
    )
    wanted = inverse_gaussian(out.time[1:, 0], distance, mixing)
    gone = np.isnan(out.x[1:]).mean(axis=1)
    assert np.abs(gone - wanted).max() < 1.63 / np.sqrt(count)  # Kolmogorov's test at 1%


@pytest.mark.parametrize("from_2d", [False, True])
def test_elder_dispersion(run, river, from_2d):
    kappa, shear, depth = 0.41, 0.05, 1
    out = run(
        "--no-postprocess",
        time={"end": 1200, "step": 1},
        output={"every": 200},
        river=river("log", layers=20) if from_2d else river("log", layered=True),
        mixing={"eddy_viscosity": 0, "beta": [0, 0, kappa / 6], "vertical_profile": "parabolic"},
        releases=[{"count": 60_000, "at": [100, 0]}],
    )
    dispersion = (out.x[-1].var() - out.x[1].var()) / (2 * 1000)
    assert dispersion == pytest.approx(0.404 * shear * depth / kappa**3, rel=0.05)
    assert (out.x[-1] - out.x[1]).mean() == pytest.approx(1000, rel=0.002)


@pytest.mark.parametrize("layered", [False, True])
def test_solid_rotation_is_second_order(run, river, layered):
    """One turn in 100 s. The longest steps cross several cells, and the shortest a part of one."""
    errors = []
    for step in (4, 2, 1, 0.5, 0.25):
        out = run(
            "--no-postprocess",
            time={"end": 100, "step": step},
            river=river("rotation", layered=layered),
            mixing=STILL,
            releases=points([(20, 0), (-3.3, 14.1), (-9, -9)]),
        )
        errors.append(np.hypot(out.x[-1] - out.x[0], out.y[-1] - out.y[0]))
    errors = np.array(errors)
    np.testing.assert_allclose(errors[:-1] / errors[1:], 4, rtol=0.05)


def test_following_the_bed_is_not_counted_twice(run, river):
    out = run(
        time={"end": 120, "step": 0.25},
        output={"every": 5},
        river=river("dunes", layered=True),
        mixing=STILL,
        releases=points([(2, 0)], depth_fraction=0.3),
    )
    assert "vertical flow from the file" in out.log
    assert np.ptp(out.bedelev) > 0.5
    np.testing.assert_allclose(out.fraction, 0.3, atol=0.002)


@pytest.mark.parametrize("layered", [False, True])
@pytest.mark.parametrize(("degrees", "shift"), [(0, (5e5, 5e6)), (13, (0, 0)), (13, (5e5, 5e6))])
def test_paths_do_not_depend_on_where_the_mesh_lies(run, river, layered, degrees, shift):
    starts = np.array([(12, 16), (10, 18), (14, 14.5), (38, 23)])

    def paths(degrees, shift):
        out = run(
            "--no-postprocess",
            time={"end": 400, "step": 0.5},
            output={"every": 20},
            river=river("meander", f"--turn {degrees} --shift {shift[0]} {shift[1]}", layered),
            mixing=STILL,
            releases=points(np.transpose(turned(*starts.T, degrees)) + shift),
        )
        return np.array([*turned(out.x - shift[0], out.y - shift[1], -degrees), out.z])

    at_home = paths(0, (0, 0))
    assert (at_home[0, -1] - at_home[0, 0]).min() > 150
    assert np.abs(paths(degrees, shift) - at_home).max() < 1e-3


@pytest.mark.parametrize("layered", [False, True])
@pytest.mark.parametrize("degrees", [0, 13])
@pytest.mark.parametrize("viscosity", [0, 0.05])
def test_island(run, river, layered, degrees, viscosity):
    """A dry node at (20, 5) makes an island of the four cells around it. Steps are 3 cells long."""
    nodes = [(x, y) for x in (12, 15, 18, 22) for y in (0, 3, 4, 5, 6, 10)]
    edges = [(15.5, 5), (15, 4.5), (16.5, 0), (17, 5.25), (18.5, 4)]
    inner_banks = [(19, 4), (19, 5), (19, 5.5), (20, 6), (20.5, 4), (21, 5), (21, 6)]
    starts = np.array(nodes + edges + inner_banks, dtype=float)
    out = run(
        "--no-postprocess",
        time={"end": 600, "step": 3},
        output={"every": 3},
        river=river("island", f"--turn {degrees}", layered),
        mixing={"eddy_viscosity": viscosity, "beta": 0},
        releases=points(np.transpose(turned(*starts.T, degrees)), count=20),
    )
    x, y = turned(out.x, out.y, -degrees)
    assert np.isfinite(x[:4]).all(), "lost"
    assert not ((abs(x - 20) < 1 - 1e-5) & (abs(y - 5) < 1 - 1e-5)).any(), "on the island"
    assert np.nanmax(abs(y - 5)) < 5 + 1e-5, "over the bank"
    head_on = (x[0] < 19.5) & (abs(y[0] - 5) < 0.99) & (viscosity == 0)
    assert (x[:, head_on] < 19 + 1e-5).all(), "crossed"
    grazing = (x[0] < 19.5) & (abs(y[0] - 5) < 1.01) & (viscosity == 0)
    assert np.isnan(x[-1, ~grazing]).all(), "stuck"
    last_seen = np.nanmax(x, axis=0)
    assert (last_seen[np.isnan(x[-1])] > 34).all(), "left by no open edge"


@pytest.mark.parametrize("cells", ["triangles", "hexagons", "hexagons --on-cells"])
@pytest.mark.parametrize("degrees", [0, 13])
@pytest.mark.parametrize("viscosity", [0, 0.05])
def test_island_of_other_cells(run, river, cells, degrees, viscosity):
    """The island is made of the cells that touch (20, 5), and so differs from mesh to mesh."""
    section = river("island", f"--turn {degrees} --cells {cells}")
    keys = {"river": section, "mixing": {"eddy_viscosity": viscosity, "beta": 0}}
    grid = run(time={"end": 1, "step": 1}, releases=[{"count": 1, "fill": "wet"}], **keys)
    nodes = np.transpose(turned(grid.X.ravel(), grid.Y.ravel(), -degrees)).round(6)
    polygons = [nodes[corners] for corners in np.split(grid.corners, grid.starts[1:-1])]
    if cells == "hexagons":  # with values on nodes, each triangle of the fan is wet or dry
        polygons = [np.array([p[k - 1], p[k], p.mean(0)]) for p in polygons for k in range(len(p))]
    island = [polygon for polygon in polygons if (polygon == (20, 5)).all(1).any()]
    shore = np.unique(np.vstack(island), axis=0)
    shore = shore[(shore != (20, 5)).any(1)]
    starts = np.vstack([shore, nodes[nodes[:, 0] == 15], [(15.5, 5), (15, 4.5), (16.5, 0)]])
    out = run(
        "--no-postprocess",
        time={"end": 600, "step": 3},
        output={"every": 3},
        releases=points(np.transpose(turned(*starts.T, degrees)), count=20),
        **keys,
    )
    x, y = turned(out.x, out.y, -degrees)
    assert np.isfinite(x[:4]).all(), "lost"
    for polygon in island:
        sides = zip(polygon, np.roll(polygon, -1, 0) - polygon, strict=True)
        left = [dx * (y - y0) - dy * (x - x0) > 1e-5 for (x0, y0), (dx, dy) in sides]
        assert not np.all(left, 0).any(), "on the island"
    assert np.nanmax(abs(y - 5)) < 5 + 1e-5, "over the bank"
    upstream = (x[0] < 19.5) & (viscosity == 0)
    assert not (upstream & (x > 21) & (abs(y - 5) < 0.4)).any(), "crossed"
    assert np.isnan(x[-1, ~(upstream & (abs(y[0] - 5) < 1.01))]).all(), "stuck"
    assert (np.nanmax(x, axis=0)[np.isnan(x[-1])] > 34).all(), "left by no open edge"


def test_releases_and_frames_fall_on_their_exact_times(run, river):
    times = [0, 0.3, 2.5, 2.6, 6.99, 7]
    out = run(
        time={"start": 0, "end": 7, "step": 2},
        output={"every": 2.5},
        river=river("uniform"),
        mixing=STILL,
        releases=[{"count": 1, "at": [10, 3], "time": time} for time in times],
    )
    assert out.time.ravel().tolist() == [0, 2.5, 5, 7]
    age = out.time - times
    np.testing.assert_allclose(out.x, np.where(age >= 0, 10 + age, np.nan), atol=1e-5)
    assert (out.cellidx2d[age < 0] == -1).all()


@pytest.mark.parametrize("flow", ["2d", "3d", "unsteady"])
def test_backward_tracking_comes_home(run, river, flow):
    section = river("meander", layered=flow == "3d")
    if flow == "unsteady":
        files = [section["file"], river("meander", "--drop 0.2")["file"], section["file"]]
        section = {"file": files, "series": {"times": [0, 130.1, 300]}}
    case = {"river": section, "mixing": STILL, "output": {"every": 100}}
    starts = points([(12, 16), (14, 14.5), (38, 23)], depth_fraction=0.6)
    there = run(time={"end": 300, "step": 0.25}, releases=starts, **case)
    returns = [{"from": there.folder / "particles.h5"}]
    back = run(time={"start": 300, "end": 0, "step": 0.25}, releases=returns, **case)
    assert back.time.ravel().tolist() == [300, 200, 100, 0]
    assert (there.x[-1] - there.x[0]).min() > 100
    for axis in "xyz":
        np.testing.assert_allclose(getattr(back, axis)[::-1], getattr(there, axis), atol=0.005)
