"""Results as PyVista meshes. Only this module needs PyVista."""

from pathlib import Path

import numpy as np
import pandas as pd
import xarray as xr

from thalweg.particle_file import ParticleFile, opened

try:
    import pyvista as pv
except ImportError as error:
    raise ImportError("This needs PyVista. Install it with: pip install pyvista") from error


def cloud(file: ParticleFile, timestep: int, include_inactive: bool) -> pv.PolyData:
    positions = file.get_positions(timestep)
    kept = np.isfinite(positions[:, 0]) | include_inactive
    points = pv.PolyData(positions[kept])
    points.field_data["time"] = [file.times[timestep]]
    for name in file.property_names if kept.any() else []:
        values = file.get_property(name, timestep)[kept]
        points.point_data["velocity" if name == "velvec" else name] = values
        if name == "velvec":
            points.point_data["velocity_magnitude"] = np.linalg.norm(values, axis=-1)
    return points


def lines(trajectories: pd.DataFrame) -> pv.PolyData:
    table = trajectories[trajectories.duplicated("particle", keep=False)]
    if table.empty:
        return pv.PolyData()
    ids = table["particle"].to_numpy()
    _, starts, counts = np.unique(ids, return_index=True, return_counts=True)
    cells = np.insert(np.arange(len(ids)), starts, counts)
    paths = pv.PolyData(table[["x", "y", "z"]].to_numpy(copy=True), lines=cells)
    paths.point_data["time"] = table["time"].to_numpy(copy=True)
    paths.point_data["particle_id"] = ids.copy()
    return paths


def bed(path: Path, cells: xr.Dataset) -> pv.StructuredGrid | pv.PolyData:
    """The lowest level of the mesh in a particle file, with the maps of one frame."""
    mesh: pv.StructuredGrid | pv.PolyData
    with opened(path) as file:
        x, y, z = (file[f"grid/{axis}"][0] for axis in "XYZ")
        if "grid/starts" in file:
            starts, corners = file["grid/starts"][()], file["grid/corners"][()]
            faces = np.insert(corners, starts[:-1], np.diff(starts))
            mesh = pv.PolyData(np.stack([x[0], y[0], z[0]], -1), faces=faces)
        else:
            mesh = pv.StructuredGrid(x.T, y.T, z.T)
    for name, values in cells.data_vars.items():
        if values.dims in (("across", "along"), ("cell",)):
            mesh.cell_data[str(name)] = values.to_numpy().ravel()
    return mesh
