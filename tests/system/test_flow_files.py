"""The formats of river models, in files that the tests write."""

import numpy as np
import pytest
from harness import STILL, Output, assert_same_results, flume, refusal, thalweg
from selafin import ENGLISH, FRENCH, flow, prisms, selafin, triangles

MESH = triangles()
ROUGH = {"friction": {"manning_n": 0.03}}


@pytest.fixture
def drift(run, tmp_path):
    """Carries particles from (5, 5) for 20 s through a file, given by its bytes."""

    def carry(content, at=(5, 5), release=None, stations=(), **keys):
        (tmp_path / "rivière.slf").write_bytes(content)
        return run(
            time={"end": 20, "step": 0.5},
            river={"file": tmp_path / "rivière.slf", **ROUGH, **keys},
            mixing=STILL,
            releases=[{"count": 3, "at": at, **(release or {})}],
            stations=list(stations),
        )

    return carry


@pytest.mark.parametrize("order", "<>")
@pytest.mark.parametrize(("width", "names", "dated"), [(4, ENGLISH, False), (8, FRENCH, True)])
def test_selafin(drift, order, width, names, dated):
    origin = 500_000, 5_000_000
    content = selafin(*MESH, {0: flow(names=names)}, order, width, origin, dated)
    out = drift(content, at=(500_005, 5_000_005))
    np.testing.assert_allclose(out.x[-1], 500_015, rtol=0, atol=1e-4)
    np.testing.assert_allclose(out.depth, 1, atol=1e-6)


def test_selafin_3d_in_layers_or_averaged(drift):
    content, high = prisms(*MESH, [0.2, 0.6, 1.0]), {"depth_fraction": 0.75}
    np.testing.assert_allclose(drift(content, release=high).x[-1], 5 + 20 * 0.8, atol=1e-3)
    averaged = drift(content, release=high, depth_averaged=True)
    np.testing.assert_allclose(averaged.x[-1], 5 + 20 * 0.6, atol=1e-3)


def test_steps_of_one_file_are_an_unsteady_flow_or_a_snapshot(drift):
    content = selafin(*MESH, {0: flow(0.2), 20: flow(1.0), 30: flow(1.5)})
    np.testing.assert_allclose(drift(content).x[-1], 5 + 20 * 0.6, atol=1e-3)
    np.testing.assert_allclose(drift(content, snapshot="last").x[-1], 5 + 20 * 1.5, atol=1e-3)


@pytest.mark.parametrize("way", [1, -1])
def test_downstream_and_distance_come_from_the_flow(drift, way):
    out = drift(
        selafin(*MESH, {0: flow(2.0 * way)}),
        at=(20 - 15 * way, 5),
        stations=[{"name": "gauge", "distance": 25}],
    )
    assert out.summary["particles"]["exited"] == 3
    assert out.summary["stations"][0]["time_50"] == pytest.approx(10, abs=0.5)
    assert (way * np.diff(out.sections[:, 0]) > 0).all()


def test_pvd_series(run, tmp_path):
    flume(tmp_path / "a.vtk", Velocity=(0.2, 0, 0))
    flume(tmp_path / "b & c.vtk", Velocity=(1.0, 0, 0))
    (tmp_path / "flow.pvd").write_text(
        '<VTKFile type="Collection"><Collection><DataSet timestep="120" file="b &amp; c.vtk"/>'
        '<DataSet timestep="100" file="a.vtk"/></Collection></VTKFile>'
    )
    out = run(
        time={"start": 100, "end": 120, "step": 1},
        river={"file": tmp_path / "flow.pvd"},
        mixing=STILL,
        releases=[{"count": 1, "at": [5, 5]}],
    )
    np.testing.assert_allclose(out.x[-1], 5 + 20 * 0.6, atol=1e-3)


@pytest.mark.parametrize("first", [flow(0, 0), flow(0, 0.01)], ids=["dry", "at rest"])
def test_init_on_a_shallow_flume_that_starts_without_flow(tmp_path, first):
    file = tmp_path / "flume.slf"
    file.write_bytes(selafin(*MESH, {0: first, 60: flow(0.1, 0.01)}))
    case = thalweg("init", file).stdout
    assert "manning_n: 0.03" in case
    (tmp_path / "case.yaml").write_text(case)
    log = thalweg("run", "case.yaml", cwd=tmp_path).stdout
    assert "snapshot 1" in log
    out = Output(tmp_path / "out")
    assert np.mean(out.x[1] - out.x[0]) == pytest.approx(0.1 * out.time[1, 0], rel=0.02)


def test_water_at_rest_is_not_tracked_in_silently(drift):
    out = drift(selafin(*MESH, {0: flow(0), 20: flow()}))
    assert "WARNING" in out.log
    assert "at rest" in out.log


@pytest.mark.parametrize("cells", ["triangles", "hexagons --on-cells"])
def test_other_cells_carry_a_plume_alike_on_any_ranks(run, river, cells):
    def plume(options, ranks=1):
        return run(
            ranks=ranks,
            time={"end": 100, "step": 0.5},
            river=river("meander", options),
            mixing={"eddy_viscosity": 0.02},
            releases=[{"count": 4000, "at": [12, 16]}],
        )

    grid, one = plume(""), plume(f"--cells {cells}")
    assert_same_results(one, plume(f"--cells {cells}", ranks=3))
    assert np.mean(one.x[-1]) - 12 == pytest.approx(np.mean(grid.x[-1]) - 12, rel=0.03)
    for group in ("cells1d", "cells2d"):
        assert one.dataset(f"{group}/fpc1", "cells.h5").sum() == pytest.approx(1)


def changed(values, index, value):
    values = values.copy()
    values[index] = value
    return values


X, Y, CORNERS = MESH
SOUND = selafin(*MESH, {0: flow()})
SIZES = np.array([800, 451, 3], ">i4").tobytes()
DAMAGED = {
    "cut in the mesh": (SOUND[:2000], "truncated"),
    "cut in a step": (SOUND[:-100], "middle of a step"),
    "sizes": (SOUND.replace(SIZES, b"\x7f" + SIZES[1:]), "truncated or damaged"),
    "index": (selafin(X, Y, changed(CORNERS, (7, 1), 451), {0: flow()}), "451"),
    "folded": (selafin(changed(X, 210, 8.5), Y, CORNERS, {0: flow()}), "folded"),
    "no place": (selafin(changed(X, 210, np.nan), Y, CORNERS, {0: flow()}), "not finite"),
    "degrees": (selafin(7 + X / 1e4, 48 + Y / 1e4, CORNERS, {0: flow()}, width=8), "degrees"),
}


@pytest.mark.parametrize("fault", DAMAGED)
def test_damaged_file(tmp_path, fault):
    content, words = DAMAGED[fault]
    (tmp_path / "bad.slf").write_bytes(content)
    (tmp_path / "case.yaml").write_text(
        "time: {end: 1, step: 1}\nriver: {file: bad.slf, friction: {manning_n: 0.03}}\n"
        "releases: [{count: 1, fill: wet}]"
    )
    message = refusal("run", "case.yaml", cwd=tmp_path, ranks=2)
    assert "bad.slf" in message
    assert words in message
    assert words in refusal("init", "bad.slf", cwd=tmp_path)
