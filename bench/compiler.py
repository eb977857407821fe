"""What the model compiler makes of users' models, on one thread: speed, growth and memory."""

import json
import random
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from common import (
    BENCH,
    DATA,
    DATA_FILES,
    MODELS,
    PROGRAM,
    german_credit_as_arrays,
    output_and_peak_megabytes,
    output_of,
    run_parts,
    timed,
)

OWN_MODELS = BENCH / "models"
CHAINS = 64
LEAPFROG = (
    f"--sampler mclmc --integrator leapfrog --precision float --chains {CHAINS} --warmup 0 "
    "--step-size 1e-4 --decoherence-length 1e-2"
)
ONE_STEP = "--chains 16 --warmup 0 --steps 1 --sampler mclmc --step-size 1e-4"
SECONDS_TIMED = 0.15
# Generated values are computed at the end, for as many points after any doubling of these steps.
FEWEST_STEPS = 128
REPEATS = 9
# Each model, its name among the bare loops, and its dimension.
HIERARCHICAL = (
    ("radon", "radon", 90),
    ("irt", "irt_2pl", 144),
    ("election", "election88", 90),
    ("garch", "garch11", 4),
)

Job = tuple[Path | str, Path | None, str]


@dataclass
class Finished:
    summary: Any
    seconds: float
    megabytes: float  # the peak of any one process


def run(target: Path | str, data: Path | None, options: str, cache: str = "") -> Finished:
    command = [str(PROGRAM), "run", str(target), *(["--data", str(data)] if data else [])]
    command += f"--backend cpu --threads 1 --json --quiet {options}".split()
    variables = {"MCHMC_CACHE_DIR": cache} if cache else {}
    (output, megabytes), seconds = timed(lambda: output_and_peak_megabytes(command, variables))
    return Finished(json.loads(output), seconds, megabytes)


def step_times(*jobs: Job) -> list[float]:
    """Microseconds for a chain's step. The jobs take turns, and the quickest runs count."""

    def seconds_of(job: Job, steps: int) -> float:
        summary = run(job[0], job[1], f"{LEAPFROG} --steps {steps} {job[2]}").summary
        return float(summary["seconds"]["sampling"])

    def steps_for(job: Job) -> int:
        steps = 2 * FEWEST_STEPS
        once = seconds_of(job, FEWEST_STEPS)
        while seconds_of(job, steps) < SECONDS_TIMED + 2 * once:
            steps *= 2
        return steps

    lengths = [steps_for(job) for job in jobs]
    longer = []
    shorter = []
    for _ in range(REPEATS):
        longer.append([seconds_of(job, n) for job, n in zip(jobs, lengths, strict=True)])
        shorter.append([seconds_of(job, FEWEST_STEPS) for job in jobs])
    # It is a difference, since sampling ends with some work that is done once.
    seconds = [
        min(row[i] for row in longer) - min(row[i] for row in shorter) for i in range(len(jobs))
    ]
    return [
        1e6 * each / (n - FEWEST_STEPS) / CHAINS for each, n in zip(seconds, lengths, strict=True)
    ]


def generated(model: Path, data: Path) -> Job:
    return model, data, "--engine compiled"


def interpreted(model: Path, data: Path) -> Job:
    return model, data, "--engine interpreter"


def of_each_engine(_: Path) -> None:
    for name, _bare_name, _dimension in HIERARCHICAL:
        files = OWN_MODELS / f"{name}.hpp", DATA / f"posteriors/{name}.json"
        if not files[1].exists():
            print(f"the engines: skipped, as there is no {files[1]}")
            return
        quicker, slower = step_times(generated(*files), interpreted(*files))
        print(f"{name}: {quicker:.3f} us generated, {slower:.3f} interpreted")
    radon = OWN_MODELS / "radon.hpp"
    few, many = step_times(
        *(generated(radon, DATA / f"posteriors/{name}.json") for name in ("radon", "radon-all"))
    )
    print(f"radon-all over radon: {many / few:.2f}")


def against_bare_loops(folder: Path) -> None:
    """Against a program of hand-written loops that prints each name with its microseconds."""
    source = DATA / "limits/rows.cpp"
    if not source.exists():
        print(f"bare loops: skipped, as there is no {source}")
        return
    output_of(
        ["g++", "-O3", "-march=native", "-fno-math-errno", str(source), "-o", "rows"],
        None,
        str(folder),
    )
    lines = [
        line.split()
        for _ in range(3)
        for line in output_of([str(folder / "rows")]).stdout.splitlines()
    ]
    for name, bare_name, dimension in HIERARCHICAL:
        bare = min(float(line[1]) for line in lines if line[0] == bare_name)
        files = OWN_MODELS / f"{name}.hpp", DATA / f"posteriors/{name}.json"
        ours, dynamics = step_times(generated(*files), ("gaussian", None, f"--dim {dimension}"))
        limit = bare + dynamics
        print(f"{name}: {ours:.3f} us over {bare:.3f} + {dynamics:.3f} is {ours / limit:.2f}")


