#!/usr/bin/env bash
# Runs the kernels on the CPU as a GPU takes them: a particle a thread, in a scattered order, and in
# memory that the host cannot touch. The results must be those of the usual build, bit for bit.
set -euo pipefail
# shellcheck source=scripts/setup.sh
source "$(dirname "$0")/setup.sh"

install_missing "${build_packages[@]}" python3-h5py python3-numpy python3-pytest python3-vtk9
build_thalweg thalweg
export THALWEG_REFERENCE_BIN=$build/bin
build=$build/gpu-form
THALWEG_CMAKE_ARGS="-DTHALWEG_SCALAR=ON -DTHALWEG_SHUFFLED=ON -DTHALWEG_BATCH_KERNELS=ON
  -DCMAKE_CXX_FLAGS_RELEASE=-Og"
build_thalweg thalweg thalweg-mesh mpi_tests step_counter
THALWEG_MIRRORS=1 ctest --test-dir "$build" --output-on-failure --no-tests=error --parallel "$jobs" \
  -R '^mpi\.2_ranks$|^system\.(device_counts|gpu_form)$' "$@"
