"""Records CmdStan's ln p and gradient for programs that stanli cannot run, at a few seeded points.

    python tests/stan/record_cmdstan.py path/to/cmdstan tests/stan/programs/language_*.stan

Each program gets a file NAME.cmdstan.csv beside it, which programs_test.cpp reads. A row has a
point, ln p, and the gradient. The files here are from CmdStan 2.39.0.
"""

import json
import random
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

POINTS = 4
SPREAD = 0.7


def output_of(*command):
    result = subprocess.run(list(map(str, command)), capture_output=True, text=True, check=False)
    if result.returncode != 0:
        raise SystemExit(result.stdout[-3000:] + result.stderr[-3000:])
    return result.stdout


def record(cmdstan, program, folder):
    shutil.copytree(program.parent, folder, dirs_exist_ok=True)
    model = folder / program.stem
    output_of("make", "-C", cmdstan, "O=0", f"STANCFLAGS=--include-paths={folder}", model)
    data = program.with_suffix(".json")
    common = ["data", f"file={data}"] if data.exists() else []
    common += ["output", f"file={folder / 'out.csv'}", "sig_figs=17"]

    # The test of the gradient prints a row for each coordinate.
    table = output_of(model, "diagnose", "test=gradient", "error=1e9", *common)
    dimension = len(table.split("finite diff")[1].strip().splitlines()) - 1
    generator = random.Random(1)
    points = [
        [round(generator.gauss(0, SPREAD), 3) for _ in range(dimension)] for _ in range(POINTS)
    ]
    (folder / "points.json").write_text(json.dumps({"params_r": points}))
    output_of(model, "log_prob", f"unconstrained_params={folder / 'points.json'}", *common)
    rows = (folder / "out.csv").read_text().splitlines()[-POINTS:]
    lines = [
        f"{','.join(map(str, point))},{row}\n" for point, row in zip(points, rows, strict=True)
    ]
    program.with_suffix(".cmdstan.csv").write_text("".join(lines))


if __name__ == "__main__":
    for name in sys.argv[2:]:
        with tempfile.TemporaryDirectory() as scratch:
            record(Path(sys.argv[1]).resolve(), Path(name), Path(scratch))
