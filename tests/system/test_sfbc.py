import h5py
import numpy as np
import pytest
from harness import box, channel, dam_break, datasets, refusal, thalweg, write_case
from numpy.testing import assert_allclose, assert_array_equal

OURS = {"format_version", "thalweg_version", "Description", "case"}
LINE_FILE = """baseArea c0 diffusionAlpha diffusionBeta dt generator kappa maxDomain minDomain
numParticles particleRadius particleSupport restDensity timesteps xsphConstant"""
CUBE_FILE = """dx jitterAmount jitterMean maxDomain minDomain numNeighbors nx ny nz simplexFrequency
simplexScale support volume"""
FRAME_FILE = """EOSgamma alphaDiffusion boundaryPressureTerm boundaryScheme c0 defaultKernel
deltaDiffusion densityDiffusionScheme densityScheme device fixedDt floatprecision fluidGravity
fluidPressureTerm initialDt integrationScheme kinematicDiffusion packing radius restDensity
shiftingEnabled shiftingScheme simulationScheme spacing staticBoundary targetNeighbors
velocityDiffusionScheme"""
FRAME = """dt time timestep CFLNumber averageCompression averageDensity dt_a dt_c dt_v
maxCompression maxNeighborCount maxShift medianNeighborCount minCompression minNeighborCount"""
SCALARS = "UID fluidArea fluidDensity fluidDpdt fluidPressure fluidSupport"
VECTORS = (
    "finalPosition finalVelocity fluidAcceleration fluidPosition fluidVelocity fluidShiftAmount"
)


@pytest.fixture
def member(tmp_path):
    opened = []

    def make(family, *settings, seed=7):
        folder = tmp_path / f"set{len(opened)}"
        thalweg("sfbc", family, "--seeds", seed, "-o", folder, *(f"--set={s}" for s in settings))
        [path] = folder.iterdir()
        assert path.name.endswith(f"{seed:08}.hdf5")
        opened.append(h5py.File(path))
        return opened[-1]

    yield make
    for file in opened:
        file.close()


def arrays(group):
    return {name: item[()] for name, item in group.items()}


def pairs(points, others, period=None):
    offsets = points[:, None].astype(float) - others
    return offsets if period is None else offsets - period * np.round(offsets / period)


@pytest.mark.parametrize("generator", ["perlin", "simplex"])
def test_stages_recombine_to_the_next_state(member, generator):
    file = member(
        "I", "particles=256", "steps=100", "step=0.004", "speed=0.3", f"generator={generator}"
    )
    assert set(file.attrs) - OURS == set(LINE_FILE.split())
    assert set(file["generatorSettings"].attrs) == {"freq", "mag", "octaves", "offset", "r", "seed"}
    assert file.attrs["generator"] == generator
    stored = arrays(file["simulationData"])
    assert len(stored) == 14
    assert {values.shape for values in stored.values()} == {(100, 256)}
    x, u, dt = stored["fluidPosition"], stored["fluidVelocities"], file.attrs["dt"]
    for state, rate in ((x, "dxdt"), (u, "dudt")):
        mean = sum(weight * stored[f"{rate}_k{k}"] for k, weight in enumerate([1, 2, 2, 1], 1)) / 6
        assert np.ptp(state - state[0]) > 0.01
        assert_allclose(state[1:], (state + dt * mean)[:-1], atol=3e-7)
    assert_allclose(stored["dudt"], mean, atol=1e-5)
    assert_allclose(stored["dxdt_k2"], u + dt / 2 * stored["dudt_k1"], atol=1e-7)
    assert_allclose(u.mean(axis=1), u[0].mean(), atol=1e-7)

    support = file.attrs["particleSupport"]
    reach = np.minimum(abs(pairs(x[-1], x[-1], 2)) / support, 1)
    density = 1.25 / support * (1 - reach) ** 3 * (1 + 3 * reach) @ stored["fluidAreas"][-1]
    assert_allclose(stored["fluidDensity"][-1], density, atol=1e-5)
    assert_allclose(stored["fluidPressure"][-1], 1e4 * (density - 1), atol=0.1)
    assert 0.03 < np.ptp(stored["fluidDensity"][0]) < 0.5


