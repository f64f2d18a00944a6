"""Opens the result in this folder, coloured. `thalweg post` writes this file anew.

paraview --script=open_in_paraview.py
pvpython open_in_paraview.py --film FOLDER [--size WIDTH HEIGHT]
"""

import argparse
import itertools
import math
import os
import sys
from pathlib import Path
from typing import Any
from urllib.parse import unquote_to_bytes

from paraview import simple

format_version = "@VERSION@"
WRITTEN_IN = "@FOLDER@"


def result_folder() -> Path:
    """ParaView's window does not always tell a script where it lies."""
    named = [globals().get("__file__", ""), *sys.argv]
    if Path("/proc/self/cmdline").exists():
        named += os.fsdecode(Path("/proc/self/cmdline").read_bytes()).split("\0")
    places = [Path(name.split("--script=")[-1]) for name in named if name.endswith(".py")]
    for folder in [place.parent for place in places] + [
        Path(os.fsdecode(unquote_to_bytes(WRITTEN_IN))),
        Path(),
    ]:
        if (folder / "views.h5").exists():
            return folder.resolve()
    raise FileNotFoundError("The result was not found. Start ParaView in its folder.")


def frame_times() -> list[float]:
    times = simple.GetTimeKeeper().TimestepValues
    return [times] if isinstance(times, float) else list(times) or [0.0]


def read(folder: Path, name: str) -> Any:
    file = folder / f"{name}.xmf"
    if not file.exists():
        return None
    reader = simple.Xdmf3ReaderT(registrationName=file.name, FileName=[str(file)])
    simple.GetAnimationScene().UpdateAnimationUsingDataTimeSteps()
    # Asked for no time, the reader gives nothing.
    reader.UpdatePipeline(frame_times()[0])
    return reader


def at_least(source: Any, name: str, array: tuple[str, str], least: float) -> Any:
    kept = simple.Threshold(registrationName=name, Input=source, Scalars=list(array))
    kept.LowerThreshold, kept.UpperThreshold = least, 1e300
    return kept


