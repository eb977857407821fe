#!/usr/bin/env bash
# Tries the package as users get it: a wheel, and pip's own build of the last commit. Each goes into
# a new environment outside the checkout. It builds the library twice, so it is run by hand, after
# `make build`. PYTHON names another interpreter.
set -euo pipefail
checkout=$(realpath "$(dirname "$0")/../..")
python=${PYTHON:-python3}
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
export MCHMC_CACHE_DIR=$scratch/cache
echo 'parameters { real a; } model { a ~ normal(3, 1); }' >normal.stan

# Runs a command with nothing on the path but this environment: no compiler, gnuplot or mpirun.
bare() {
  env -i PATH="$scratch/$1/bin" MCHMC_CACHE_DIR="$MCHMC_CACHE_DIR" "${@:2}"
}

try() {
  bare "$1" python -c 'import mchmc; assert abs(mchmc.sample("normal.stan")["a"].mean() - 3) < 0.08'
  bare "$1" mchmc run normal.stan --strict --quiet
  bare "$1" mchmc study ergodicity --out "$1-figure" --quiet
  test -s "$1-figure/ergodicity.csv"
}

echo "== a wheel"
make -C "$checkout" wheel BUILD="$scratch/build" PYTHON="$python"
wheel=$(echo build/wheel/*.whl)
[ "$(stat --format=%s "$wheel")" -lt 30000000 ]
du -h "$wheel"
"$python" -m venv wheel
wheel/bin/pip install --quiet "$wheel"
try wheel
if ldd wheel/lib/*/site-packages/mchmc/{bin/mchmc,_core*.so} | grep -E 'libmpi|libfmt|libcud|/libgomp\.so'; then
  exit 1
fi

echo "== its tests, and CUDA with NVIDIA's wheels"
wheel/bin/pip install --quiet "${wheel}[cuda]" -r "$checkout/python/tests/requirements.txt"
ldd wheel/lib/*/site-packages/mchmc/lib/libmchmc_cuda*.so | grep 'nvidia/.*/libcudart'
pytest=(wheel/bin/python -m pytest -q -p no:cacheprovider)
"${pytest[@]}" "$checkout/python/tests"
MCHMC_NVRTC=$(echo "$scratch"/wheel/lib/*/site-packages/nvidia/*/lib/libnvrtc.so.*) \
  "$checkout/build/emulate" "${pytest[@]}" "$checkout/python/tests/test_gpu.py"

echo "== from git"
"$python" -m venv git
git/bin/pip install --quiet "git+file://$checkout"
try git