@pytest.mark.parametrize(("kappa", "gas"), [(4, "offset=1"), (10, "offset=1"), (10, "support=16")])
def test_a_small_wave_travels_at_the_speed_of_sound(member, kappa, gas):
    file = member("I", "particles=512", "steps=1000", "magnitude=0.01", f"kappa={kappa}", gas)
    stored = arrays(file["simulationData"])
    # From rest, the longest wave splits into two that meet again half a period later.
    wave = (stored["fluidVelocities"] * np.exp(1j * np.pi * stored["fluidPosition"])).sum(axis=1)
    swing = (wave / wave[50]).real
    half_period = (np.argmax(swing < -1e-9) - 0.5) * file.attrs["dt"]
    assert file.attrs["c0"] == kappa**0.5
    assert 1 / half_period == pytest.approx(kappa**0.5, rel=0.01)


def test_gradients_of_jittered_particles(member):
    file = member("IV", "side=8", "jitter=0.03")
    assert set(file.attrs) - OURS == set(CUBE_FILE.split())
    assert dict(file["simulationData/7"].attrs) == {"frequency": 2, "seed": 7}
    stored = arrays(file["simulationData/7"])
    assert stored["jitter"].std() == pytest.approx(0.03, rel=0.1)
    assert_allclose((stored["x"] - stored["jitter"]) % 0.25, 0.125, atol=1e-6)
    support, volumes = file.attrs["support"], stored["vols"]
    offsets = pairs(stored["x"], stored["x"], 2)
    reach = np.minimum(np.linalg.norm(offsets, axis=2) / support, 1)
    scale = 21 / (2 * np.pi * support**3)
    rho = scale * (1 - reach) ** 4 * (1 + 4 * reach) @ volumes
    slopes = (-20 * scale / support**2 * (1 - reach) ** 3 * volumes)[..., None] * offsets
    assert_allclose(stored["rho"], rho, rtol=1e-5)
    assert_array_equal(stored["ni"], (reach < 1).sum(axis=1))
    own = rho[:, None]
    for name, weights in {
        "Naive": 1 + 0 * own,
        "Difference": 1 - own / rho,
        "Symmetric": 1 + own / rho,
    }.items():
        assert_allclose(
            stored["gradRho" + name], (weights[..., None] * slopes).sum(axis=1), atol=1e-4
        )
    even = arrays(member("IV", "side=8", "jitter=0", "scale=0")["simulationData/7"])
    assert_allclose(even["rho"], 1, rtol=1e-6)
    assert_allclose(even["gradRhoDifference"], 0, atol=1e-12)


@pytest.mark.parametrize(
    ("family", "solver", "scheme"),
    [
        ("II", "wcsph", "deltaSPH"),
        ("II", "dfsph", "DFSPH"),
        ("III", "dfsph", "DFSPH"),
        ("III", "wcsph", "deltaSPH"),
    ],
)
def test_frames_lead_from_each_state_to_the_next(member, family, solver, scheme):
    file = member(
        family,
        "sph.spacing=0.0625",
        f"time.end={0.02 if family == 'II' else 0.2}",
        f"sph.solver={solver}",
    )
    assert set(file.attrs) - OURS == set(FRAME_FILE.split())
    assert file.attrs["simulationScheme"] == scheme
    assert file.attrs["fixedDt"].dtype == bool
    assert file.attrs["fixedDt"]
    assert ("boundaryInformation" in file) == (family == "III")
    frames = file["simulationExport"]
    assert list(frames) == [f"{index:05}" for index in range(len(frames))]
    last = frames[list(frames)[-1]]
    assert set(last.attrs) == set(FRAME.split())
    assert last.attrs["timestep"] == len(frames)
    assert last.attrs["time"] == pytest.approx(len(frames) * last.attrs["dt"])
    assert last.attrs["dt"] < min(last.attrs[limit] for limit in ("dt_a", "dt_c", "dt_v"))
    before, after = arrays(frames[list(frames)[-2]]), arrays(last)
    count = len(after["UID"])
    shapes = dict.fromkeys(SCALARS.split(), (count,)) | dict.fromkeys(VECTORS.split(), (count, 2))
    shapes |= {"boundaryDensity": (count,)} if family == "III" else {}
    assert {name: values.shape for name, values in after.items()} == shapes
    assert_array_equal(before["finalPosition"], after["fluidPosition"])
    assert_array_equal(before["finalVelocity"], after["fluidVelocity"])
    dt = last.attrs["dt"]
    assert_allclose(
        before["fluidVelocity"] + dt * before["fluidAcceleration"],
        after["fluidVelocity"],
        atol=1e-6,
    )
    assert_allclose(
        before["fluidDensity"] + dt * before["fluidDpdt"], after["fluidDensity"], atol=1e-6
    )
    assert_allclose(after["fluidDensity"], 1, atol=0.03)
    assert np.pi * file.attrs["radius"] ** 2 == pytest.approx(after["fluidArea"][0])
    points = after["fluidPosition"]
    distances = np.linalg.norm(pairs(points, points, 2 if family == "II" else None), axis=2)
    support = after["fluidSupport"][0]
    assert (distances < support - 1e-6).sum(axis=1).max() <= last.attrs["maxNeighborCount"]
    assert (distances < support + 1e-6).sum(axis=1).max() >= last.attrs["maxNeighborCount"]
    if family == "II":
        first = frames["00000/fluidVelocity"][()]
        assert np.sqrt((first**2).sum(axis=1).mean()) == pytest.approx(1, rel=0.02)
        assert 0 < last.attrs["maxShift"] < dt


