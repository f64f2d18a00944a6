#!/usr/bin/env bash
# sbatch gpu.sh CASE OUT
# One rank for each GPU. Ten minutes before the time limit the run saves a checkpoint, and
# the job goes back into the queue. A job of one core then bins the results, and holds no GPU.
#SBATCH --job-name=thalweg
#SBATCH --nodes=4
#SBATCH --ntasks-per-node=4
#SBATCH --gpus-per-node=4
#SBATCH --time=12:00:00
#SBATCH --signal=USR1@600
#SBATCH --requeue
#SBATCH --open-mode=append
set -euo pipefail
case_file=$1
out=$2

# Load the modules of the build here, and put thalweg on the PATH.
# With Cray MPICH, export MPICH_GPU_SUPPORT_ENABLED=1 only if the build linked Cray's GTL library.

restart=()
if [[ -e $out/summary.json ]]; then restart=(--restart); fi
srun thalweg run "$case_file" -o "$out" --no-postprocess "${restart[@]}"
if grep -q '"status": "stopped"' "$out/summary.json"; then exec scontrol requeue "$SLURM_JOB_ID"; fi

# That job must not inherit this one's shape. Name a partition without GPUs here, if the site needs one.
(
  for name in "${!SLURM_@}"; do [[ $name == SLURM_CONF* ]] || unset "$name"; done
  sbatch --job-name=thalweg-post --ntasks=1 --time=4:00:00 --wrap "srun thalweg post $(printf %q "$out")"
) || thalweg post "$out"
