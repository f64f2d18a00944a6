"""Finds and calls the `thalweg` program."""

import os
import shlex
import shutil
import signal
import subprocess
import sys
import tempfile
from collections.abc import Sequence

from thalweg.errors import InputError, ThalwegError

ERROR_PREFIX = "thalweg: error: "


def _find(name: str, remedy: str) -> str:
    found = shutil.which(name)
    if found is None:
        raise ThalwegError(f"The program '{name}' was not found. {remedy}")
    return found


def _command(ranks: int) -> list[str]:
    if ranks < 1 or ranks != int(ranks):
        raise InputError(f"ranks must be a whole number from 1 up, not {ranks}.")
    program = _find(
        os.environ.get("THALWEG_PROGRAM") or "thalweg",
        "Install Thalweg itself and put it on PATH, or set THALWEG_PROGRAM to its path.",
    )
    if ranks == 1:
        return [program]
    launcher, *options = shlex.split(os.environ.get("THALWEG_MPIEXEC") or "mpirun -n")
    remedy = "Install MPI, or set THALWEG_MPIEXEC to a launcher such as 'srun -n'."
    return [_find(launcher, remedy), *options, str(int(ranks)), program]


def _stop(process: "subprocess.Popen[str]") -> None:
    """Waits for a run's checkpoint, unless it is interrupted again."""
    process.send_signal(signal.SIGUSR1)
    try:
        process.communicate()
    finally:
        process.terminate()


def call(arguments: Sequence[str], *, ranks: int = 1, quiet: bool = True) -> str:
    """Returns what the program prints. Unless `quiet`, that is also shown as it comes."""
    lines = []
    with tempfile.TemporaryFile("w+", encoding="utf-8", errors="replace") as errors:
        with subprocess.Popen(
            [*_command(ranks), *arguments],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=errors,
            encoding="utf-8",
            errors="replace",
            start_new_session=True,  # or Ctrl-C would have mpirun kill its ranks
        ) as process:
            try:
                for line in process.stdout or []:
                    lines.append(line)
                    if not quiet:
                        print(line, end="", flush=True)
            except BaseException:
                _stop(process)
                raise
        errors.seek(0)
        complaint = errors.read()
    if process.returncode == 0:
        sys.stderr.write("" if quiet else complaint)
        return "".join(lines)
    for line in complaint.splitlines():
        if line.startswith(ERROR_PREFIX):
            kind = InputError if process.returncode == 2 else ThalwegError
            raise kind(line.removeprefix(ERROR_PREFIX))
    raise ThalwegError(f"thalweg ended with status {process.returncode}.\n{complaint}")
