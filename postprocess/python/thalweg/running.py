"""Runs one case."""

import os
from collections.abc import Mapping
from typing import Any

from thalweg.cases import Case, PathLike, case_file, set_options
from thalweg.program import call
from thalweg.results import Results


def run(
    case: Case,
    output: PathLike = "out",
    *,
    ranks: int = 1,
    overrides: Mapping[str, Any] | None = None,
    seed: int | None = None,
    overwrite: bool = False,
    restart: bool = False,
    postprocess: bool = True,
    quiet: bool = False,
) -> Results:
    """Runs a case file, fluvial-particle's TOML, or a dict of either kind.

    `overrides` maps keys such as "releases.0.count" to values. Paths in it, and in a dict, start
    from the working folder.
    """
    flags = {
        f"--seed={seed}": seed is not None,
        "--overwrite": overwrite,
        "--restart": restart,
        "--no-postprocess": not postprocess,
    }
    options = [flag for flag, is_wanted in flags.items() if is_wanted] + set_options(overrides)
    with case_file(case) as file:
        call(["run", file, f"--output={os.fspath(output)}", *options], ranks=ranks, quiet=quiet)
    return Results(output)


def check(
    case: Case,
    output: PathLike = "out",
    *,
    ranks: int = 1,
    overrides: Mapping[str, Any] | None = None,
) -> str:
    """Reads everything and says what a run would take. Raises InputError as `run` would."""
    with case_file(case) as file:
        options = [f"--output={os.fspath(output)}", *set_options(overrides)]
        return call(["check", file, *options], ranks=ranks)
