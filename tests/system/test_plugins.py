"""The example plug-in, built outside the tree against the installed copy."""

import os
import re

import numpy as np
import pytest
from harness import (
    STILL,
    Output,
    assert_same_results,
    box,
    flume,
    points,
    refusal,
    shell,
    thalweg,
    write_case,
)
from numpy.testing import assert_allclose


@pytest.fixture(scope="module")
def example(installed, tmp_path_factory):
    folder = tmp_path_factory.mktemp("plugin")
    script = "thalweg init --example plugin; cmake -B build; cmake --build build"
    shell(script, folder, PATH=f"{installed / 'bin'}:{os.environ['PATH']}")
    return folder


@pytest.fixture
def library(example):
    return example / "build/libexample.so"


def sph(library, end, **keys):
    return {
        "plugins": [library],
        "time": {"end": end},
        "sph": {"dimensions": 2, "spacing": 0.02, **keys},
    }


@pytest.mark.parametrize("keys", [{}, {"integrator": "rk4"}, {"solver": "iisph"}], ids=str)
def test_a_force_field_slows_only_the_water_in_it(run, library, keys):
    reeds = {"plugin": "reeds", "from": -1, "to": 1, "rate": 2}
    case = sph(library, 0.5, gravity=[0, 0], forces=[reeds], **keys)
    case["fill"] = [box(x, 0, x + 0.1, 0.1, velocity=[0.5, 0]) for x in (0, 2)]
    out = run(**case)
    inside = out.x[0] < 1
    assert_allclose(out.velvec[-1, inside, 0].mean(), 0.5 * np.exp(-1), rtol=0.02)
    assert_allclose(out.velvec[-1, ~inside, 0].mean(), 0.5, rtol=1e-3)


def test_an_emitter_gives_the_integral_of_its_profile(run, library):
    case = sph(library, 0.5, solver="iisph", spacing=0.01)
    case["bodies"] = [box(0, 0, 1.5, 0.5, hollow=True)]
    pump = {"plugin": "pump", "speed": 1, "period": 1}
    case["emitters"] = [{"centre": [0, 0.05], "direction": [1, 0], "size": 0.1, "profile": pump}]
    volume = run(**case).summary["volume"]["emitted"]
    assert volume == pytest.approx(0.1 * (0.5 + 0.5 / np.pi), rel=0.025)


def test_a_solver_holds_still_water(run, library):
    case = sph(library, 1, solver={"plugin": "jacobi"})
    out = run(**case, bodies=[box(0, 0, 0.4, 0.6, hollow=True)], fill=[box(0, 0, 0.4, 0.3)])
    assert_allclose(out.pressure[-1], 9810 * (0.3 - out.z[-1]), atol=0.03 * 9810 * 0.3)
    assert out.summary["sph"]["mean_iterations"] == 61


def test_a_solver_meets_neighbours_across_ranks_and_periods(run, library):
    """Its own viscosity damps a shear wave as exp(-nu k^2 t)."""
    solver = {"plugin": "jacobi", "viscosity": 0.002, "iterations": 10}
    case = sph(
        library, 1, solver=solver, gravity=[0, 0], periodic=["x", "z"], artificial_viscosity=0
    )
    out = run(ranks=2, **case, fill=[box(0, 0, 0.4, 0.4, velocity=["0.1 * sin(5 * pi * z)", 0])])
    speeds = out.velvec[:, :, 0].std(axis=1)
    assert speeds[-1] / speeds[0] == pytest.approx(np.exp(-0.002 * (5 * np.pi) ** 2), rel=0.03)