def range_over_time(source: Any, array: tuple[str, str]) -> tuple[float, float]:
    """From ten frames or so. A point release would swamp the rest, so the first is left out."""
    times = frame_times()
    low, high = math.inf, -math.inf
    for time in times[: 0 : -max(1, len(times) // 10)] or times:
        source.UpdatePipeline(time)
        found = (source.PointData if array[0] == "POINTS" else source.CellData).GetArray(array[1])
        if found is not None:
            ends = found.GetRange(-1 if found.GetNumberOfComponents() > 1 else 0)
            low, high = min(low, ends[0]), max(high, ends[1])
    return (low, max(high, low + 1e-9 * (1 + abs(low)))) if low <= high else (0, 1)


def colour(source: Any, view: Any, array: tuple[str, str], preset: str, title: str) -> Any:
    limits = range_over_time(source, array)
    display = simple.Show(source, view, Representation="Surface")
    colours = simple.GetColorTransferFunction(array[1])
    colours.ApplyPreset(preset, True)
    colours.RescaleTransferFunction(*limits)
    colours.AutomaticRescaleRangeMode = "Never"
    display.ColorArrayName, display.LookupTable = list(array), colours
    if title:
        display.SetScalarBarVisibility(view, True)
        bar = simple.GetScalarBar(colours, view)
        bar.Title, bar.ComponentTitle, bar.RangeLabelFormat = title, "", "%.2g"
        bar.DrawTickLabels = 0
        bar.TitleColor = bar.LabelColor = [0, 0, 0]
        bar.Orientation, bar.ScalarBarLength = "Horizontal", 0.25
        bar.WindowLocation = "Any Location"
        bar.Position = [0.1 if array[0] == "CELLS" else 0.65, 0.02]
    return display


def show_plain(source: Any, view: Any, rgb: tuple[float, float, float]) -> Any:
    display = simple.Show(source, view, Representation="Surface")
    display.ColorArrayName = ["POINTS", ""]
    display.DiffuseColor = display.AmbientColor = list(rgb)
    return display


def show_surface(reader: Any, view: Any, rgb: tuple[float, float, float], opacity: float) -> None:
    if reader is None:
        return
    south, north = reader.GetDataInformation().GetBounds()[2:4]
    display = show_plain(reader, view, rgb)
    display.LineWidth, display.Opacity = 3, 1 if south == north else opacity


def show_particles(reader: Any, view: Any) -> Any:
    arrays = set(reader.PointData.keys())
    is_water = "Id" in arrays
    name = "water" if is_water else "tracers"
    # Those that are absent have no position.
    present = at_least(reader, name, ("POINTS", "Id" if is_water else "CellIndex2D"), 0)
    if "VelocityVector" in arrays:
        array = ("POINTS", "VelocityVector")
        display = colour(present, view, array, "Viridis (matplotlib)", "Speed (m/s)")
    else:
        display = show_plain(present, view, (0.1, 0.3, 0.7))
    display.PointSize = 7 if is_water else 2
    return present


def show_cells(reader: Any, view: Any, is_river: bool) -> None:
    has_mass = reader.CellData.GetArray("Concentration") is not None
    array = ("CELLS", "Concentration" if has_mass else "FractionalParticleCount")
    title = "Concentration (kg/m3)" if has_mass else "Share in each cell"
    cells = at_least(reader, "cells", array, 1e-300)
    has_legend = is_river and reader.CellData.GetArray(array[1]) is not None
    display = colour(cells, view, array, "Plasma (matplotlib)", title if has_legend else "")
    if display.LookupTable.RGBPoints[0] > 0:
        display.LookupTable.MapControlPointsToLogSpace()
        display.LookupTable.UseLogScale = 1
    if not is_river:
        simple.Hide(cells, view)
        return
    low, high = reader.GetDataInformation().GetBounds()[4:]
    display.Position = [0, 0, 0.002 * (high - low) + 0.002]
    bed = simple.Elevation(registrationName="bed", Input=reader)
    bed.LowPoint, bed.HighPoint = [0, 0, low], [0, 0, high + 1e-3]
    shades = colour(bed, view, ("POINTS", "Elevation"), "Grayscale", "").LookupTable
    shades.RGBPoints = [0, 0.65, 0.75, 0.85, 1, 1, 0.96, 0.86]


def aim(view: Any, sources: list[Any], is_river: bool) -> None:
    """From above a river, from the side of a scene in two dimensions, and else at a slant."""
    corners: list[tuple[float, float, float]] = []
    for source in sources:
        box = source.GetDataInformation().GetBounds()
        if box[0] <= box[1]:
            corners += itertools.product(box[0:2], box[2:4], box[4:6])
    low, high = ([pick(axis) for axis in zip(*corners, strict=True)] for pick in (min, max))
    centre = [(a + b) / 2 for a, b in zip(low, high, strict=True)]
    eye, right, up = (-0.4, -0.8, 0.45), (0.89, -0.45, 0.0), (0.2, 0.4, 0.89)
    if is_river:
        eye, right, up = (0, 0, 1), (1, 0, 0), (0, 1, 0)
    elif low[1] == high[1]:
        eye, right, up = (0, -1, 0), (1, 0, 0), (0, 0, 1)

    def span(way: tuple[float, float, float]) -> float:
        return float(sum(abs(part) * (b - a) for part, a, b in zip(way, low, high, strict=True)))

    view.CameraParallelProjection = 1
    view.CameraFocalPoint = view.CenterOfRotation = centre
    view.CameraPosition = [
        at + 3 * math.dist(low, high) * to for at, to in zip(centre, eye, strict=True)
    ]
    view.CameraViewUp = list(up)
    view.CameraParallelScale = max(
        0.7 * span(up), 0.53 * span(right) * view.ViewSize[1] / view.ViewSize[0]
    )


def open_result(folder: Path, view: Any) -> None:
    simple._DisableFirstRenderCameraReset()
    view.UseColorPaletteForBackground, view.Background = 0, [1, 1, 1]
    view.OrientationAxesVisibility = 0
    names = ("cells2d", "particles", "fluid", "walls", "bodies", "membranes")
    cells, particles, fluid, walls, bodies, membranes = (read(folder, name) for name in names)
    is_river = not particles or particles.PointData.GetArray("Id") is None
    show_cells(cells, view, is_river)
    show_surface(walls, view, (0.6, 0.65, 0.7), 0.25)
    show_surface(bodies, view, (0.9, 0.5, 0.2), 0.5)
    show_surface(membranes, view, (0.8, 0.3, 0.3), 0.5)
    clouds = [show_particles(reader, view) for reader in (particles, fluid) if reader]
    clock = simple.AnnotateTimeFilter(registrationName="time", Input=cells, Format="{time:g} s")
    simple.Show(clock, view).Color = [0, 0, 0]
    aim(
        view,
        [walls] if fluid and walls else [cells, *clouds, *filter(None, (walls, bodies))],
        is_river and not fluid,
    )
    times = frame_times()
    simple.GetAnimationScene().AnimationTime = times[len(times) // 2]


def save_film(folder: str | Path, view: Any = None) -> None:
    """Saves frame_0000.png and so on, of the view as it is now."""
    if any(Path(folder).glob("frame_*.png")):
        raise FileExistsError(f"{folder} holds frames already. Choose another folder, or empty it.")
    Path(folder).mkdir(parents=True, exist_ok=True)
    view = view or simple.GetActiveView()
    for index, time in enumerate(frame_times()):
        simple.GetAnimationScene().AnimationTime = view.ViewTime = time
        simple.SaveScreenshot(str(Path(folder) / f"frame_{index:04d}.png"), view)


def main() -> None:
    parser = argparse.ArgumentParser(description="Opens the result in this folder, coloured.")
    parser.add_argument("--film", metavar="FOLDER", help="saves a picture of each frame there")
    parser.add_argument("--size", nargs=2, type=int, default=[1280, 720], metavar=("W", "H"))
    options, _ = parser.parse_known_args()
    view = simple.GetActiveViewOrCreate("RenderView")
    if options.film:
        view.ViewSize = options.size
    open_result(result_folder(), view)
    if options.film:
        try:
            save_film(options.film, view)
        except OSError as error:
            sys.exit(str(error))


main()
