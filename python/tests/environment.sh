#!/bin/sh
# environment.sh BUILD: makes a virtual environment for the package's tests, and prints its Python.
# Where it cannot, it says why and prints nothing, so that those tests are skipped.
set -u
requirements="$(dirname "$0")/requirements.txt"
folder="$(realpath -m "$1")/python-environment"
python=${PYTHON:-python3}

install() {
  "$python" -c 'import os, sys, sysconfig
assert sys.version_info >= (3, 11), "the package needs Python 3.11"
assert os.path.exists(sysconfig.get_path("include") + "/Python.h"), "Python has no headers"' &&
    "$python" -m venv "$folder" &&
    "$folder/bin/pip" install --quiet --disable-pip-version-check --no-compile -r "$requirements" &&
    cp "$requirements" "$folder"
}

if cmp -s "$requirements" "$folder/requirements.txt" || install >&2; then
  echo "$folder/bin/python"
else
  echo "The tests of the Python package will be skipped." >&2
fi