def against_builtins(folder: Path) -> None:
    for target, file in DATA_FILES.items():
        if not (DATA / file).exists():
            print(f"{target}: skipped, as there is no {DATA / file}")
            continue
        data = german_credit_as_arrays(folder) if target == "german-credit" else DATA / file
        files = MODELS / f"{target.replace('-', '_')}.hpp", data
        ours, slower, builtin = step_times(
            generated(*files), interpreted(*files), (target, DATA / file, "")
        )
        print(
            f"{target}: {ours:.3f} us over {builtin:.3f} is {ours / builtin:.2f}; "
            f"interpreted {slower / builtin:.2f}"
        )


def write_rows(folder: Path, rows: int, groups: int = 10) -> Path:
    """The columns of every model that is grown."""
    generator = random.Random(rows)
    x = [round(generator.gauss(0, 1), 4) for _ in range(rows)]
    y = [round(2 + 0.5 * each + generator.gauss(0, 1.5), 4) for each in x]
    group = [1 + i % groups for i in range(rows)]
    generator.shuffle(group)
    path = folder / f"rows-{rows}-{groups}.json"
    path.write_text(json.dumps({"x": x, "y": y, "group": group, "J": groups, "sigma1": 1}))
    return path


def with_many_rows(folder: Path) -> None:
    line, loop = OWN_MODELS / "line.hpp", OWN_MODELS / "scalar_loop.hpp"
    few, many = step_times(*(generated(line, write_rows(folder, n)) for n in (1000, 1000000)))
    print(f"a line's step at 1e6 rows over 1e3: {many / few:.2f}")

    data = write_rows(folder, 100000)
    with TemporaryDirectory() as cache:
        cold = run(line, data, "", cache)
    print(f"a line through 1e5 rows, by default and from an empty cache: {cold.seconds:.2f} s")
    with TemporaryDirectory() as cache:
        cold = run(loop, data, f"{ONE_STEP} --engine compiled", cache)
    looped, whole = step_times(generated(loop, data), generated(line, data))
    print(
        f"as a loop: built in {cold.seconds:.2f} s and {cold.megabytes:.0f} MB; "
        f"its step over the vector form's: {looped / whole:.2f}"
    )

    process = OWN_MODELS / "gaussian_process.hpp", write_rows(folder, 300)
    options = "--chains 16 --warmup 20 --steps 5 --engine interpreter"
    # The first run may compile the model, and its peak would then be the compiler's.
    run(*process, options)
    megabytes = run(*process, options).megabytes
    print(f"a Cholesky factor of order 300, with 16 chains: {megabytes:.0f} MB")


def growth(folder: Path) -> None:
    groups, garch = OWN_MODELS / "groups.hpp", OWN_MODELS / "garch.hpp"
    for what, model, sizes in (
        ("rows", groups, ((10000, 10), (100000, 10))),
        ("groups and rows", groups, ((3000, 300), (30000, 3000))),
        ("steps of a recursion", garch, ((5000, 1), (50000, 1))),
    ):
        files = [write_rows(folder, *size) for size in sizes]
        small, large = step_times(*(generated(model, file) for file in files))
        starts = [
            [run(model, file, f"{ONE_STEP} --engine compiled") for file in files]
            for _ in range(REPEATS)
        ]
        starts.sort(key=lambda pair: pair[1].seconds / pair[0].seconds)
        before, after = starts[REPEATS // 2]
        print(
            f"10 times the {what}: {large / small:.1f} times a step, "
            f"{after.seconds / before.seconds:.1f} times the start, "
            f"{after.megabytes / before.megabytes:.1f} times the memory"
        )


def cold_starts(folder: Path) -> None:
    jobs = [
        (OWN_MODELS / f"{name}.hpp", DATA / f"posteriors/{name}.json")
        for name, _, _ in HIERARCHICAL
    ]
    for model, data in [*jobs, (OWN_MODELS / "groups.hpp", write_rows(folder, 10000))]:
        if not data.exists():
            continue
        with TemporaryDirectory() as cache:
            run(model, data, f"{ONE_STEP} --engine interpreter", cache)
            plain, built = (
                run(model, data, f"{ONE_STEP} --engine {engine}", cache)
                for engine in ("interpreter", "compiled")
            )
        print(f"{model.stem}: generating code adds {built.seconds - plain.seconds:.2f} s")


if __name__ == "__main__":
    run_parts(
        __doc__,
        [of_each_engine, against_bare_loops, against_builtins, with_many_rows, growth, cold_starts],
    )
