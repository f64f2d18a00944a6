"""Bodies that are moved, and bodies that the water and other bodies move."""

import numpy as np
import pytest
from harness import SOLVERS, box, dam_break
from numpy.testing import assert_allclose

G = 9.81


def flat(end, bodies, fill, solver="iisph", **sph):
    return {
        "time": {"end": end},
        "output": {"every": end / 5, "gauges_every": 0.01},
        "sph": {"solver": solver, "dimensions": 2, "spacing": 0.01, **sph},
        "bodies": bodies,
        "fill": fill,
    }


def dry(end, *bodies, **sph):
    """In a wide tank with a drop in its corner."""
    tank = box(0, 0, 3, 1, name="tank", hollow=True)
    return flat(end, [tank, *bodies], [box(0, 0, 0.02, 0.02)], **sph)


def moved(motion):
    return box(1, 0.4, 1.2, 0.5, name="body", motion=motion)


def test_keyframes_and_a_table_give_the_same_motion(run, tmp_path):
    frames = [
        {"time": 0},
        {"time": 0.1, "shift": [0.1, 0], "angle": 30},
        {"time": 0.2, "shift": [0.1, 0.2], "angle": 30},
    ]
    (tmp_path / "way.csv").write_text("Time;x;z;angle\n0;0;0;0\n0,1;0,1;0;30\n0,2;0,1;0,2;30\n")
    first, second = (
        run(**dry(0.2, moved(motion))).table("bodies/body")
        for motion in ({"keyframes": frames}, {"table": "way.csv"})
    )
    time = first["time"]
    assert_allclose(first["position_x"], 1.1 + np.minimum(time, 0.1), atol=1e-8)
    assert_allclose(first["position_z"], 0.45 + 2 * np.maximum(time - 0.1, 0), atol=1e-8)
    assert_allclose(first["rotation_y"], -300 * np.minimum(time, 0.1), atol=1e-6)
    assert_allclose(first["velocity_z"][12:], 2)
    for name, values in first.items():
        assert_allclose(second[name], values, atol=1e-12)


def test_a_flap_turns_about_its_hinge(run):
    flap = {"flap": {"angle": 10, "period": 0.4, "hinge": [1, 0.4], "ramp": 0}}
    body = run(**dry(0.4, moved(flap))).table("bodies/body")
    assert_allclose(body["position_x"], 1)
    assert_allclose(body["rotation_y"], 10 * np.sin(2 * np.pi * body["time"] / 0.4), atol=0.02)


@pytest.mark.parametrize("solver", ["wcsph", "iisph"])
def test_a_gate_holds_the_water_until_it_lifts(run, solver):
    case = dam_break(solver, end=0.5)
    gate = {"gate": {"lift": 0.2, "speed": 1, "start": 0.2}}
    case["bodies"].append(box(0.2, 0, 0.24, 0.28, name="gate", motion=gate))
    out = run(**case)
    assert out.x[:3].max() < 0.2
    assert out.x[-1].max() > 0.5
    gate = out.table("bodies/gate")
    assert_allclose(gate["force_x"][10:19].mean(), 500 * G * 0.25**2, rtol=0.03)
    assert_allclose(gate["position_z"][-1], 0.34)


@pytest.mark.parametrize("solver", ["wcsph", "iisph"])
def test_a_piston_raises_the_water_that_it_displaces(run, solver):
    push = {"keyframes": [{"time": 0}, {"time": 1, "shift": [0.1, 0]}], "interpolation": "smooth"}
    bodies = [box(-0.05, 0, 0.4, 0.4, hollow=True), box(-0.05, 0, 0, 0.4, motion=push)]
    out = run(**flat(1.2, bodies, [box(0, 0, 0.4, 0.15)], solver))
    assert out.x[-1].min() > 0.1
    assert_allclose(2 * out.z[-1].mean(), 0.2, rtol=0.02)


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize("density", [100, 700])
def test_a_plank_floats_at_its_draft(run, solver, density):
    plank = box(0.1, 0.12, 0.3, 0.18, name="plank", motion="dynamic", density=density)
    bodies = [box(0, 0, 0.4, 0.4, hollow=True), plank]
    body = run(**flat(2, bodies, [box(0, 0, 0.4, 0.12)], solver)).table("bodies/plank")
    draft = 0.06 * density / 1000
    assert_allclose(body["position_z"][100:].mean(), 0.15 - draft / 2, atol=0.005)
    assert_allclose(body["force_z"][100:].mean(), density * 0.012 * G, rtol=0.1)


@pytest.mark.parametrize("solver", ["wcsph", "iisph"])
def test_water_and_a_body_keep_their_momentum(run, solver):
    ball = {"name": "ball", "sphere": {"centre": [0.3, 0.02], "radius": 0.05}, "mass": 5}
    water = box(0, -0.05, 0.2, 0.05, velocity=[1, 0])
    out = run(**flat(0.25, [{**ball, "motion": "dynamic"}], [water], solver, gravity=[0, 0]))
    body = out.table("bodies/ball")
    assert body["velocity_x"][-1] > 0.3
    for axis, name, first in ((0, "velocity_x", 20), (2, "velocity_z", 0)):
        assert_allclose(0.1 * out.velvec[-1, :, axis].sum() + 5 * body[name][-1], first, atol=0.05)


@pytest.mark.parametrize("friction", [0.1, 0.5])
def test_a_block_slides_or_sticks_by_coulombs_law(run, friction):
    block = box(1, 0, 1.2, 0.1, name="block", motion="dynamic", density=2000, friction=friction)
    case = dry(0.5, block, gravity=[3, -9])
    case["bodies"][0]["friction"] = friction
    body = run(**case).table("bodies/block")
    assert_allclose(body["velocity_x"][-1], 0.5 * max(0, 3 - 9 * friction), atol=0.01)
    assert_allclose(body["position_z"], 0.05, atol=2e-4)


def test_blocks_fall_and_come_to_rest_on_each_other(run):
    blocks = [
        box(1 + shift, low, 1.2 + shift, low + 0.1, name=name, motion="dynamic", density=2000)
        for name, shift, low in (("lower", 0, 0.05), ("upper", 0.05, 0.4))
    ]
    out = run(**dry(1, *blocks))
    upper = out.table("bodies/upper")
    assert_allclose(upper["velocity_z"][10], -0.1 * G, rtol=1e-3)
    assert_allclose([upper["position_x"][-1], upper["position_z"][-1]], [1.15, 0.15], atol=2e-3)
    assert_allclose(out.table("bodies/lower")["position_z"][-1], 0.05, atol=1e-3)


def test_a_ball_rolls_down_a_slope_with_the_inertia_of_its_shape(run):
    ball = {"name": "ball", "sphere": {"centre": [0.3, 0.2, 0.1], "radius": 0.1}, "density": 800}
    out = run(
        time={"end": 0.5},
        sph={"solver": "iisph", "spacing": 0.02, "gravity": [2, 0, -9]},
        bodies=[box(0, 0, 0, 2, 0.4, 0.4, hollow=True), {**ball, "motion": "dynamic"}],
        fill=[box(0, 0, 0, 0.02, 0.02, 0.02)],
    )
    assert "'ball' has a mass of 3.35" in out.log
    body = out.table("bodies/ball")
    assert_allclose(body["velocity_x"][-1], 5 / 7, rtol=0.03)
    assert_allclose(body["angular_velocity_y"][-1], 50 / 7, rtol=0.03)
