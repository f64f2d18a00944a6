"""The batch scripts, under stand-ins for Slurm's commands."""

import os
import subprocess

import pytest
from harness import PROGRAMS, ROOT, Output, assert_same_results, write_case


@pytest.mark.parametrize("script", ["cpu.sh", "gpu.sh"])
def test_a_job_is_requeued_until_its_run_is_done(script, run, meander, tmp_path):
    requests = tmp_path / "requests"
    stand_ins = {
        "srun": 'exec "$@"',
        "scontrol": f'echo "$@" >> "{requests}"',
        "sbatch": f'echo "$1 in $SLURM_JOB_ID." >> "{requests}"; eval "$5"',
    }
    for name, line in stand_ins.items():
        (tmp_path / name).write_text(f"#!/bin/sh\n{line}\n")
        (tmp_path / name).chmod(0o755)
    path = os.pathsep.join([str(tmp_path), str(PROGRAMS), os.environ["PATH"]])
    out = Output(tmp_path / "a job")

    def submit(**sections):
        case = write_case(tmp_path / "job.yaml", {**meander, **sections})
        subprocess.run(
            ["bash", ROOT / "slurm" / script, case, out.folder],
            check=True,
            env={**os.environ, "PATH": path, "SLURM_JOB_ID": "7"},
        )
        return out.summary["status"]

    assert submit(checkpoint={"wall_limit": 0.001}) == "stopped"
    assert submit() == "done"
    binning = "--job-name=thalweg-post in .\n" if script == "gpu.sh" else ""
    assert requests.read_text() == "requeue 7\n" + binning
    assert_same_results(out, run(**meander))
