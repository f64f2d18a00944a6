"""Flow from a series of files."""

import numpy as np
import pytest
from harness import ACTIVE, FLUME, STILL, STRANDED, flume, write_grid
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOXML import vtkXMLStructuredGridReader

X, Y = FLUME


def node_depths(file):
    reader = vtkXMLStructuredGridReader()
    reader.SetFileName(str(file))
    reader.Update()
    grid = reader.GetOutput()
    surface, bed = (
        vtk_to_numpy(grid.GetPointData().GetArray(name))
        for name in ("WaterSurfaceElevation", "Elevation")
    )
    return (surface - bed).reshape(-1, grid.GetExtent()[1] + 1)


@pytest.fixture
def speeding_up(tmp_path):
    """0.1, 0.5 and 0.3 m/s, 20 s apart, while the surface rises from 1 m by 0.5 m each time."""
    for index, speed in enumerate((0.1, 0.5, 0.3)):
        file = tmp_path / f"flow_{index + 8:02d}.vtk"
        flume(file, Velocity=(speed, 0, 0), WaterSurfaceElevation=1 + index / 2)
    return {"file": tmp_path / "flow_{:02d}.vtk", "series": {"first": 8, "last": 10, "every": 20}}


@pytest.mark.parametrize(
    ("interpolation", "scheme", "travelled", "depths"),
    [
        ("linear", "fluvial-particle", [0, 1.75, 5.5, 10.125, 13.75], [1, 1.25, 1.5, 1.75, 2]),
        ("hold", "well-mixed", [0, 1, 2, 7, 12], [1, 1, 1.5, 1.5, 2]),
        ("nearest", "well-mixed", [0, 1, 6, 11, 14], [1, 1.5, 1.5, 2, 2]),
    ],
)
@pytest.mark.parametrize("layers", [None, 3])
def test_every_field_is_interpolated(
    run, speeding_up, interpolation, scheme, travelled, depths, layers
):
    """The fluvial-particle scheme takes the speed at the start of each step."""
    speeding_up["series"]["interpolation"] = interpolation
    out = run(
        time={"end": 40, "step": 2.5 if interpolation == "linear" else 3},
        output={"every": 10},
        river={**speeding_up, "layers": layers, "friction": {"ustar": 1e-9, "method": "ustar"}},
        mixing={**STILL, "scheme": scheme},
        releases=[{"count": 1, "at": [5, 5]}],
    )
    np.testing.assert_allclose(out.x[:, 0] - 5, travelled, atol=1e-4)
    np.testing.assert_allclose(out.depth[:, 0], depths, atol=1e-12)
    np.testing.assert_allclose(out.fraction, 0.5, atol=1e-6)


@pytest.mark.parametrize("layers", [None, 3])
def test_the_water_behind_a_particle_is_what_has_come_in(run, tmp_path, layers):
    """The surface rises by 0.025 m/s, so the discharge falls along the flume."""
    inflows, depths = (0.1, 0.75, 0.6), (1, 1.5, 2)
    files = [
        flume(tmp_path / f"{h}.vtk", Velocity=((q - 0.025 * X) / h, 0, 0), WaterSurfaceElevation=h)
        for q, h in zip(inflows, depths, strict=True)
    ]
    out = run(
        time={"end": 40, "step": 0.25},
        output={"every": 10},
        river={
            "file": files,
            "series": {"every": 20},
            "layers": layers,
            "friction": {"ustar": 1e-9, "method": "ustar"},
        },
        mixing=STILL,
        releases=[{"count": 100, "line": [[5, 0], [5, 10]], "depth_fraction": 0.5}],
    )
    np.testing.assert_allclose(out.depth[:, 0], [1, 1.25, 1.5, 1.75, 2], atol=1e-12)
    np.testing.assert_allclose(
        (out.x * out.depth).mean(1), 5 + np.array([0, 2.625, 8.5, 15.625, 22]), rtol=0.005
    )
    np.testing.assert_allclose(out.fraction, 0.5, atol=1e-5)


def test_mixing_follows_the_flow(run, speeding_up):
    out = run(
        time={"start": 10, "end": 30, "step": 2},
        river=speeding_up,
        mixing={"eddy_viscosity": 0, "beta": 0.2},
        releases=[{"count": 50_000, "at": [10, 5]}],
    )
    assert out.y[-1].var() == pytest.approx(2 * 0.2 * 0.05 * 1.5 * 20, rel=0.025)


def test_a_snapshot_can_be_frozen(run, speeding_up):
    for snapshot, speed in ((1, 0.5), ("last", 0.3)):
        out = run(
            time={"end": 50, "step": 1},
            river={**speeding_up, "snapshot": snapshot},
            mixing=STILL,
            releases=[{"count": 1, "at": [5, 5]}],
        )
        assert out.x[-1, 0] == pytest.approx(5 + 50 * speed, abs=1e-4)


