#!/usr/bin/env bash
# Builds Thalweg and measures it against its targets; see docs/performance.md.
# FLUVIAL_PARTICLE=/path/to/bin/fluvial_particle adds the ratios to that program, and
# OCEANTRACKER_PYTHON=/path/to/bin/python the ratio to the OceanTracker installed for that Python.
set -euo pipefail
# shellcheck source=scripts/setup.sh
source "$(dirname "$0")/setup.sh"

install_missing "${build_packages[@]}" python3
build_thalweg thalweg thalweg-mesh >&2
python3 "$root/scripts/benchmark.py" --build "$build" "$@"
