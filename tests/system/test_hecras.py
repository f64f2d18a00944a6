"""Particles follow a model's own discharges: through its connections, and with its sources."""

import numpy as np
import pytest
from harness import STILL, Output, thalweg
from hecras import add_area, add_connection, new_plan


@pytest.fixture
def follow(run, tmp_path):
    """Feeds the plan's inflow with 1 kg/m3 if that is 5 m3/s, for 200 s."""

    def run_plan(mixing=STILL, stations=(), **river):
        return run(
            time={"end": 2000, "step": 1},
            output={"stations_every": 20},
            river={"file": tmp_path / "plan.hdf", **river},
            mixing=mixing,
            releases=[
                {
                    "count": 20_000,
                    "mass": 1000,
                    "line": [[0, 0], [0, 10]],
                    "by": "discharge",
                    "until": 200,
                }
            ],
            stations=[{"name": str(x), "line": [[x, 0], [x, 10]]} for x in stations],
        )

    return run_plan


def exits(out):
    return {row["opening"]: row["share"] for row in out.summary["exits"]}


def mean_passage(out):
    return np.mean(out.fates("time") - out.release_time[0])


@pytest.mark.parametrize("face_flow", [True, False])
@pytest.mark.parametrize("conduit", [None, ("Gate", 5, 3, 0), ("Culvert", 2, 3, 0)])
@pytest.mark.parametrize("snapshot", [None, "last"])
def test_a_dam_between_two_areas(follow, tmp_path, face_flow, conduit, snapshot):
    over_weir = 5 - (conduit[1] if conduit else 0)
    with new_plan(tmp_path / "plan.hdf") as plan:
        add_area(plan, "upper", 0, [5, 5, 5, 5, over_weir], face_flow=face_flow)
        add_area(plan, "lower", 46, [over_weir, *[5] * 6], face_flow=face_flow)
        add_connection(plan, "SA 2D Area Conn/dam", (4, 0), 5, conduit)
    out = follow(stations=[80], snapshot=snapshot)
    assert exits(out) == {"outlet": 1}
    assert out.summary["stations"][0]["share_recovered"] == 1
    assert mean_passage(out) == pytest.approx(1000 / 5, rel=0.02)
    assert out.summary["water"]["correction"] < 1e-5
    assert not out.summary["warnings"]


def test_init_releases_above_the_dam(tmp_path):
    with new_plan(tmp_path / "plan.hdf") as plan:
        add_area(plan, "upper", 0, [5] * 5)
        add_area(plan, "lower", 46, [5] * 21)
        add_connection(plan, "SA 2D Area Conn/dam", (4, 0), 5)
    (tmp_path / "case.yaml").write_text(thalweg("init", tmp_path / "plan.hdf").stdout)
    thalweg("run", "case.yaml", cwd=tmp_path)
    assert Output(tmp_path / "out").x[0].max() < 40


def test_a_culvert_under_a_road_within_an_area(follow, tmp_path):
    with new_plan(tmp_path / "plan.hdf") as plan:
        add_area(plan, "plain", 0, [5, 5, 5, 0, 5, 5, 5], crests=[3])
        add_connection(
            plan, "2D Flow Areas/plain/2D Hyd Conn/road", (3, 3), 5, ("Culvert", 5, 2, 3)
        )
    out = follow(mixing={"eddy_viscosity": 0.5})
    assert exits(out) == {"outlet": 1}
    assert mean_passage(out) == pytest.approx(600 / 5, rel=0.02)


def test_no_particle_mixes_over_a_levee(run, tmp_path):
    with new_plan(tmp_path / "plan.hdf") as plan:
        add_area(plan, "plain", 0, [0, 1e-6, 1e-6, 0, 1e-6, 1e-6, 0], crests=[3])
    out = run(
        time={"end": 500, "step": 5},
        river={"file": tmp_path / "plan.hdf"},
        mixing={"eddy_viscosity": 5},
        releases=[{"count": 2000, "at": [25, 5]}],
    )
    assert 29.5 < out.x[-1].max() <= 30


def test_an_inflow_dilutes_and_a_withdrawal_takes_its_share(follow, tmp_path):
    with new_plan(tmp_path / "plan.hdf") as plan:
        add_area(plan, "reach", 0, [5, 5, 5, 10, 10, 10, 7, 7, 7])
    out = follow(stations=[15, 45, 75])
    plateaus = [out.table(f"stations/{x}")["concentration"][8:10].mean() for x in (15, 45, 75)]
    np.testing.assert_allclose(plateaus, [1, 0.5, 0.5], rtol=0.04)
    assert exits(out) == pytest.approx({"outlet": 0.7, "within the mesh": 0.3}, abs=0.01)
    assert "withdrawn within the mesh" in out.summary["warnings"][0]


def test_evaporation_leaves_the_particles(run, tmp_path):
    with new_plan(tmp_path / "plan.hdf") as plan:
        add_area(plan, "pond", 0, [1e-4, 5e-5, 0])
    out = run(
        time={"end": 5e6, "step": 1e4},
        river={"file": tmp_path / "plan.hdf", "snapshot": 0},
        mixing=STILL,
        releases=[{"count": 1000, "fill": "wet"}],
    )
    assert out.summary["particles"]["active"] == 1000
    assert out.x[-1].min() > 10
