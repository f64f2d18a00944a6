"""The launches and the blocking copies of a step, which set its least time on a GPU."""

import pytest
from harness import dam_break


def each_step(mirrored, case, ranks=1):
    """What a longer run adds, on the busiest rank. A share of the work comes only now and then."""
    time = case["time"]
    short, long = (
        mirrored(ranks=ranks, **{**case, "time": {**time, "end": end}, "output": {"every": end}})
        for end in (time["end"] / 2, time["end"])
    )
    more = {name: long.counts[name] - count for name, count in short.counts.items()}
    steps = long.summary["steps"] - short.summary["steps"]
    copies = more["copies_to_host"] + more["copies_to_device"]
    return more["launches"] / steps, copies / steps, long.summary


def splash(solver, end):
    """With a force gauge, which is read at every step."""
    case = dam_break(solver, end=end, spacing=0.02)
    return {**case, "gauges": case["gauges"][:1]}


@pytest.mark.parametrize(("ranks", "launches", "copies"), [(1, 14, 2), (2, 30, 11)])
def test_a_step_of_wcsph(mirrored, ranks, launches, copies):
    made, copied, _ = each_step(mirrored, splash("wcsph", 0.08), ranks)
    assert round(made) <= launches
    assert round(copied) <= copies


@pytest.mark.parametrize(("ranks", "launches", "copies"), [(1, 2, 0), (2, 8, 4)])
def test_a_pressure_iteration(mirrored, ranks, launches, copies):
    """A tighter tolerance takes more iterations in the same steps."""
    found = []
    for tolerance in (1e-2, 1e-4):
        case = splash("iisph", 0.04)
        case["time"]["step"] = 0.001
        case["sph"]["tolerance"] = tolerance
        made, copied, summary = each_step(mirrored, case, ranks)
        found.append((made, copied, summary["sph"]["mean_iterations"]))
    made, copied, iterations = (after - before for before, after in zip(*found, strict=True))
    assert iterations > 3
    assert round(made / iterations) <= launches
    assert round(copied / iterations) <= copies


def test_a_step_batch_with_a_continuous_release(mirrored, meander):
    meander["time"] = {"end": 256, "step": 0.25}
    meander["releases"] = [{"count": 1000, "at": [12, 16], "until": 256}]
    made, copied, _ = each_step(mirrored, meander)
    steps_in_batch = 128
    assert round(steps_in_batch * made) <= 36
    assert round(steps_in_batch * copied) <= 8
