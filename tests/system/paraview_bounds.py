"""Run by ParaView: prints the points and bounds of a file at each of its times, in each reader."""

import json
import sys

from paraview import simple

file = sys.argv[1]
if file.endswith(".pvd"):
    readers = [simple.PVDReader(FileName=file)]
else:
    readers = [simple.XDMFReader(FileNames=[file])]
    readers += [kind(FileName=[file]) for kind in (simple.Xdmf3ReaderS, simple.Xdmf3ReaderT)]
for reader in readers:
    reader.UpdatePipelineInformation()
    frames = []
    for time in reader.TimestepValues:
        reader.UpdatePipeline(time)
        found = reader.GetDataInformation()
        frames.append([time, found.GetNumberOfPoints(), *found.GetBounds()])
    print(json.dumps(frames))
