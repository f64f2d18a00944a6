"""What earlier releases wrote opens whole, and goes on."""

import shutil

import numpy as np
import pytest
from harness import Output, thalweg


@pytest.mark.parametrize(
    ("name", "later"),
    [("dye", 305), ("flood", 305), ("polygons", 610), ("window", 2.2), ("plank", 0.22)],
)
def test_format_1(shared, tmp_path, name, later):
    folder = tmp_path / "released/format-1"
    shutil.copytree(shared / "released/format-1", folder, copy_function=shutil.copyfile)
    for path in (folder, *folder.rglob("*")):
        path.chmod(0o755)
    (tmp_path / "data").symlink_to(shared / "data")
    for command in (["info"], ["post"], ["report"], ["export", "--to", "csv"]):
        thalweg(*command, name, cwd=folder)
    out = Output(folder / name)
    before, fates = np.array([out.x, out.y]), out.summary["particles"]
    passed = out.table("stations/bridge")["particles"] if name == "dye" else []

    done = thalweg(
        "run",
        f"{name}.yaml",
        "-o",
        name,
        "--restart",
        f"--set=time.end={later}",
        cwd=folder,
        ranks=2,
    )
    after = np.array([out.x, out.y])
    np.testing.assert_array_equal(after[:, : before.shape[1]], before)
    assert ("goes on with the corrected physics" in done.stdout) == (name != "plank")
    moved = np.hypot(*(after[:, -1] - before[:, -1])) / (later - out.time[-2, 0])
    assert 0 < np.nanmedian(moved[moved > 0]) < 3
    assert out.summary["particles"].get("deposited", 0) >= fates.get("deposited", 0)
    if name == "dye":
        np.testing.assert_array_equal(
            out.table("stations/bridge")["particles"][: len(passed)], passed
        )
