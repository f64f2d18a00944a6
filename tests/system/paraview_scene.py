"""Runs a result's ParaView script with --film, and prints what it shows and what it saved."""

import json
import runpy
import sys
from pathlib import Path

import numpy as np
from paraview import simple
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOImage import vtkPNGReader

folder = Path(sys.argv[1])
sys.argv[1:] = ["--film", str(folder / "film"), "--size", "600", "400"]
runpy.run_path(str(folder / "open_in_paraview.py"), run_name="__main__")

shown = {}
for (name, _), source in simple.GetSources().items():
    for display in simple.GetActiveView().Representations:
        if getattr(display, "Input", None) == source and display.Visibility and name != "time":
            shown[name] = display.ColorArrayName[1]

places = []
for picture in sorted((folder / "film").iterdir()):
    reader = vtkPNGReader()
    reader.SetFileName(str(picture))
    reader.Update()
    pixels = vtk_to_numpy(reader.GetOutput().GetPointData().GetScalars()).reshape(400, 600, -1)
    above_legends = pixels[80:, :, :3]
    places.append(np.nonzero(np.ptp(above_legends, axis=2) > 50)[1].mean() / 600)
print(json.dumps([shown, places]))