def exported(out, *arguments):
    thalweg("export", out.folder, "--to", "sfbc", *arguments)
    return out.folder / "export/sfbc.hdf5"


def test_any_flat_case_is_exported_and_starts_another(run, member, tmp_path):
    case = dam_break(end=0.3)
    case["bodies"][1]["motion"] = {
        "keyframes": [{"time": 0, "shift": [0, 0]}, {"time": 1, "shift": [0.1, 0]}],
        "interpolation": "linear",
    }
    out = run(ranks=2, **case)
    path = exported(out)
    with h5py.File(path) as file:
        assert_array_equal(file.attrs["fluidGravity"], [0, -9.81])
        assert not file.attrs["staticBoundary"]
        frame = arrays(file["simulationExport/00002"])
        assert file["simulationExport/00002"].attrs["timestep"] == out.summary["steps"]
        walls = arrays(file["boundaryInformation"])
        first = arrays(file["simulationExport/00000"])
    single = np.float32
    assert_array_equal(frame["UID"], out.id[2])
    assert_array_equal(frame["fluidPosition"].T, single([out.x[2], out.z[2]]))
    assert_array_equal(frame["finalVelocity"], single(out.velvec[3, :, ::2]))
    assert_array_equal(frame["fluidPressure"], single(out.pressure[2]))
    bump = walls["boundaryBodyAssociation"] == 1
    assert_allclose(
        frame["boundaryPosition"] - walls["boundaryPosition"], np.outer(bump, [0.02, 0]), atol=1e-6
    )
    assert_allclose(frame["boundaryVelocity"], np.outer(bump, [0.1, 0]), atol=1e-6)
    floor = (walls["boundaryPosition"][:, 1] < 0) & (
        abs(walls["boundaryPosition"][:, 0] - 0.15) < 0.1
    )
    assert_allclose(walls["boundaryNormals"][floor], np.tile([0, 1], (floor.sum(), 1)))
    # In the corner, the walls make up just what the water lacks of a full kernel sum.
    reach = np.minimum(
        np.linalg.norm(first["fluidPosition"] - first["fluidPosition"][0], axis=1) / 0.03, 1
    )
    water = 7 / (9 * np.pi) * ((1 - reach) ** 4 * (1 + 4 * reach)).sum()
    assert water + first["boundaryDensity"][0] == pytest.approx(1, abs=0.005)

    direct = member(write_case(tmp_path / "dam.yaml", case))
    assert_array_equal(direct["simulationExport/00002/finalPosition"], frame["finalPosition"])
    assert_array_equal(direct["simulationExport/00002/fluidDensity"], frame["fluidDensity"])

    assert "frames     3" in thalweg("info", path).stdout
    case = {**dam_break(end=0.1), "fill": [{"from": path, "frame": 1}]}
    again = run(**case)
    assert_allclose([again.x[0], again.z[0]], [out.x[1], out.z[1]], atol=1e-7)
    assert_array_equal(again.velvec[0], out.velvec[1])
    assert np.median(np.hypot(again.x[1] - out.x[2], again.z[1] - out.z[2])) < 0.002
    with h5py.File(path, "r+") as file:
        del file["simulationExport/00001/fluidVelocity"]
    assert "no simulationExport/00001/fluidVelocity" in refusal(
        "check", write_case(tmp_path / "case.yaml", case)
    )


