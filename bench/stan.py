"""Stan programs: a step beside the kit's, a cold start, and posteriordb's reference draws."""

import json
import os
import random
import statistics
import subprocess
import zipfile
from pathlib import Path
from typing import Any

from common import DATA, MODELS, PROGRAM, german_credit_as_arrays, output_of, run_parts, timed
from compiler import ONE_STEP, OWN_MODELS, run, step_times

PROGRAMS = OWN_MODELS / "stan"
ALLOWED_MISS = 0.1  # of a mean or an sd, in sds
COLD_STARTS = 9


def write_series(folder: Path, count: int) -> Path:
    """A series that switches between two levels."""
    generator = random.Random(count)
    y = [4 * (t // 10 % 2) + generator.gauss(0, 1) for t in range(count)]
    path = folder / f"series{count}.json"
    path.write_text(json.dumps({"N": count, "K": 2, "x": list(range(count)), "y": y}))
    return path


def against_the_kit(folder: Path) -> None:
    cases = [
        (OWN_MODELS / f"{name}.hpp", DATA / f"posteriors/{name}.json")
        for name in ("radon", "irt", "election", "garch")
    ]
    if not all(data.exists() for _, data in cases):
        print("steps: skipped, as MCHMC_DATA_DIR does not hold the posteriors")
        return
    cases += [
        (MODELS / "german_credit.hpp", german_credit_as_arrays(folder)),
        (MODELS / "hidden_markov.hpp", write_series(folder, 200)),
        (OWN_MODELS / "gaussian_process.hpp", write_series(folder, 40)),
    ]
    for model, data in cases:
        programs = [PROGRAMS / f"{model.stem}_{form}.stan" for form in ("loops", "vectors")]
        for engine in ("compiled", "interpreter"):
            kit, loops, vectors = step_times(
                *((each, data, f"--engine {engine}") for each in (model, *programs))
            )
            print(
                f"{model.stem}, {engine}: the kit takes {kit:.3f} us; "
                f"loops {loops / kit:.2f} times that, vectors {vectors / kit:.2f}",
                flush=True,
            )


def cold_start(folder: Path) -> None:
    data = folder / "schools.json"
    effects = {"y": [28, 8, -3, 7, -1, 1, 18, 12], "sigma": [15, 10, 16, 11, 9, 11, 10, 18]}
    data.write_text(json.dumps({"J": 8, **effects}))
    command = [str(PROGRAM), "run", str(MODELS / "eight_schools.stan"), "--data", str(data)]
    seconds = []
    for seed in range(COLD_STARTS):
        variables = {"PATH": "", "MCHMC_CACHE_DIR": str(folder / f"cache{seed}")}
        seeded = [*command, "--seed", str(seed)]
        seconds.append(timed(lambda: output_of(seeded, variables))[1])  # noqa: B023
    print(f"eight schools: {statistics.median(seconds):.3f} s, and at most {max(seconds):.3f}")


def many_rows(folder: Path) -> None:
    program = folder / "rows.stan"
    program.write_text(
        "data { int N; vector[N] x, y; } parameters { real a, b; }"
        "model { for (n in 1:N) y[n] ~ cauchy(a + b * x[n], 1); }"
    )
    for rows in (10**5, 10**6):
        finished = run(program, write_series(folder, rows), f"{ONE_STEP} --engine interpreter")
        print(f"a loop of {rows} rows: {finished.seconds:.2f} s, {finished.megabytes:.0f} MB")


def unzipped(archive: Path) -> Any:
    with zipfile.ZipFile(archive) as opened:
        return json.loads(opened.read(opened.namelist()[0]))


def largest_miss(summary: Any, chains: list[dict[str, list[float]]]) -> tuple[float, str]:
    figures = {parameter["name"]: parameter for parameter in summary["parameters"]}
    misses = []
    for name in chains[0]:
        draws = [draw for chain in chains for draw in chain[name]]
        mean, sd = statistics.fmean(draws), statistics.stdev(draws)
        misses.append((abs(figures[name]["mean"] - mean) / sd, f"the mean of {name}"))
        misses.append((abs(figures[name]["sd"] - sd) / sd, f"the sd of {name}"))
    return max(misses)


def reference_draws(folder: Path) -> None:
    if "POSTERIORDB" not in os.environ:
        print("reference draws: skipped, as POSTERIORDB names no copy of posteriordb")
        return
    database = Path(os.environ["POSTERIORDB"]) / "posterior_database"
    outcomes = []
    for archive in sorted((database / "reference_posteriors/draws/draws").glob("*.json.zip")):
        name = archive.name.removesuffix(".json.zip")
        posterior = json.loads((database / f"posteriors/{name}.json").read_text())
        data = folder / "data.json"
        data.write_text(
            json.dumps(unzipped(database / f"data/data/{posterior['data_name']}.json.zip"))
        )
        program = database / f"models/stan/{posterior['model_name']}.stan"
        command = [str(PROGRAM), "run", str(program), "--data", str(data), "--json", "--quiet"]
        output, seconds = timed(
            lambda: subprocess.run(command, capture_output=True, text=True, check=False)  # noqa: B023
        )
        if not output.stdout:
            raise SystemExit(f"{name} failed:\n{output.stderr}")
        summary = json.loads(output.stdout)
        miss, figure = largest_miss(summary, unzipped(archive))
        codes = [warning["code"] for warning in summary["warnings"]]
        outcomes.append("flagged" if codes else ("right" if miss <= ALLOWED_MISS else "wrong"))
        print(
            f"{name}: {outcomes[-1]} in {seconds:.1f} s; {figure} misses by {miss:.3f} sd",
            *codes,
            flush=True,
        )
    print(", ".join(f"{outcomes.count(each)} {each}" for each in ("right", "flagged", "wrong")))


if __name__ == "__main__":
    run_parts(__doc__, [against_the_kit, cold_start, many_rows, reference_draws])
