"""Stan programs: a step beside the kit's, a cold start, and a loop of many rows."""

import json
import random
import statistics
from pathlib import Path

from common import DATA, MODELS, PROGRAM, german_credit_as_arrays, output_of, run_parts, timed
from compiler import ONE_STEP, OWN_MODELS, run, step_times

PROGRAMS = OWN_MODELS / "stan"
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


if __name__ == "__main__":
    run_parts(__doc__, [against_the_kit, cold_start, many_rows])