def test_a_periodic_frame_starts_a_case_without_a_free_surface(member, run):
    file = member("II", "sph.spacing=0.0625", "time={end: 1, step: 0.0005}", "output.every=0.5")
    domain = box(-1, -1, 1, 1)["box"]
    sph = {
        "dimensions": 2,
        "spacing": 0.0625,
        "gravity": [0, 0],
        "periodic": ["x", "z"],
        "domain": domain,
    }
    out = run(time={"end": 0.01}, sph=sph, fill=[{"from": file.filename}])
    assert "there is no free surface" in out.log
    assert "warning" not in out.log
    assert_allclose(out.x[0], file["simulationExport/00001/fluidPosition"][:, 0], atol=1e-6)
    coarse = run(time={"end": 0.01}, sph={**sph, "spacing": 0.125}, fill=[{"from": file.filename}])
    assert "closer together than sph.spacing" in coarse.log


def test_particles_that_come_and_go_keep_their_uid(run):
    out = run(**channel("wcsph", 0.5))
    with h5py.File(exported(out)) as file:
        frame = arrays(file["simulationExport/00001"])
    assert_array_equal(frame["UID"], np.intersect1d(out.id[1], out.id[2][out.id[2] >= 0]))
    assert_allclose(
        (frame["finalPosition"] - frame["fluidPosition"]).mean(axis=0), [0.1, 0], atol=0.01
    )


def test_an_ensemble_is_shared_among_ranks_and_resumed(tmp_path):
    small = ["--set=sph.spacing=0.125", "--set=time.end=0.01"]
    folder = tmp_path / "shared"
    thalweg("sfbc", "II", "--seeds", "1-3", "-o", folder, *small, ranks=2)
    stamps = {path: path.stat().st_mtime_ns for path in folder.iterdir()}
    (folder / "II_00000004.hdf5.part").write_text("of a run that was killed")
    log = thalweg("sfbc", "II", "--seeds", "1-5", "-o", folder, *small, ranks=3).stdout
    assert "2 made, 3 finished before" in log
    assert stamps == {path: path.stat().st_mtime_ns for path in stamps}
    thalweg("sfbc", "II", "--seeds", "1-5", "-o", tmp_path / "alone", *small)
    members = [datasets(path) for path in sorted(folder.iterdir())]
    np.testing.assert_equal(
        members, [datasets(path) for path in sorted((tmp_path / "alone").iterdir())]
    )
    assert len({found["simulationExport/00000/fluidVelocity"].tobytes() for found in members}) == 5
    assert "other settings" in refusal("sfbc", "II", "--seeds", "5-6", "-o", folder, ranks=2)
    assert len(list(folder.iterdir())) == 5


def test_a_member_that_blows_up_leaves_no_file(tmp_path):
    arguments = ["sfbc", "II", "--seeds", "1", "-o", tmp_path, "--set=time.step=0.05"]
    assert "step" in refusal(*arguments, status=1, ranks=2)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("V --seeds 1", "no family and no file"),
        ("I --seeds 1-last", "no list of numbers"),
        ("I --seeds 1 --set step=0.1", "to be stable"),
        ("I --seeds 1 --set partcles=9", "'particles'"),
        ("IV --seeds 1 --set scale=2", "between 0 and 0.99"),
    ],
)
def test_refusals(tmp_path, arguments, cause):
    assert cause in refusal("sfbc", *arguments.split(), "-o", tmp_path / "set")
    assert not (tmp_path / "set").exists()
