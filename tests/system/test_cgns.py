import gzip
import shutil

import h5py
import numpy as np
import pytest
from harness import box, dam_break, flume, refusal, thalweg, write_case
from numpy.testing import assert_allclose, assert_array_equal


def data(node):
    return node[" data"][()]


def texts(node):
    return [row.tobytes().decode().strip() for row in np.atleast_2d(data(node))]


def labelled(parent, label):
    return {
        name: node for name, node in parent.items() if node.attrs.get("label") == label.encode()
    }


def export(out, *arguments):
    thalweg("export", out.folder, "--to", "cgns", *arguments)
    return out.folder / "export/particles.cgns"


def assert_zone_equals(zone, out, frames, columns, fields):
    assert data(zone) == [len(columns)]
    assert_array_equal(data(zone["Traits/Column"]), columns)
    coordinates = texts(zone["ParticleIterativeData/ParticleCoordinatesPointers"])
    solutions = texts(zone["ParticleIterativeData/ParticleSolutionPointers"])
    assert coordinates[0] == "ParticleCoordinates"
    for frame, place, solution in zip(frames, coordinates, solutions, strict=True):
        for axis, letter in enumerate("XYZ"):
            stored = data(zone[place]["Coordinate" + letter])
            assert_array_equal(stored, getattr(out, letter.lower())[frame, columns])
            assert_array_equal(
                data(zone[solution]["Velocity" + letter]), out.velvec[frame, columns, axis]
            )
        for theirs, ours in fields.items():
            assert_array_equal(data(zone[solution][theirs]), getattr(out, ours)[frame, columns])


def test_a_zone_for_each_release_and_back(run, meander, tmp_path):
    meander["releases"] = [
        {"name": "Mesh", "count": 40000, "at": [12, 16], "mass": 4},
        {
            "name": "fine sand / from the left bank of the river",
            "count": 50,
            "at": [12, 16],
            "time": 30,
            "mass": 1,
        },
    ]
    out = run(**meander)
    path = export(out, "--frames", "1-last")
    with h5py.File(path) as file:
        assert data(file["CGNSLibraryVersion"]) == [4.5]
        base = file["Thalweg"]
        assert texts(base["format_version"]) == ["1"]
        assert_array_equal(data(base["TimeIterativeData/TimeValues"]), [20, 40, 60])
        assert_array_equal(data(base["Mesh/GridCoordinates/CoordinateZ"]), out.Z)
        zones = labelled(base, "ParticleZone_t")
        assert list(zones) == ["Mesh_2", "fine_sand___from_the"]
        spans = [range(40000), range(40000, 40050)]
        for zone, columns, release in zip(zones.values(), spans, meander["releases"], strict=True):
            assert_zone_equals(
                zone, out, [1, 2, 3], columns, {"Depth": "depth", "CellIndex3D": "cellidx3d"}
            )
            assert texts(zone["Name"]) == [release["name"]]
            assert texts(zone["FamilyName"])[0] in labelled(base, "Family_t")
            assert texts(zone["DimensionalUnits"])[:3] == ["Kilogram", "Meter", "Second"]
            assert_array_equal(
                data(zone["ParticleSolution1/VelocityX/DimensionalExponents"]), [0, 1, -1, 0, 0]
            )
            assert data(zone["ReferenceState/Density"]) == [1000]
            assert_allclose(data(zone["LastStep/Mass"]), release["mass"])
            assert_allclose(data(zone["LastStep/CentroidX"]), out.x[-1, columns].mean())
    assert "Thalweg/Mesh_2: 40,000 particles" in thalweg("info", path).stdout

    meander["time"]["end"] = 1
    meander["releases"] = [{"from": path, "zone": "Mesh_2", "frame": 1}]
    again = run(ranks=2, **meander)
    for axis in "xyz":
        assert_allclose(getattr(again, axis)[0], getattr(out, axis)[2, :40000], atol=1e-4)
    del meander["releases"][0]["zone"]
    assert "Set 'zone' to one of 'Thalweg/Mesh_2'" in refusal(
        "check", write_case(tmp_path / "case.yaml", meander)
    )


@pytest.mark.parametrize(("shape", "kind"), [("triangles", 5), ("hexagons", 22)])
def test_an_unstructured_mesh(run, river, shape, kind):
    out = run(
        time={"end": 1, "step": 1},
        river=river("basin", f"--cells {shape}", ends="closed"),
        releases=[{"count": 10, "fill": "wet"}],
    )
    with h5py.File(export(out)) as file:
        mesh = file["Thalweg/Mesh"]
        assert_array_equal(data(mesh).ravel(), [out.X.size, len(out.starts) - 1, 0])
        assert data(mesh["Cells"])[0] == kind
        assert_array_equal(data(mesh["Cells/ElementConnectivity"]), out.corners + 1)


