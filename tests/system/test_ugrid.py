"""The forms that UGRID allows, each of one flow: a flume 2 m deep, on triangles."""

import h5py
import numpy as np
import pytest
from harness import STILL, refusal
from selafin import triangles

X, Y, CORNERS = triangles()
U, V = 0.5, 0.1
SURFACE = {"mesh_s1": (["time", "face"], np.full((1, len(CORNERS)), 1.0), {})}
WATER = {**SURFACE, "mesh_flowelem_bl": (["face"], np.full(len(CORNERS), -1.0), {})}


def ugrid(path, variables, topology=None):
    """NetCDF-4. Each variable is (dimensions, values, attributes)."""
    topology = {
        "cf_role": "mesh_topology",
        "node_coordinates": "x y",
        "face_node_connectivity": "faces",
        "face_dimension": "face",
        **(topology or {}),
    }
    variables = {
        "mesh": ([], 0, topology),
        "t": (["time"], [0.0], {"units": "hours since 2020-01-01"}),
        "x": (["node"], X, {"units": "m"}),
        "y": (["node"], Y, {"units": "m"}),
        "faces": (["face", "corner"], CORNERS, {}),
        **variables,
    }
    with h5py.File(path, "w") as file:
        for name, (dimensions, values, attributes) in variables.items():
            dataset = file.create_dataset(name.replace("mesh_", "mesh2d_"), data=values)
            for key, value in attributes.items():
                dataset.attrs[key] = np.bytes_(value) if isinstance(value, str) else value
            for axis, dimension in enumerate(dimensions):
                if dimension not in file:
                    scale = file.create_dataset(dimension, (dataset.shape[axis],), "f4")
                    scale.make_scale("This is a netCDF dimension but not a netCDF variable.")
                dataset.dims[axis].attach_scale(file[dimension])
    return path


@pytest.fixture
def move(run, tmp_path):
    """How far a particle goes in 20 s."""

    def measure(variables, topology=None, fraction=0.5):
        file = ugrid(tmp_path / "map.nc", variables, topology)
        out = run(
            time={"end": 20, "step": 0.5},
            river={"file": file, "friction": {"manning_n": 0.03}},
            mixing=STILL,
            releases=[{"count": 1, "at": [5, 4], "depth_fraction": fraction}],
        )
        assert out.depth == pytest.approx(2)
        return pytest.approx([out.x[-1, 0] - 5, out.y[-1, 0] - 4], abs=1e-3)

    return measure


ON_NODES = {
    name: (["time", "node"], np.full((1, len(X)), value), {"standard_name": meaning})
    for name, value, meaning in [
        ("a", U, "sea_water_x_velocity"),
        ("b", V, "sea_water_y_velocity"),
        ("c", 1.0, "sea_surface_height"),
        ("d", 2.0, "sea_floor_depth_below_sea_surface"),
    ]
}


def test_standard_names_on_nodes_and_a_transposed_padded_table(move):
    table = np.vstack([CORNERS.T + 1, np.full(len(CORNERS), 9999)])
    faces = ["corner", "face"], table, {"start_index": 1, "_FillValue": 9999}
    assert move({**ON_NODES, "faces": faces}) == [20 * U, 20 * V]


def test_normal_velocities_on_edges(move):
    owner = {(c[k - 1], c[k]): face for face, c in enumerate(CORNERS.tolist()) for k in range(3)}
    ends = np.array([(a, b) for a, b in owner if a < b or (b, a) not in owner])
    sides = [(owner.get((b, a), -1), owner[a, b]) for a, b in ends.tolist()]
    dx, dy = np.diff(X[ends]).ravel(), np.diff(Y[ends]).ravel()
    variables = {
        "ends": (["edge", "two"], ends, {}),
        "sides": (["edge", "two"], sides, {}),
        "mesh_u1": (["time", "edge"], [(V * dx - U * dy) / np.hypot(dx, dy)], {}),
    }
    topology = {"edge_node_connectivity": "ends", "edge_face_connectivity": "sides"}
    assert move({**WATER, **variables}, topology) == [20 * U, 20 * V]


@pytest.mark.parametrize(
    ("name", "heights", "speeds"),
    [
        ("sigma", [-0.125, -0.375, -0.625, -0.875], [0.8, 0.6, 0.4, 0.2]),
        ("z", [-1.25, -0.75, -0.25, 0.25, 0.75], [-999, 0.2, 0.4, 0.6, 0.8]),
    ],
)
def test_layers(move, name, heights, speeds):
    u = np.tile(speeds, (1, len(CORNERS), 1))
    variables = {
        f"mesh_layer_{name}": (["layer"], heights, {}),
        "mesh_ucx": (["time", "face", "layer"], u, {"_FillValue": -999.0}),
        "mesh_ucy": (["time", "face", "layer"], 0 * u, {}),
    }
    assert move({**WATER, **variables}, fraction=0.625) == [20 * 0.6, 0]


def test_declared_degrees(tmp_path):
    file = ugrid(tmp_path / "map.nc", {**ON_NODES, "x": (["node"], X, {"units": "degrees_east"})})
    assert "degrees of longitude" in refusal("init", file)
