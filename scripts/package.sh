#!/usr/bin/env bash
# Installs what is missing, and makes a .deb that runs on any processor of this family.
set -euo pipefail
# shellcheck source=scripts/setup.sh
source "$(dirname "$0")/setup.sh"

install_missing "${build_packages[@]}" dpkg-dev file
cd "$root"
trap 'give_back build-package' EXIT
cmake --preset package
cmake --build --preset package --parallel "$jobs"
(cd build-package && cpack)
echo "Install it with: sudo apt install" "$root"/build-package/thalweg_*.deb
