# shellcheck shell=bash
# Sourced by the other scripts: installs what is missing, and builds.
#
#   THALWEG_NO_INSTALL=1   never install; use what CMake finds
#   THALWEG_BUILD=DIR      the build folder (default: build)
#   THALWEG_CMAKE_ARGS=... further arguments for CMake

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build=${THALWEG_BUILD:-$root/build}
jobs=${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}

build_packages=(g++ make cmake libopenmpi-dev openmpi-bin libhdf5-openmpi-dev libvtk9-dev
  libyaml-cpp-dev libcli11-dev libfmt-dev libpugixml-dev nlohmann-json3-dev libgtest-dev
  libtomlplusplus-dev libzip-dev libnetcdf-dev libcgns-dev libmuparser-dev libassimp-dev
  libbullet-dev libeigen3-dev libgdal-dev libproj-dev libhypre-dev libudunits2-dev zlib1g-dev
  pkg-config)
[[ -n ${Kokkos_ROOT:-} ]] || build_packages+=(libtrilinos-kokkos-dev)

# Open MPI refuses to run as root, or with more ranks than cores, unless it is told to.
((EUID != 0)) || export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
export OMPI_MCA_rmaps_base_oversubscribe=1 PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe

# A cluster has no apt, or has environment modules or a batch job.
on_a_cluster() {
  ! command -v apt-get >/dev/null ||
    [[ -n ${THALWEG_NO_INSTALL:-}${LOADEDMODULES:-}${SLURM_JOB_ID:-}${PBS_JOBID:-} ]]
}

install_missing() {
  if on_a_cluster; then
    echo "Installing nothing here; using what CMake finds."
    return
  fi
  local package missing=() as_root=()
  for package in "$@"; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] ||
      missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  if ((EUID != 0)); then
    if ! command -v sudo >/dev/null || ! sudo true; then
      echo "Cannot install without root: ${missing[*]}. Using what CMake finds."
      return
    fi
    as_root=(sudo)
  fi
  echo "Installing ${missing[*]}"
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}"
}

# Under sudo, what a script made still belongs to the user who called it.
give_back() {
  [[ $EUID != 0 || -z ${SUDO_UID:-} ]] || chown -R "$SUDO_UID:${SUDO_GID:-$SUDO_UID}" "$@"
}

# Prints a Python that has these modules, such as "h5py, numpy". The one on PATH may not see Debian's.
python_with() {
  local python
  for python in python3 /usr/bin/python3; do
    "$python" -c "import $1" 2>/dev/null && echo "$python" && return
  done
  echo "No python3 has the modules $1. Install them." >&2
  return 1
}

# Makes sure of a Python of the build's own, with the packages that these files of scripts/ list.
python_tools=$build/python-tools
install_python_tools() {
  local file options=()
  for file in "$@"; do options+=(-r "$root/scripts/$file"); done
  [[ -x $python_tools/bin/pip ]] || "$(python_with ensurepip)" -m venv "$python_tools"
  "$python_tools/bin/python" -m pip install --quiet --disable-pip-version-check --no-compile "${options[@]}"
}

# Builds the named targets.
build_thalweg() {
  local arguments
  read -ra arguments <<<"$(tr '\n' ' ' <<<"${THALWEG_CMAKE_ARGS:-}")"
  cmake -S "$root" -B "$build" "${arguments[@]}"
  cmake --build "$build" --parallel "$jobs" --target "$@"
  give_back "$build"
}
