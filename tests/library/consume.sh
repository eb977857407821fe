#!/bin/sh
# consume.sh install|package|fetch SOURCE BUILD: gets mchmc as a user would, and uses it.
set -eu
way=$1 source=$2 build=$3
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
export MCHMC_CACHE_DIR="$work/cache"
cp -r "$source/examples" .

case $way in
  install) cmake --install "$build" --prefix first >/dev/null ;;
  package)
    cpack --config "$build/CPackConfig.cmake" -B package >/dev/null
    mkdir first
    tar -xf package/*.tar.gz -C first --strip-components 1
    ;;
esac

if [ "$way" = fetch ]; then
  git clone --quiet "$source" origin
  git -C origin checkout --quiet -B main
  # Unoptimised, which is quick to build and leaves the assertions on.
  cmake -S examples/library -B consumers -DMCHMC_URL="file://$work/origin" \
    -DCMAKE_BUILD_TYPE=None >/dev/null
  rm -rf origin
  program=consumers/_deps/mchmc-build/mchmc
  quick=--quick  # The whole figure takes half a minute there, and runs the same code.
else
  mv first "moved here"
  program="moved here/bin/mchmc"
  # A build for the CPU alone may come from a toolchain that the nvcc at hand does not suit.
  ls "moved here"/lib*/libmchmc_cuda-*.so >/dev/null 2>&1 || without_cuda=-DCMAKE_CUDA_COMPILER=NOTFOUND
  cmake -S examples/library -B consumers -DCMAKE_PREFIX_PATH="$work/moved here" \
    ${without_cuda:+"$without_cuda"} >/dev/null
  # Nothing may lead back to the checkout or its build.
  if { ldd "$program" && cat "moved here"/lib*/cmake/mchmc/*; } | grep -F -e "$source/" -e "$build/"; then
    exit 1
  fi
fi
cmake --build consumers --parallel "$(nproc)" >/dev/null

"$program" study ergodicity ${quick:+"$quick"} --quiet --out figure >/dev/null
test -s figure/ergodicity.png
"$program" run examples/models/eight_schools.hpp --data examples/models/eight_schools.json \
  --strict --quiet | grep '^tau '
"$program" run examples/models/eight_schools.stan --data examples/models/eight_schools.json \
  --engine compiled --strict --quiet | grep '^tau '
if grep -F -e "$source/" -e "$build/" cache/???????????????? ; then
  exit 1
fi
consumers/plain | grep -E '^mean +175\.[4-8]'
consumers/many_fits examples/models/eight_schools.hpp | grep '^theta has 5 entries'
if [ -x consumers/own_kernel ] && [ -x "$build/emulate" ]; then
  # Its standard error is 1/16.
  "$build/emulate" consumers/own_kernel | grep -E ': (29\.[789]|30\.[012])'
fi
