"""Results do not depend on the number of ranks."""

import pytest
from harness import assert_same_results


@pytest.mark.parametrize("layered", [False, True])
def test_same_bits_on_any_number_of_ranks(run, meander, layered):
    if not layered:
        del meander["river"]["file_3d"]
    meander["time"] = {"end": 200, "step": 0.7}
    meander["output"] = {"every": 45}
    meander["mixing"] = {"eddy_viscosity": 0.1, "beta": [0.6, 0.15, 0.067]}
    meander["releases"] += [
        {"count": 33_333, "fill": "wet"},
        {"count": 501, "at": [38, 23], "time": 61.3},
    ]
    alone = run(**meander)
    assert alone.summary["particles"]["exited"] > 5000
    for ranks in (2, 3, 5):
        together = run(ranks=ranks, **meander)
        assert together.summary["ranks"] == ranks
        assert together.summary["migrations"] > 0
        assert_same_results(alone, together)


def test_ranks_without_particles(run, meander):
    """Two particles on five ranks; none at first, and none after both have left."""
    meander["time"]["end"] = 1200
    meander["releases"] = [{"count": 2, "at": [12, 16], "time": 30}]
    alone = run(**meander)
    assert alone.summary["particles"]["exited"] == 2
    assert_same_results(alone, run(ranks=5, **meander))


def test_a_path_depends_on_the_seed_and_not_on_other_particles(run, meander):
    few = run("--set", "releases.0.count=11", **meander)
    assert (run(**meander).x[:, :11] == few.x).all()
    assert (run("--seed", "2", **meander).x[-1, :11] != few.x[-1]).all()
