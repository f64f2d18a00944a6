"""Reports, as headless Chromium shows them."""

import html
import json
import re
import shutil
import subprocess
from pathlib import Path

import h5py
import numpy as np
import pytest
from harness import ROOT, box, dam_break, refusal, thalweg, write_case

BRIDGE = {"name": "bridge", "line": [[31, 10], [31, 35]]}


def data_of(folder):
    page = (folder / "report.html").read_text()
    return json.loads(re.search(r'application/json">(.*?)</script>', page)[1])


@pytest.fixture
def look(tmp_path):
    def seen(folder):
        thalweg("report", folder)
        if not shutil.which("chromium"):
            pytest.skip("Chromium is not installed")
        probe = Path(__file__).with_name("report_probe.js").read_text()
        page = (folder / "report.html").read_text()
        alone = tmp_path / "alone.html"
        alone.write_text(page.replace("</head>", f"<script>{probe}</script></head>", 1))
        options = ["--headless", "--no-sandbox", "--disable-gpu", "--disable-dev-shm-usage"]
        options += ["--host-resolver-rules=MAP * ~NOTFOUND", f"--user-data-dir={tmp_path}/profile"]
        arguments = ["chromium", *options, "--dump-dom", alone.as_uri()]
        dom = subprocess.run(arguments, capture_output=True, text=True, timeout=300, check=True)
        found = json.loads(html.unescape(re.search(r"<title>(.*?)</title>", dom.stdout)[1]))
        assert (found["errors"], found["requests"]) == ([], 0)
        assert not [d for part in found["sections"].values() for d in part["curves"] if "NaN" in d]
        return found

    return seen


def test_a_river(look, run, meander):
    out = run(**meander, stations=[BRIDGE])
    page = look(out.folder)
    sections = page["sections"]
    assert list(sections) == ["river", "profile", "stations", "balance", "flow", "case"]
    assert [frame["clock"] for frame in page["frames"]] == ["0 s", "60 s"]
    nodes = out.X
    for frame, x in zip(page["frames"], out.x[[0, -1]], strict=True):
        place = 0.025 + 0.95 * (x.mean() - nodes.min()) / np.ptp(nodes)
        assert frame["scenes"][0]["place"] == pytest.approx(place, abs=0.02)
    station = dict(zip(*sections["stations"]["rows"], strict=True))
    assert float(station["time 50% (s)"]) == pytest.approx(
        out.summary["stations"][0]["time_50"], rel=1e-3
    )
    assert ["released", "2,000", "100%"] in sections["balance"]["rows"]
    assert float(sections["flow"]["rows"][1][1]) == pytest.approx(9, rel=0.01)
    assert "eddy_viscosity: 0.02" in sections["case"]["text"]
    profile = data_of(out.folder)["profile"]["frames"][-1]
    np.testing.assert_allclose(profile, out.dataset("cells1d/fpc3", "cells.h5"), rtol=1e-4)


def test_a_dam_break_with_gauges_and_a_moving_body(look, run):
    case = dam_break("iisph", end=0.3)
    case["bodies"] += [
        box(0.5, 0, 0.55, 0.1, name="gate", motion={"gate": {"lift": 0.2, "speed": 1}})
    ]
    page = look(run(**case).folder)
    assert list(page["sections"]) == ["water", "profile", "gauges", "bodies", "balance", "case"]
    first, last = (frame["scenes"][0] for frame in page["frames"])
    assert first["count"] > 30_000
    assert last["place"] > first["place"] + 0.05
    assert len(page["sections"]["gauges"]["curves"]) == 3 + 1 + 1 + 3


def test_a_window_shows_both(look, tmp_path):
    settings = ["--set=sph.spacing=0.3", "--set=time.end=1", "--no-postprocess"]
    thalweg("run", ROOT / "input/pier.yaml", "-o", tmp_path / "out", *settings)
    river, water = look(tmp_path / "out")["frames"][-1]["scenes"]
    assert 0 < river["count"] < 1000 < water["count"]


