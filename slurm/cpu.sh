#!/usr/bin/env bash
# sbatch cpu.sh CASE OUT
# One rank for each core. Ten minutes before the time limit the run saves a checkpoint, and
# the job goes back into the queue.
#SBATCH --job-name=thalweg
#SBATCH --nodes=4
#SBATCH --ntasks-per-node=64
#SBATCH --cpus-per-task=1
#SBATCH --time=12:00:00
#SBATCH --signal=USR1@600
#SBATCH --requeue
#SBATCH --open-mode=append
set -euo pipefail
case_file=$1
out=$2

# Load the modules of the build here, and put thalweg on the PATH.
export OMP_NUM_THREADS=${SLURM_CPUS_PER_TASK:-1} OMP_PROC_BIND=spread OMP_PLACES=cores
export SRUN_CPUS_PER_TASK=$OMP_NUM_THREADS

restart=()
if [[ -e $out/summary.json ]]; then restart=(--restart); fi
srun thalweg run "$case_file" -o "$out" "${restart[@]}"
if grep -q '"status": "stopped"' "$out/summary.json"; then scontrol requeue "$SLURM_JOB_ID"; fi