@pytest.mark.parametrize("sign", [1, -1])
def test_a_behaviour_adds_to_the_current(run, library, tmp_path, sign):
    swim = {"plugin": "rheotaxis", "top_speed": 0.2, "rise": 0.01}
    releases = points([(20, 5)]) + points([(20, 5)], behaviour=swim)
    releases += points([(20, 5)], behaviour={**swim, "top_speed": 9, "rise": 1}, time=2.2 * sign)
    out = run(
        plugins=library,
        time={"end": 20 * sign, "step": 0.5},
        river={"file": flume(tmp_path / "flume.vtk")},
        mixing=STILL,
        releases=releases,
    )
    assert_allclose(out.x[-1], 20 + sign * np.array([10, 6, 0]), atol=1e-3)
    assert_allclose(out.z[-1], 0.5 + sign * np.array([0, 0.2, 0.5]), atol=1e-3)


@pytest.mark.parametrize(("name", "middle", "end"), [("jet", 0.3, 0.6), ("fry", 100, 200)])
def test_same_bits_on_three_ranks_and_across_a_restart(example, tmp_path, name, middle, end):
    def run(folder, until, *options, ranks=1):
        arguments = [example / f"{name}.yaml", "-o", tmp_path / folder, f"--set=time.end={until}"]
        thalweg("run", *arguments, *options, ranks=ranks)
        return Output(tmp_path / folder)

    run("parts", middle, ranks=2)
    parts = run("parts", end, "--restart", ranks=3)
    assert_same_results(run("whole", end), parts)
    assert "report.html" in thalweg("report", parts.folder).stdout


@pytest.mark.parametrize(
    ("pattern", "other"),
    [(rb"for Thalweg \d", b"for Thalweg 9"), (rb"(on Kokkos \d+ )\w{3}", rb"\1XPU")],
)
def test_another_version_or_back_end_is_refused_by_name(example, library, tmp_path, pattern, other):
    stale = tmp_path / "libstale.so"
    stale.write_bytes(re.sub(pattern, other, library.read_bytes()))
    message = refusal("run", example / "fry.yaml", f"--set=plugins={stale}", ranks=2, cwd=tmp_path)
    built_for = re.search(rb"plug-in for ([^\0]+)", stale.read_bytes())[1].decode()
    assert f"libstale.so was built for {built_for}, and this is Thalweg" in message


@pytest.mark.parametrize(
    ("name", "change", "words"),
    [
        ("jet", "plugins=jet.yaml", "jet.yaml is no plug-in"),
        ("jet", "plugins=libnone.so", "cannot read the plug-in"),
        ("jet", "plugins=", "offer no such solver"),
        ("jet", "plugins.1=build/libexample.so", "that name is taken"),
        ("jet", "sph.forces.0.plugin=pump", "no such force field. They offer 'reeds'"),
        ("jet", "sph.forces.0.rat=1", "Did you mean 'rate'?"),
        ("jet", "sph.forces.0.to=0", "sph.forces.0.to must be beyond 'from'"),
        ("jet", "emitters.0.profile.speed=", "profile.speed is missing"),
        ("jet", "emitters.0.profile.period=0", "the plug-in of 'pump' gives a speed of"),
        ("fry", "releases.1.behaviour=rheotaxis", "{plugin: NAME}"),
        ("fry", "releases.1.behaviour.rise=1e9", "the behaviour of 'fry' gives a speed"),
        ("fry", "mixing.scheme=fluvial-particle", "only in the well-mixed scheme"),
    ],
)
def test_bad_input(example, tmp_path, name, change, words):
    arguments = ["run", f"{name}.yaml", "-o", tmp_path, f"--set={change}"]
    assert words in refusal(*arguments, cwd=example, ranks=2)


def test_a_restart_compares_its_keys(example, tmp_path):
    arguments = ["run", example / "jet.yaml", "-o", tmp_path, "--set=time.end=0.1"]
    thalweg(*arguments)
    assert "sph.forces.0.from" in refusal(*arguments, "--restart", "--set=sph.forces.0.from=0.5")


def test_a_result_loads_no_library(library, tmp_path):
    case = sph(library, 0.01) | {"fill": [box(0, 0, 0.1, 0.1)]}
    thalweg("run", write_case(tmp_path / "case.yaml", case), "-o", tmp_path)
    assert "plug-ins" in refusal("export", tmp_path, "--to=sfbc")
