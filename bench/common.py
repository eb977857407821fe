"""What the benchmarks share: finding the data, and running mchmc and the peers."""

import argparse
import json
import os
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

BENCH = Path(__file__).resolve().parent
PROGRAM = Path(os.environ.get("MCHMC_PROGRAM", BENCH.parent / "build" / "mchmc"))
MODELS = BENCH.parent / "examples" / "models"
DATA = Path(os.environ.get("MCHMC_DATA_DIR", ".")).resolve()
CORES = len(os.sched_getaffinity(0))
DATA_FILES = {
    "german-credit": "data/german.data-numeric",
    "stochastic-volatility": "data/sp500-returns.csv",
}
# A child's peak memory begins at that of its parent, so a small process starts it.
MEASURED = """
import os, sys
_, status, usage = os.wait4(os.spawnv(os.P_NOWAIT, sys.argv[1], sys.argv[1:]), 0)
print(usage.ru_maxrss, file=sys.stderr)
sys.exit(status != 0)
"""


def data_path(target: str) -> Path:
    return DATA / DATA_FILES[target]


def german_credit_as_arrays(folder: Path) -> Path:
    """Writes the table as the X and y that the example's model reads."""
    lines = data_path("german-credit").read_text().splitlines()
    rows = [[float(word) for word in line.split()] for line in lines]
    path = folder / "german.json"
    arrays = {"X": [row[:-1] for row in rows], "y": [row[-1] - 1 for row in rows]}
    path.write_text(json.dumps({"N": len(rows), "K": len(rows[0]) - 1, **arrays}))
    return path


def can_run(target: str) -> bool:
    if target in DATA_FILES and not data_path(target).exists():
        print(f"{target}: skipped, as MCHMC_DATA_DIR does not hold {DATA_FILES[target]}")
        return False
    return True


def output_of(
    command: list[str], environment: dict[str, str] | None = None, folder: str | None = None
) -> subprocess.CompletedProcess[str]:
    """Its stderr is shown only if it fails: a run that is cut short for timing gives warnings."""
    variables = os.environ | (environment or {})
    output = subprocess.run(
        command, env=variables, cwd=folder, capture_output=True, text=True, check=False
    )
    if output.returncode != 0:
        raise SystemExit(f"{' '.join(command)} failed:\n{output.stderr}")
    return output


def output_and_peak_megabytes(
    command: list[str], environment: dict[str, str] | None = None
) -> tuple[str, float]:
    """The peak is the most resident memory of the process, or of a child that it waited for."""
    output = output_of([sys.executable, "-Sc", MEASURED, *command], environment)
    return output.stdout, int(output.stderr.split()[-1]) * 1024 / 1e6


def json_from(command: list[str], environment: dict[str, str] | None = None) -> Any:
    return json.loads(output_of(command, environment).stdout)


def mchmc_command(target: str, options: str) -> list[str]:
    data = ["--data", str(data_path(target))] if target in DATA_FILES else []
    return [str(PROGRAM), "run", target, *data, *options.split(), "--json", "--quiet"]


def timed(work: Callable[[], Any]) -> tuple[Any, float]:
    start = time.perf_counter()
    result = work()
    return result, time.perf_counter() - start


def run_peer(script: str, arguments: list[object], devices: int, platform: str = "cpu") -> Any:
    """A process of its own, since JAX fixes its number of CPU devices when it starts."""
    settings = {"JAX_PLATFORMS": platform, "JAX_NUM_CPU_DEVICES": str(devices)}
    return json_from(
        [sys.executable, str(BENCH / "peers" / script), *map(str, arguments)],
        settings | {"PYTHONPATH": str(BENCH)},
    )


def run_parts(description: str | None, parts: list[Callable[[Path], None]]) -> None:
    """Runs all parts of a benchmark, or those that --only names, in one scratch folder."""
    by_name = {part.__name__: part for part in parts}
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--only", choices=by_name, action="append")
    with TemporaryDirectory() as folder:
        for name in parser.parse_args().only or by_name:
            by_name[name](Path(folder))