def test_a_zone_for_each_material_and_back(run):
    case = dam_break(end=0.05)
    out = run(**case, soft_bodies=[box(0.5, 0, 0.54, 0.06, name="jelly", youngs_modulus=1e4)])
    path = export(out)
    water = np.flatnonzero(out.soft_body[0] < 0)
    with h5py.File(path) as file:
        base = file["Thalweg"]
        fields = {"Pressure": "pressure", "Density": "density", "Id": "id"}
        assert_zone_equals(base["water"], out, [0, 1], water, fields)
        assert_zone_equals(
            base["jelly"], out, [0, 1], np.flatnonzero(out.soft_body[0] == 0), fields
        )
        assert texts(base["water/ParticleEquationSet/ParticleGoverningEquations"]) == ["SPH"]
        assert data(base["water/ParticleEquationSet/EquationDimension"]) == [2]
    again = run(ranks=2, **{**case, "fill": [{"from": path, "zone": "water"}]})
    assert_allclose(again.z[0], out.z[-1, water], atol=1e-7)
    assert_array_equal(again.velvec[0], out.velvec[-1, water])
    assert_allclose(again.pressure[0], out.pressure[-1, water], atol=0.01)


@pytest.fixture
def sample(shared, tmp_path):
    path = tmp_path / "spray.cgns"
    with (
        gzip.open(shared / "data/samples/particles_example.cgns.gz") as packed,
        path.open("wb") as plain,
    ):
        shutil.copyfileobj(packed, plain)
    return path


def liquid(path, group, names):
    with h5py.File(path) as file:
        [node] = labelled(file["STREAM_00/LIQPARCEL_0"], group).values()
        return np.stack([data(node[name + letter]) for name in names for letter in "XYZ"], axis=1)


def spray_release(sample, tmp_path):
    x, y = np.meshgrid(np.linspace(-1, 1, 5), np.linspace(-1, 1, 5))
    return {
        "time": {"end": 0.1, "step": 0.1},
        "river": {"file": flume(tmp_path / "flume.vtk", x=x, y=y, Elevation=-1.0)},
        "releases": [{"from": sample, "zone": "LIQPARCEL_0"}],
    }


def test_the_sample_is_listed_and_released(sample, run, tmp_path):
    listed = thalweg("info", sample).stdout
    assert "STREAM_00/LIQPARCEL_0: 5,004 particles" in listed
    assert "STREAM_00/SOLPARCEL_0: 5,004 particles" in listed
    assert "at 0.0100097 s" in listed
    assert "VELOCITY_X" in listed
    positions = liquid(sample, "ParticleCoordinates_t", ["Coordinate"])
    assert_allclose(positions[0], [0.0128217, 0.0171506, 0.00201057], rtol=1e-5)
    out = run(**spray_release(sample, tmp_path))
    assert_allclose(np.stack([out.x[0], out.y[0], out.z[0]], axis=1), positions, atol=1e-6)

    with h5py.File(sample, "r+") as file:
        units = file["STREAM_00/LIQPARCEL_0/ParticleCoordinates/DimensionalUnits/ data"]
        units[1, :10] = list(b"Centimeter")
    assert_allclose(run(**spray_release(sample, tmp_path)).x[0], positions[:, 0] / 100, atol=1e-6)


def test_the_sample_fills_a_case(sample, run):
    case = {"time": {"end": 1e-6}, "sph": {"spacing": 0.002}}
    out = run("--set=sph.spacing=0.0002", **case, fill=[{"from": sample, "zone": "LIQPARCEL_0"}])
    positions = liquid(sample, "ParticleCoordinates_t", ["Coordinate"])
    assert_allclose(np.stack([out.x[0], out.y[0], out.z[0]], axis=1), positions, atol=1e-7)
    assert_array_equal(out.velvec[0], liquid(sample, "ParticleSolution_t", ["VELOCITY_"]))
    anew = run(**case, fill=[{"particles": {"file": sample, "zone": "LIQPARCEL_0"}}])
    lattice = np.stack([anew.x[0], anew.y[0], anew.z[0]], axis=1)
    assert max(np.linalg.norm(positions - site, axis=1).min() for site in lattice) < 0.002


@pytest.mark.parametrize(
    ("removed", "named"),
    [
        (
            ["LIQPARCEL_0/ParticleCoordinates/CoordinateY"],
            "no node /STREAM_00/LIQPARCEL_0/ParticleCoordinates/CoordinateY,",
        ),
        (
            ["LIQPARCEL_0/ParticleCoordinates"],
            "no node /STREAM_00/LIQPARCEL_0/ParticleCoordinates,",
        ),
        (["LIQPARCEL_0"], "no particle zone 'LIQPARCEL_0'"),
        (["LIQPARCEL_0", "SOLPARCEL_0"], "no ParticleZone_t node"),
    ],
)
def test_a_missing_node_is_named(sample, tmp_path, removed, named):
    with h5py.File(sample, "r+") as file:
        for node in removed:
            del file["STREAM_00"][node]
    assert named in refusal(
        "check", write_case(tmp_path / "case.yaml", spray_release(sample, tmp_path))
    )
