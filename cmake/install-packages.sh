#!/bin/sh
# Installs the packages that the build needs, on Debian and its kin. Elsewhere it lists them.
# `install-packages.sh mpi` adds Open MPI, and `tests` that and those of the tests. Any further words
# are packages too.
set -eu

packages="g++ make cmake libeigen3-dev nlohmann-json3-dev libcli11-dev libfmt-dev libxsimd-dev
  zlib1g-dev gnuplot-nox fonts-dejavu-core"
# A cluster's own MPI knows its network, so it is never replaced.
mpi="libopenmpi-dev openmpi-bin"
command -v mpicxx >/dev/null && mpi=""
case "${1:-}" in
  mpi) packages="$packages $mpi" ;;
  tests) shift && packages="$packages $mpi libgtest-dev libgmock-dev qemu-user python3-venv python3-dev $*" ;;
esac

# An active environment from environment.yml has them all.
[ -z "${CONDA_PREFIX:-}" ] || [ ! -d "$CONDA_PREFIX/include/xsimd" ] || exit 0
without_root="Without root, environment.yml gives them all: see docs/building.md."

if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
  echo "mchmc needs a C++20 compiler with OpenMP, CMake 3.25, Eigen 3.4, nlohmann_json 3.11," \
    "CLI11 2.1, fmt 9, xsimd 8, zlib and gnuplot; its tests need GoogleTest." \
    "If CMake misses one below, install it with your package manager. $without_root" >&2
  exit 0
fi

missing=""
for package in $packages; do
  # Any gnuplot or CMake will do, and Debian's gnuplot packages replace one another.
  case $package in
    gnuplot-nox | cmake) command -v "${package%-nox}" >/dev/null && continue ;;
  esac
  dpkg-query --show --showformat='${Status}' "$package" 2>/dev/null | grep -q 'ok installed' ||
    missing="$missing $package"
done
[ -n "$missing" ] || exit 0

as_root=""
if [ "$(id -u)" -ne 0 ]; then
  if ! command -v sudo >/dev/null || ! sudo true; then
    echo "These packages are missing, and only root can install them:$missing. $without_root" >&2
    exit 0
  fi
  as_root=sudo
fi
echo "Installing:$missing"
# One unreachable source must not stop the others from serving.
$as_root apt-get update -qq || true
# shellcheck disable=SC2086
$as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing
