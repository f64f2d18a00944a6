"""Many ranks, and rivers of which each holds only a part."""

import pytest
from harness import ROOT, assert_same_results, box, refusal, thalweg, write_case


@pytest.fixture
def reach(river):
    """16 km, with tracers that wait, settle and leave far from those that move."""
    return {
        "time": {"end": 300, "step": 1},
        "output": {"every": 150},
        "river": river("meander", "--bends 200 --across 11", layered=True),
        "mixing": {"eddy_viscosity": 0.02},
        "releases": [
            {"count": 8000, "fill": "wet", "mass": 1, "half_life": 900},
            {
                "count": 500,
                "fill": "wet",
                "mass": 1,
                "until": 400,
                "grain": {"radius": 2e-4, "critical_shear": 50},
            },
            {"count": 500, "at": [12, 16], "mass": 1, "time": 100},
        ],
        "stations": [{"name": "bridge", "distance": 8000}],
    }


def test_each_of_sixteen_ranks_holds_a_part_of_the_river(run, reach):
    one = run(**reach)
    many = run(ranks=16, io={"ranks_per_reader": 6, "hints": {"cb_nodes": 2}}, **reach)
    assert_same_results(one, many)
    assert one.summary["while_stepping"]["river_cells"] == 80000
    figures = many.summary["while_stepping"]
    assert figures["river_cells"] < 80000 / 3
    assert figures["imbalance"] < 1.1
    assert figures["neighbours"] < 15
    assert not (many.folder / "river_scratch.h5").exists()


def test_a_plume_takes_its_part_along(run, reach):
    reach["time"]["end"] = 6000
    reach["output"] = {"every": 3000}
    reach["releases"] = [{"count": 200, "at": [12, 16]}]
    alone = run(**reach)
    assert alone.summary["while_stepping"]["river_cells"] < 20000
    assert alone.x[-1].min() > 2000
    # Later tracers change nothing for these, but have all of the river held.
    reach["releases"].append({"count": 2000, "fill": "wet"})
    beside = run(**reach)
    assert beside.summary["while_stepping"]["river_cells"] == 80000
    assert (beside.x[:, :200] == alone.x).all()


def test_a_restart_finds_its_maps_on_other_ranks(run, reach, tmp_path):
    whole = run(**reach)
    first = run(ranks=3, **{**reach, "time": {"end": 150, "step": 1}})
    case = write_case(tmp_path / "rest.yaml", {**reach, "io": {"collective": False}})
    thalweg("run", case, "-o", first.folder, "--restart", ranks=2)
    assert_same_results(whole, first)


def test_snapshots_pass_through_a_small_scratch_file(run, river):
    low, high = river("meander", "--drop 0.5")["file"], river("meander")["file"]
    case = {
        "time": {"end": 100, "step": 0.5},
        "output": {"every": 25, "maps": True},
        "river": {"file": [low, high, low, high, high, low], "series": {"every": 20}},
        "releases": [{"count": 3000, "fill": "wet"}],
    }
    assert_same_results(run(**case), run(ranks=3, io={"scratch": 0, "ranks_per_reader": 2}, **case))


@pytest.mark.parametrize("solver", ["wcsph", "dfsph"])
def test_sph_on_twelve_ranks(run, solver):
    case = {
        "time": {"end": 0.01},
        "sph": {"solver": solver, "spacing": 0.01},
        "bodies": [box(0, 0, 0, 0.6, 0.3, 0.3, hollow=True)],
        "fill": [box(0, 0, 0, 0.48, 0.3, 0.15, velocity=[0.5, 0, 0])],
    }
    many = run(ranks=12, **case)
    assert_same_results(run(**case), many)
    assert 1 < many.summary["while_stepping"]["neighbours"] < 11


def test_a_hint_needs_a_value(tmp_path):
    message = refusal("run", ROOT / "input/meander.yaml", "-o", tmp_path, "--set=io.hints=[a]")
    assert "striping_factor" in message
