#!/usr/bin/env bash
# Installs what is missing, builds Thalweg, and runs an example on two ranks.
set -euo pipefail
# shellcheck source=scripts/setup.sh
source "$(dirname "$0")/setup.sh"

install_missing "${build_packages[@]}"
build_thalweg thalweg thalweg-mesh
out=$build/quickstart
mpirun -n 2 "$build/bin/thalweg" run "$root/input/meander.yaml" -o "$out" --overwrite
"$build/bin/thalweg" report "$out"
give_back "$out"
cat <<TEXT

Open $out/report.html in a browser.
Or open these in ParaView, with any of its XDMF readers, and press Play:
  $out/particles.xmf   the particles
  $out/cells2d.xmf     their share in each cell of the river
For your own river:  $build/bin/thalweg init FLOW_FILE > case.yaml
To put it on PATH:   sudo cmake --install $build
TEXT
