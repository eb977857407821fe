"""Compares ln p and its gradient with stanli's, at a few seeded points.

    python tests/stan/oracle.py build/mchmc tests/stan/programs/*.stan
    POSTERIORDB=path/to/posteriordb python tests/stan/oracle.py build/mchmc --posteriordb

A program's data is the JSON file of its name, if there is one. The status is 77 if stanli or
posteriordb is missing.
"""

import argparse
import json
import os
import re
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Iterator
from pathlib import Path

SKIPPED = 77
try:
    import numpy as np
    import stanli
except ImportError:
    sys.exit(SKIPPED)

POINTS = 4
TOLERANCE = 1e-8
# Two solvers of an ODE take different steps, and the errors of those add up to a multiple of the
# tolerance. The default is 1e-6.
LEAST_TOLERANCE_OF_SOLVERS = 1e-5
SPREADS = [0.7, 0.3, 0.1, 0.01, *[2] * 100]
LEAST_OF_POSTERIORDB = 116


def points_of(model):
    """The oracle's values where they are finite. Points shrink, and then spread, until they are."""
    random = np.random.default_rng(1)
    found = []
    for spread in np.repeat(SPREADS, 3 * POINTS):
        point = spread * random.standard_normal(model.n_unconstrained)
        try:
            log_density, gradient = model.log_prob_grad(point)
        except RuntimeError:
            continue
        if np.isfinite(log_density) and np.isfinite(gradient).all():
            found.append((point, log_density, np.array(gradient)))
        if len(found) == POINTS:
            return [np.array(column) for column in zip(*found, strict=True)]
    raise RuntimeError("the oracle rejects nearly every point")


def evaluate(command, program, data, points):
    with tempfile.TemporaryDirectory() as folder:
        np.save(f"{folder}/points.npy", points)
        arguments = [*command, str(program), "--at", f"{folder}/points.npy"]
        arguments += ["--data", str(data)] if data else []
        result = subprocess.run(arguments, capture_output=True, text=True, check=False)
    if result.returncode != 0:
        raise RuntimeError(f"status {result.returncode}: {result.stderr.strip()}")
    found = json.loads(result.stdout)
    return np.array(found["log_density"], float), np.array(found["gradient"], float)


def relative_error(command, program, data):
    """Stan drops constants after a tilde, so such programs are compared by differences of ln p."""
    model = stanli.Model(stan_file=str(program), data=str(data) if data else None)
    points, log_densities, gradients = points_of(model)
    ours, our_gradients = evaluate(command, program, data, points)
    misses = ours - log_densities
    if re.search(r"~|_lup[dm]f|unit_vector|#include", program.read_text()):
        misses -= misses[np.abs(log_densities).argmin()]
    of_density = np.abs(misses) / np.maximum(1, np.abs(log_densities))
    largest = np.maximum(1, np.abs(gradients).max(axis=1))
    of_gradient = np.abs(our_gradients - gradients).max(axis=1) / largest
    return np.max([of_density, of_gradient])


def tolerance_of(program):
    calls = re.findall(r"\b(?:integrate_ode|ode_)\w*\([^;]*;", program.read_text())
    asked = [float(number) for call in calls for number in re.findall(r"\b[\d.]+e-\d+", call)]
    return max([LEAST_TOLERANCE_OF_SOLVERS, *asked]) if calls else TOLERANCE


def agrees(command, program, data):
    try:
        error = relative_error(command, program, data)
    except RuntimeError as failure:
        print(f"FAILED {program}: {failure}", flush=True)
        return False
    is_close = bool(error <= tolerance_of(program))
    print(f"{'ok' if is_close else 'DIFFERS'} {program}: {error:.1e}", flush=True)
    return is_close


def cases_of_posteriordb(root: Path, scratch: Path) -> Iterator[tuple[Path, Path]]:
    """Each program once, with the smallest data that is there for it."""
    database = root / "posterior_database"
    archives: dict[str, list[Path]] = {}
    for file in sorted((database / "posteriors").glob("*.json")):
        posterior = json.loads(file.read_text())
        archive = database / "data/data" / f"{posterior['data_name']}.json.zip"
        if archive.exists():
            archives.setdefault(posterior["model_name"], []).append(archive)
    for name, candidates in sorted(archives.items()):
        with zipfile.ZipFile(min(candidates, key=lambda path: path.stat().st_size)) as archive:
            data = Path(archive.extract(archive.namelist()[0], scratch))
        yield database / "models/stan" / f"{name}.stan", data


def main():
    parser = argparse.ArgumentParser()
    parser.add_argument("mchmc")
    parser.add_argument("programs", nargs="*", type=Path)
    parser.add_argument("--posteriordb", action="store_true")
    parser.add_argument("--backend", default="cpu")
    parser.add_argument("--engine", default="interpreter")
    options = parser.parse_args()
    command = [options.mchmc, "eval", "--backend", options.backend, "--engine", options.engine]
    if not options.posteriordb:
        data = [program.with_suffix(".json") for program in options.programs]
        cases = zip(options.programs, data, strict=True)
        results = [agrees(command, each, file if file.exists() else None) for each, file in cases]
        return 0 if results and all(results) else 1
    if "POSTERIORDB" not in os.environ:
        return SKIPPED
    with tempfile.TemporaryDirectory() as scratch:
        cases = cases_of_posteriordb(Path(os.environ["POSTERIORDB"]), Path(scratch))
        results = [agrees(command, program, data) for program, data in cases]
    print(f"{sum(results)} of {len(results)} programs agree")
    return 0 if sum(results) >= LEAST_OF_POSTERIORDB else 1


if __name__ == "__main__":
    sys.exit(main())