def test_a_rising_surface_is_not_counted_twice(run, tmp_path):
    """The water rises by 0.01 m/s, and w grows from the bed in proportion to the height."""
    for index, depth in enumerate((1, 2)):
        current = (0.4 - 0.01 * X) / depth
        flume(tmp_path / f"2d{index}.vtk", WaterSurfaceElevation=depth, Velocity=(current, 0, 0))
        s = np.linspace(0, 1, 4)[:, None, None] + 0 * X
        write_grid(
            tmp_path / f"3d{index}.vtk",
            X + 0 * s,
            Y + 0 * s,
            s * depth,
            Velocity=(current, 0, 0.01 * s),
        )
    files = {"file": tmp_path / "2d{}.vtk", "file_3d": tmp_path / "3d{}.vtk"}
    out = run(
        time={"end": 100, "step": 1},
        river={**files, "series": {"first": 0, "last": 1, "every": 100}},
        mixing=STILL,
        releases=[{"count": 1, "at": [5, 5], "height": 0.7}],
    )
    assert out.z[:, 0] == pytest.approx([0.7, 1.4], abs=1e-4)


@pytest.mark.parametrize(
    ("scheme", "interpolation", "dry"),
    [
        ("fluvial-particle", "linear", (19.2, 20.8)),
        ("fluvial-particle", "hold", (20, 40)),
        ("well-mixed", "hold", (20, 40)),
    ],
)
def test_a_bar_dries_and_floods_again(run, tmp_path, scheme, interpolation, dry):
    """Beyond y = 5 the bed is at 0.5 m. The surface falls from 1 m to 0.48 m, and rises again."""
    bed = np.where(Y > 5, 0.5, 0)
    high, low = (
        flume(tmp_path / f"{z}.vtk", Elevation=bed, WaterSurfaceElevation=z) for z in (1, 0.48)
    )
    case = {
        "time": {"end": 50, "step": 0.1},
        "output": {"every": 0.5},
        "river": {
            "file": [high, low, high, high],
            "series": {"every": 20, "interpolation": interpolation},
        },
        "mixing": {**STILL, "scheme": scheme},
        "releases": [{"count": 1, "at": [5, y], "time": t} for y, t in ((8, 0), (2, 0), (8, 20))],
    }
    out = run(**case)
    time = out.time[:, 0]
    stranded = (time >= dry[0]) & (time < dry[1])
    assert (out.state[:, 0] == np.where(stranded, STRANDED, ACTIVE)).all()
    assert (out.state[:, 1] == ACTIVE).all()
    assert out.state[time == 20, 2] == STRANDED
    afloat = [50 - (dry[1] - dry[0]), 50, 50 - dry[1]]
    np.testing.assert_allclose(out.x[-1], 5 + 0.5 * np.array(afloat), atol=0.06)

    short = run("--set=time.end=20.5", **case)
    assert short.summary["particles"]["stranded"] == 2
    assert short.fates("time")[0] == pytest.approx(dry[0], abs=0.11)


def test_a_draining_bar_takes_its_particles_along(run, tmp_path):
    """As above, but it stays dry from 20 to 40 s. A spill on it then waits for the water."""
    high, low = (
        flume(tmp_path / f"{z}.vtk", Elevation=np.where(Y > 5, 0.5, 0), WaterSurfaceElevation=z)
        for z in (1, 0.48)
    )
    out = run(
        time={"end": 50, "step": 0.1},
        output={"every": 5},
        river={"file": [high, low, low, high], "series": {"every": 20}},
        mixing=STILL,
        releases=[
            {"count": 1, "at": [5, 8], "time": 25},
            {"count": 1000, "line": [[5, 6], [5, 10]]},
        ],
    )
    assert (out.state[5:8, 0] == STRANDED).all()
    assert (out.x[5:9, 0] == out.x[5, 0]).all()
    assert out.state[-1, 0] == ACTIVE
    assert (out.state[6, 1:] == STRANDED).mean() < 0.05


def test_no_particle_enters_ground_that_is_dry(run, river):
    files = [river("meander", f"--drop {drop}")["file"] for drop in (0, 0.7, 0)]
    case = {
        "time": {"end": 200, "step": 1},
        "output": {"every": 10},
        "mixing": {"eddy_viscosity": 0.1},
        "releases": [{"count": 20_000, "fill": "wet"}],
    }
    out = run(river={"file": files, "series": {"every": 100, "interpolation": "nearest"}}, **case)
    depths = [node_depths(file) for file in files[:2]]
    for frame, depth in ((4, depths[0]), (10, depths[1]), (14, depths[1]), (20, depths[0])):
        corners = np.array([depth[:-1, :-1], depth[1:, :-1], depth[:-1, 1:], depth[1:, 1:]])
        is_wet = corners.max(0).ravel()[out.cellidx2d[frame]] >= 0.02
        assert is_wet[out.state[frame] == ACTIVE].all()
        assert not is_wet[out.state[frame] == STRANDED].any()
    assert (out.state[10] == STRANDED).sum() > 200
    stays = (out.state[:-1] == STRANDED) & (out.state[1:] == STRANDED)
    assert (np.diff(out.x, axis=0)[stays] == 0).all()
