"""What the benchmarks of both engines share: running a case, and reporting rounds of figures."""

from __future__ import annotations

import json
import os
import shutil
import statistics
import subprocess
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
Summary = dict[str, Any]


@dataclass(frozen=True)
class BaseBench:
    programs: Path
    scratch: Path
    rounds: int

    def run_case(self, sections: dict[str, Any], ranks: int = 1, threads: int = 1) -> Summary:
        case = self.scratch / "case.yaml"
        case.write_text(json.dumps(sections))
        out = self.scratch / "out"
        launcher = ["mpirun", "-n", str(ranks)] if ranks > 1 else []
        subprocess.run(
            [*launcher, str(self.programs / "thalweg"), "run", str(case), "-o", str(out)],
            check=True,
            stdout=subprocess.DEVNULL,
            env={**os.environ, "OMP_NUM_THREADS": str(threads), "OMP_PROC_BIND": "false"},
        )
        summary: Summary = json.loads((out / "summary.json").read_text())
        summary["file_bytes"] = (out / "particles.h5").stat().st_size
        shutil.rmtree(out)
        return summary

    def report(self, names: Sequence[str], measure: Callable[[], Sequence[float]]) -> None:
        rounds = [measure() for _ in range(self.rounds)]
        for name, values in zip(names, zip(*rounds, strict=True), strict=True):
            spread = f"({min(values):.3g} to {max(values):.3g})"
            print(f"{name:<68}{statistics.median(values):8.3g}  {spread}", flush=True)


def rate(summary: Summary) -> float:
    return float(summary["particle_steps"] / summary["seconds"]["stepping"])


def growth(small: Summary, large: Summary) -> list[float]:
    return [
        large["seconds"]["total"] / small["seconds"]["total"],
        large["peak_memory_bytes"] / small["peak_memory_bytes"],
    ]
