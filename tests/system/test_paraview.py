"""The descriptors in each of real ParaView's readers."""

import json
import os
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
from harness import ROOT, box, channel, dam_break, thalweg
from numpy.testing import assert_allclose


@pytest.fixture
def paraview(shared):
    cache = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache"))
    if not (cache / "paraview-python/usr").is_dir():
        pytest.skip("run ../shared/tools/paraview-python once, as root, to unpack ParaView")

    def output(script, path, launcher=()):
        arguments = [*launcher, "sh", shared / "tools/paraview-python", script, path]
        done = subprocess.run(arguments, capture_output=True, text=True, check=False)
        assert not launcher or "ERR|" not in done.stderr
        return done.stdout.strip()

    return output


@pytest.fixture
def check(paraview, shared):
    return lambda folder: paraview(shared / "tools/check_paraview.py", folder)


@pytest.fixture
def frames(paraview):
    """By reader and frame: the time, the number of points, and their bounds."""
    script = Path(__file__).with_name("paraview_bounds.py")
    return lambda file: np.array([json.loads(row) for row in paraview(script, file).splitlines()])


@pytest.fixture
def film(paraview):
    """What the run's own script colours each source by, and where the colour is in each frame."""
    if not shutil.which("xvfb-run"):
        pytest.skip("drawing needs xvfb")
    script = Path(__file__).with_name("paraview_scene.py")
    # ParaView connects twice, and a server that resets in between turns it away.
    display = ["xvfb-run", "-a", "-s", "-noreset"]
    return lambda folder: json.loads(paraview(script, folder, display))


def test_script_of_a_river_after_moving_the_folder(film, run, meander):
    meander["releases"] += [{"count": 10, "at": [12, 16], "time": 30}]
    folder = run(**meander).folder
    shown, places = film(folder.rename(folder.with_name('moved "here"')))
    assert shown == {
        "bed": "Elevation",
        "cells": "FractionalParticleCount",
        "tracers": "VelocityVector",
    }
    assert len(places) == 4
    assert np.all(np.diff(places) > 0.02)


def test_script_of_a_scene(film, run):
    case = dam_break("iisph", end=0.2)
    case["bodies"] += [box(0.5, 0, 0.55, 0.1, motion={"gate": {"lift": 0.2, "speed": 1}})]
    shown, places = film(run(**case).folder)
    assert shown == {"walls.xmf": "", "bodies.xmf": "", "water": "VelocityVector"}
    assert len(places) == 3
    assert np.all(np.diff(places) > 0)


def test_fastmech_meander_after_moving_the_folder(check, shared, tmp_path):
    case = shared / "cases/river_meander_3d.yaml"
    thalweg("run", case, "-o", tmp_path / "out", "--set=releases.0.count=70000", ranks=2)
    assert check((tmp_path / "out").rename(tmp_path / "moved")) == "12 passed, 0 failed"


def test_2d_run_with_particles_that_come_and_go(check, run, meander):
    del meander["river"]["file_3d"]
    meander["releases"] += [
        {"count": 500, "fill": "wet", "time": 30, "grain": {"critical_shear": 2}}
    ]
    assert check(run(**meander).folder) == "9 passed, 0 failed"


@pytest.mark.parametrize(("cells", "layered"), [("triangles", False), ("hexagons", True)])
def test_unstructured_mesh(check, run, river, meander, cells, layered):
    meander["river"] = river("meander", f"--cells {cells}", layered)
    assert check(run(**meander).folder) == f"{12 if layered else 9} passed, 0 failed"


def test_sph_in_3d(check, shared, tmp_path):
    settings = ["--set=sph.spacing=0.04", "--set=time.end=0.1"]
    thalweg("run", shared / "cases/sph_dam_break_column.yaml", "-o", tmp_path, *settings, ranks=2)
    assert check(tmp_path) == "12 passed, 0 failed"


def test_sph_in_2d(check, run):
    assert check(run(**dam_break("iisph", end=0.2)).folder) == "9 passed, 0 failed"


def test_moving_bodies_fields_and_emitted_particles(check, frames, run):
    case = channel("iisph", end=0.5)
    case["bodies"] += [box(0.3, 0, 0.4, 0.1, motion={"gate": {"lift": 0.2, "speed": 0.4}})]
    case["fields"][0]["divisions"] = [4, 2]
    folder = run(**case).folder
    assert check(folder) == "9 passed, 0 failed"
    assert_allclose(frames(folder / "bodies.xmf")[:, :, 6], [[0, 0.1, 0.2]] * 3, atol=1e-6)
    assert_allclose(frames(folder / "fields/middle.pvd")[0, -1], [0.5, 15, 0.2, 0.6, 0, 0, 0, 0.3])


def test_a_window_shows_its_water(frames, tmp_path):
    settings = ["--set=sph.spacing=0.3", "--set=time.end=1"]
    thalweg("run", ROOT / "input/pier.yaml", "-o", tmp_path, *settings)
    water = frames(tmp_path / "fluid.xmf")
    assert water.shape[:2] == (3, 2)
    assert_allclose(water[:, :, 2:4], np.broadcast_to([16.1, 27.2], (3, 2, 2)), atol=0.4)


def test_springs_and_membranes_fall_with_their_particles(frames, tmp_path):
    thalweg("run", ROOT / "input/water_balloon.yaml", "-o", tmp_path, "--set=time.end=0.04")
    for name in ("springs", "membranes"):
        time, top = frames(tmp_path / f"{name}.xmf")[:, :, [0, 7]].T
        assert time.shape == (3, 3)
        assert_allclose(top, 0.196 - 9.81 * time**2 / 2, atol=1e-3)
