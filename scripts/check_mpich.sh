#!/usr/bin/env bash
# Builds against Debian's MPICH, from which Cray's and Intel's MPIs descend, and runs the tests that
# exercise MPI most. Arguments go to ctest in place of that choice. MPICH does not yield a core while
# it waits, so tests with more ranks than cores are slow.
set -euo pipefail
# shellcheck source=scripts/setup.sh
source "$(dirname "$0")/setup.sh"
build=${THALWEG_BUILD:-$root/build-mpich}

install_missing "${build_packages[@]}" mpich libmpich-dev libhdf5-mpich-dev python3-h5py python3-numpy \
  python3-pytest python3-vtk9 procps
# Debian's hypre is linked with Open MPI.
THALWEG_CMAKE_ARGS="${THALWEG_CMAKE_ARGS:-} -DMPI_EXECUTABLE_SUFFIX=.mpich -DTHALWEG_WITH_HYPRE=OFF
  -DMPIEXEC_EXECUTABLE=$(command -v mpiexec.mpich) -DHDF5_C_COMPILER_EXECUTABLE=$(command -v h5pcc.mpich)"
build_thalweg all
if ldd "$build/bin/thalweg" | grep 'libmpi\.so'; then
  echo "The program is linked with Open MPI too." >&2
  exit 1
fi
(($# > 0)) || set -- -R '^mpi\.|^system\.(ranks|smoke|gpu_form)$'
ctest --test-dir "$build" --output-on-failure --no-tests=error "$@"