def test_answers_alone_on_triangles(look, run, river, meander):
    meander["river"] = river("meander", "--cells triangles")
    meander["output"]["particles"] = False
    first, last = (frame["scenes"][0] for frame in look(run(**meander).folder)["frames"])
    assert last["place"] > first["place"] + 0.05


def test_no_plume_is_drawn_of_a_run_that_kept_none(look, run, meander):
    meander["output"] |= {"particles": False, "maps": False}
    page = look(run(**meander, stations=[BRIDGE]).folder)
    assert list(page["sections"]) == ["stations", "balance", "flow", "case"]


def test_names_are_text(look, run, meander):
    names = ["</script><img src=x onerror=alert(1)>", '=<!--<script>"a",\n@DATA@ 橋']
    meander["releases"] = [{"name": name, "count": 50, "at": [12, 16]} for name in names]
    out = run(**meander, stations=[BRIDGE | {"name": name} for name in names])
    page = look(out.folder.rename(out.folder.with_name("<b>bold")))
    assert not {"img", "script", "b"} & set(page["tags"])
    assert page["header"].startswith("<b>bold")
    assert {row[0] for row in page["sections"]["stations"]["rows"][1:]} == set(names)
    assert all(name in page["sections"]["river"]["text"] for name in names)


def test_a_large_run_is_thinned_and_keeps_its_peaks(look, run, meander):
    meander["time"] = {"end": 200, "step": 0.25}
    meander["output"] = {"every": 2, "fields": ["velvec", "htabvbed"]}
    meander["releases"] = [
        {"name": "<" * 150 + str(n), "count": 1500, "at": [12, 16]} for n in range(16)
    ]
    stations = [{"name": f"at {n}", "distance": 30 + n} for n in range(64)]
    out = run("--no-postprocess", **meander, stations=stations)
    page = look(out.folder)
    assert (out.folder / "report.html").stat().st_size < 20e6
    assert "51 of 101 frames" in page["header"]
    assert "of 24,000 particles are shown" in page["sections"]["river"]["text"]
    curve = data_of(out.folder)["curves"]["series"][0]["curves"][3]
    assert len(curve["y"]) < 200
    assert max(curve["y"]) == pytest.approx(
        out.table("stations/at 0")["concentration"].max(), rel=1e-4
    )


def test_many_faces_and_gauges_stay_within_the_limit(run):
    places = np.mgrid[0.1:0.9:5j, 0.1:0.9:5j].reshape(2, -1).T.tolist()
    out = run(
        time={"end": 0.01},
        sph={"spacing": 0.05},
        bodies=[{"sphere": {"centre": [x, y, 0.5], "radius": 0.05}} for x, y in places],
        fill=[box(0, 0, 0, 1, 1, 0.1)],
        gauges=[{"name": f"g{n}", "force_on": "body0"} for n in range(1000)],
    )
    thalweg("report", out.folder)
    data = data_of(out.folder)
    assert len(out.dataset("walls/cells")) > 50_000
    assert 10_000 < len(data["water"]["fixed"]["faces"]) / 8 <= 24_000
    assert len(json.dumps(data["curves"], separators=",:")) < 4.1e6
    assert data["curves"]["left_out"] + len(data["curves"]["series"]) == 1000
    assert data["curves"]["left_out"] > 0


def test_a_killed_run_says_so(look, run, meander):
    out = run("--no-postprocess", **meander)
    (out.folder / "summary.json").write_text("{")
    with h5py.File(out.folder / "particles.h5", "r+") as file:
        file["coordinates/time"][1:] = np.nan
    assert "did not finish: it has 1 of 4 frames" in look(out.folder)["header"]


def test_only_a_report_is_replaced(meander, tmp_path):
    case = write_case(tmp_path / "case.yaml", meander)
    assert "particles.h5: cannot read" in refusal("report", tmp_path)
    thalweg("run", case, "-o", tmp_path)
    assert "is no report" in refusal("report", tmp_path, "-o", case, ranks=2)
    thalweg("report", tmp_path)
    thalweg("report", tmp_path)
    thalweg("run", case, "-o", tmp_path, "--overwrite")
    assert not (tmp_path / "report.html").exists()
