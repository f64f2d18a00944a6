"""The descriptors in each of real ParaView's readers."""

import os
import subprocess
from pathlib import Path

import pytest
from harness import dam_break, thalweg


@pytest.fixture
def check(shared):
    cache = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache"))
    if not (cache / "paraview-python/usr").is_dir():
        pytest.skip("run ../shared/tools/paraview-python once, as root, to unpack ParaView")

    def closing_line(folder):
        tools = shared / "tools"
        arguments = ["sh", tools / "paraview-python", tools / "check_paraview.py", folder]
        return subprocess.run(arguments, capture_output=True, text=True, check=False).stdout.strip()

    return closing_line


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
