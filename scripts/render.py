"""Draws one frame of a result with ParaView: the particles over the mesh, and cells2d below.

usage: pvpython scripts/render.py OUTPUT_FOLDER PICTURE.png [FRAME]
"""

import sys
from pathlib import Path
from typing import Any

from paraview import simple

WIDTH, HEIGHT = 1600, 420


def view_from_above(mesh: Any, time: float) -> Any:
    view = simple.CreateRenderView()
    view.ViewTime = time
    view.OrientationAxesVisibility = 0
    view.UseColorPaletteForBackground = 0
    view.Background = [1, 1, 1]
    mesh.UpdatePipeline(time)
    west, east, south, north, _, top = mesh.GetDataInformation().GetBounds()
    centre = [(west + east) / 2, (south + north) / 2]
    view.CameraParallelProjection = 1
    view.CameraFocalPoint = [*centre, top]
    view.CameraPosition = [*centre, top + east - west]
    view.CameraParallelScale = 0.55 * max(north - south, (east - west) * HEIGHT / WIDTH)
    return view


def show(source: Any, view: Any, array: tuple[str, str]) -> Any:
    display = simple.Show(source, view)
    simple.ColorBy(display, array)
    display.RescaleTransferFunctionToDataRange(False, True)
    display.SetScalarBarVisibility(view, True)
    colours = simple.GetColorTransferFunction(array[1])
    colours.ApplyPreset("Viridis (matplotlib)", True)
    bar = simple.GetScalarBar(colours, view)
    bar.Orientation, bar.WindowLocation, bar.ScalarBarLength = "Horizontal", "Lower Center", 0.25
    bar.TitleColor = bar.LabelColor = [0, 0, 0]
    return display


def main() -> None:
    folder, picture = Path(sys.argv[1]).resolve(), sys.argv[2]
    particles = simple.Xdmf3ReaderT(FileName=[str(folder / "particles.xmf")])
    cells = simple.Xdmf3ReaderT(FileName=[str(folder / "cells2d.xmf")])
    time = list(particles.TimestepValues)[int(sys.argv[3]) if len(sys.argv) > 3 else -1]
    simple.GetAnimationScene().UpdateAnimationUsingDataTimeSteps()
    simple.GetAnimationScene().AnimationTime = time
    upper, lower = view_from_above(cells, time), view_from_above(cells, time)
    mesh = simple.Show(cells, upper)
    mesh.SetRepresentationType("Wireframe")
    mesh.ColorArrayName = ["CELLS", ""]
    mesh.AmbientColor = mesh.DiffuseColor = [0.8, 0.8, 0.8]
    show(particles, upper, ("POINTS", "VelocityVector")).PointSize = 2
    show(cells, lower, ("CELLS", "FractionalParticleCount"))
    layout = simple.CreateLayout("frame")
    layout.SplitVertical(0, 0.5)
    layout.AssignView(1, upper)
    layout.AssignView(2, lower)
    layout.SetSize(WIDTH, 2 * HEIGHT)
    simple.SaveScreenshot(picture, layout)


if __name__ == "__main__":
    main()
