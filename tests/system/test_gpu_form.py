"""This build in separate memory on two ranks, against another form of the kernels on one.

scripts/check_gpu_form.sh runs it with the GPU's form, against the usual one.
"""

import os
import subprocess
from pathlib import Path

import pytest
from harness import PROGRAMS, SOLVERS, Output, assert_same_results, box, channel, dam_break

REFERENCE = Path(os.environ.get("THALWEG_REFERENCE_BIN", PROGRAMS))


@pytest.fixture
def agrees(mirrored):
    def compare(case):
        ours = mirrored(ranks=2, **case)
        theirs = Output(ours.folder.with_name("reference"))
        subprocess.run(
            [REFERENCE / "thalweg", "run", ours.folder.with_suffix(".yaml"), "-o", theirs.folder],
            check=True,
            env={**os.environ, "THALWEG_MIRRORS": "0"},
        )
        assert_same_results(ours, theirs)

    return compare


@pytest.mark.parametrize("flow", ["plain", "observed", "unsteady", "grains"])
def test_tracers(agrees, meander, river, flow):
    meander["releases"] += [
        {"count": 500, "fill": "wet"},
        {"count": 500, "line": [[10, 10], [14, 22]], "until": 30},
    ]
    if flow != "plain":
        meander["stations"] = [{"name": "bridge", "distance": 30}]
        meander["zones"] = [{"name": "pool", "polygon": [[10, 0], [30, 0], [30, 40], [10, 40]]}]
    if flow == "unsteady":
        high, low = (river("meander", f"--drop {drop}", layered=True) for drop in (0, 0.005))
        files = {key: [high[key], low[key]] * 2 for key in high}
        meander["river"] = {**files, "series": {"every": 25}}
    if flow == "grains":
        meander["releases"][0]["grain"] = {"radius": 2e-4, "critical_shear": 50}
    agrees(meander)


@pytest.mark.parametrize("solver", SOLVERS)
def test_water_with_a_floating_and_a_soft_body(agrees, solver):
    case = dam_break(solver, end=0.03, spacing=0.0125)
    case["bodies"].append(box(0.05, 0.1, 0.1, 0.15, motion="dynamic", density=500))
    agrees({**case, "soft_bodies": [box(0.2, 0, 0.25, 0.1, youngs_modulus=1e4)]})


def test_openings(agrees):
    agrees(channel("wcsph", 0.1))
