"""Compiles the kernels for GPUs, and prints what each hot one takes of a thread's resources.

Run it through scripts/check_gpu.sh. The status is 1 if a file does not compile, or if a kernel is
past its budget. A compiler that is missing is reported as skipped.
"""

import argparse
import re
import shutil
import subprocess
import tempfile
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[2]
FLAGS = ["-std=c++20", "-O3", "-DNDEBUG", "-DTHALWEG_SCALAR"]
FLAGS += [f"-I{ROOT / folder}" for folder in ("tests/gpu", "src", ".", "src/plugins/include")]


class Usage(NamedTuple):
    """Of one thread. The stack and the spills are in bytes."""

    registers: int
    stack: int
    spills: int
    byte_loads: int


class HotKernel(NamedTuple):
    label: str
    source: str
    pattern: str  # in its mangled name
    cuda: Usage
    hip: Usage


# The plain tracker fits four blocks of 128 threads in a multiprocessor, with nothing in local
# memory. The other budgets keep a kernel from growing, and leave room for another compiler.
LEAN = Usage(128, 0, 0, 0)
SPH_CUDA = Usage(168, 192, 0, 0)
SPH_HIP = Usage(192, 768, 0, 0)
HOT = [
    HotKernel("tracers, plain", "tracking/step/well_mixed_plain.cpp", "StepKernel", LEAN, LEAN),
    HotKernel(
        "tracers, with stations",
        "tracking/step/well_mixed_observed.cpp",
        "StepKernel",
        Usage(224, 576, 0, 0),
        Usage(256, 32, 0, 0),
    ),
    HotKernel(
        "tracers, unsteady",
        "tracking/step/well_mixed_unsteady.cpp",
        "StepKernel",
        Usage(224, 576, 0, 0),
        Usage(304, 32, 0, 0),
    ),
    HotKernel(
        "tracers, with everything",
        "tracking/step/well_mixed.cpp",
        "StepKernel",
        Usage(255, 576, 64, 0),
        Usage(336, 32, 0, 0),
    ),
    HotKernel("WCSPH forces", "sph/solvers/rates.cpp", "find_rates", SPH_CUDA, SPH_HIP),
    HotKernel("eddy viscosity", "sph/solvers/subgrid.cpp", "_group", SPH_CUDA, SPH_HIP),
    HotKernel(
        "pressure iterations",
        "sph/solvers/pressure_system.cpp",
        "_group",
        SPH_CUDA,
        SPH_HIP,
    ),
]
Compiler = Callable[[Path, Path], dict[str, Usage]]


def output_of(*command: object) -> str:
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, check=False)
    if done.returncode != 0:
        raise RuntimeError(done.stderr[:3000])
    return done.stdout + done.stderr


def number_in(text: str, pattern: str) -> int:
    return int(re.findall(pattern, text)[0])


def with_nvcc(source: Path, folder: Path) -> dict[str, Usage]:
    ptx = folder / "kernels.ptx"
    options = ["--extended-lambda", "--expt-relaxed-constexpr", "--fmad=false", "-arch=sm_80"]
    output_of("nvcc", "-x", "cu", *FLAGS, *options, "-ptx", source, "-o", ptx)
    log = output_of(
        "ptxas", "-v", "--fmad=false", "-arch=sm_80", ptx, "-o", folder / "kernels.cubin"
    )
    bodies = {body.split("(")[0]: body for body in ptx.read_text().split(".entry ")[1:]}
    found = {}
    for part in log.split("Compiling entry function '")[1:]:
        name = part.split("'")[0]
        found[name] = Usage(
            number_in(part, r"Used (\d+) registers"),
            number_in(part, r"(\d+) bytes stack frame"),
            number_in(part, r"(\d+) bytes spill stores"),
            len(re.findall(r"\bld\.(?:global\.(?:nc\.)?|local\.)[usb]8\b", bodies[name])),
        )
    return found


def with_hipcc(source: Path, folder: Path) -> dict[str, Usage]:
    listing = folder / "kernels.s"
    options = ["--offload-arch=gfx90a", "--cuda-device-only", "-ffp-contract=off", "-S"]
    output_of("hipcc", "-x", "hip", *FLAGS, *options, source, "-o", listing)
    text = listing.read_text()
    found = {}
    for part in text.split("    .name: ")[1:]:
        name = part.split()[0]
        body = text.split(f"\n{name}:")[1].split(".Lfunc_end")[0]
        found[name] = Usage(
            number_in(part, r"\.vgpr_count: +(\d+)"),
            number_in(part, r"\.private_segment_fixed_size: +(\d+)"),
            4 * number_in(part, r"\.vgpr_spill_count: +(\d+)"),
            len(re.findall(r"\b(?:global|flat)_load_[us]byte\b", body)),
        )
    return found


def kernel_sources() -> list[str]:
    """Those of `core` and `plugins` only set Kokkos up and name it."""
    return [
        f"{lists.parent.name}/{name}"
        for lists in sorted((ROOT / "src").glob("*/CMakeLists.txt"))
        for names in re.findall(r"KERNELS([^A-Z)]*)", lists.read_text())
        for name in names.split()
        if lists.parent.name not in ("core", "plugins")
    ]


def check(back_end: str, compiler: Compiler, sources: list[str], jobs: int) -> int:
    """Returns the number of faults."""

    def compile_one(source: str) -> dict[str, Usage] | None:
        with tempfile.TemporaryDirectory() as folder:
            try:
                return compiler(ROOT / "src" / source, Path(folder))
            except RuntimeError as error:
                print(f"{back_end}: {source} does not compile:\n{error}")
                return None

    with ThreadPoolExecutor(jobs) as pool:
        compiled = dict(zip(sources, pool.map(compile_one, sources), strict=True))
    faults = list(compiled.values()).count(None)
    count = sum(len(kernels or {}) for kernels in compiled.values())
    print(f"{back_end}: {count} kernels in {len(sources) - faults} of {len(sources)} files compile")
    print(f"  {'':28}{'registers':>14}{'stack':>14}{'spills':>14}{'byte loads':>14}")
    for kernel in HOT:
        found = [
            usage
            for name, usage in (compiled[kernel.source] or {}).items()
            if re.search(kernel.pattern, name)
        ]
        budget = kernel.cuda if back_end == "CUDA" else kernel.hip
        pairs = list(zip(map(max, zip(*found, strict=True)), budget, strict=False))
        holds = bool(found) and all(used <= most for used, most in pairs)
        cells = "".join(f"{f'{used} of {most}':>14}" for used, most in pairs)
        verdict = "" if holds else "  PAST ITS BUDGET" if found else "  NOT FOUND"
        print(f"  {kernel.label:28}{cells}{verdict}")
        faults += not holds
    return faults


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--hot", action="store_true", help="compile only the hot kernels' files")
    parser.add_argument("--jobs", type=int, default=1)
    arguments = parser.parse_args()
    sources = sorted({kernel.source for kernel in HOT}) if arguments.hot else kernel_sources()
    faults = 0
    for back_end, program, compiler in (("CUDA", "nvcc", with_nvcc), ("HIP", "hipcc", with_hipcc)):
        if shutil.which(program):
            faults += check(back_end, compiler, sources, arguments.jobs)
        else:
            print(f"{back_end}: skipped, since {program} is not installed")
    return int(faults > 0)


if __name__ == "__main__":
    raise SystemExit(main())
