#!/usr/bin/env bash
# Installs a build and moves it, then runs it and builds the outside project against it.
# Usage: install_test.sh BUILD_FOLDER
set -euo pipefail
build=$(readlink -f "$1")
source=$(readlink -f "$(dirname "$0")/..")
scratch=$(readlink -f "$(mktemp -d)")
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
unset ARMLAB_ASSETS LD_LIBRARY_PATH

fail() { echo "FAILED: $*" >&2; exit 1; }

cmake --install "$build" --prefix first >/dev/null
mv first moved
armlab=$scratch/moved/bin/armlab

# Nothing may lead back to the checkout: not the library, not the CMake files, not the assets.
libraries=$(ldd "$armlab")
grep -q "libarmlab.* => $scratch/moved/" <<<"$libraries" || fail "another libarmlab is loaded"
! grep -rlF -e "$source/" -e "$build/" --include='*.cmake' moved || fail "a path of the checkout"
mv moved/share/armlab hidden
! "$armlab" run reach 2>/dev/null || fail "it runs without its own assets"
mv hidden moved/share/armlab

"$armlab" run dock --out dock
"$armlab" replay dock --verify

cmake -S moved/share/doc/armlab/examples/cpp_controller -B outside -G Ninja \
  -DCMAKE_PREFIX_PATH="$scratch/moved" >/dev/null
cmake --build outside
outside/my_reach
"$armlab" replay runs/my_reach-001 --verify
