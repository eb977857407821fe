"""How the CPU's time grows with threads, ranks, chains and dimensions, and the host's share."""

import argparse
import os
import re
import shutil
from pathlib import Path
from tempfile import TemporaryDirectory

from common import can_run, json_from, mchmc_command, output_of

FIXED = (
    "--backend cpu --sampler mclmc --integrator leapfrog --precision float --warmup 0 "
    "--step-size 0.5 --decoherence-length 5"
)
REPEATS = 5
# The functions that step the chains and evaluate the density. All others count as the host's.
TILE_WORK = re.compile(r"apply_to_tile<\w+, [\w:]*Advance>|PackEntryPoints")


def sampling(target: str, options: str) -> list[str]:
    return mchmc_command(target, f"{FIXED} {options}")


def time_ratio(first: list[str], second: list[str]) -> float:
    """Of the quickest runs of each, which take turns so that both meet the same machine."""
    pairs = [
        [json_from(command)["seconds"]["sampling"] for command in (first, second)]
        for _ in range(REPEATS)
    ]
    return float(min(pair[0] for pair in pairs) / min(pair[1] for pair in pairs))


def host_share(target: str) -> float:
    """Of a default run's samples in perf. It has one thread, so that none waits."""
    with TemporaryDirectory() as folder:
        profile = str(Path(folder) / "profile")
        run = mchmc_command(target, "--backend cpu --threads 1")
        output_of(["perf", "record", "-e", "cpu-clock", "-o", profile, *run])
        samples = output_of(["perf", "script", "-F", "ip,sym", "-i", profile]).stdout.splitlines()
    return sum(not TILE_WORK.search(sample) for sample in samples) / len(samples)


def main() -> None:
    argparse.ArgumentParser(description=__doc__).parse_args()
    one, two = (sampling("icg", f"--chains 1024 --steps 4000 --threads {n}") for n in (1, 2))
    print(f"speed of two threads over one: {time_ratio(one, two):.2f}", flush=True)
    if shutil.which("mpirun"):
        mpirun = ["mpirun", *(["--allow-run-as-root"] if os.getuid() == 0 else []), "-n"]
        ratio = time_ratio([*mpirun, "1", *one], [*mpirun, "2", *one])
        print(f"speed of two one-thread ranks over one: {ratio:.2f}", flush=True)
    else:
        print("ranks: skipped, as there is no mpirun")

    many, few = (sampling("icg-esh", f"--chains {n} --steps 2000") for n in (100_000, 1024))
    ratio = time_ratio(many, few) * 1024 / 100_000
    print(f"time of a chain's step, 100,000 chains over 1,024: {ratio:.2f}", flush=True)
    large, small = (sampling("gaussian", f"--chains 64 --steps 5000 --dim {d}") for d in (1e4, 100))
    ratio = time_ratio(large, small) / 100
    print(f"time of a coordinate's step, d = 10,000 over 100: {ratio:.2f}", flush=True)

    if not shutil.which("perf"):
        print("the host's share: skipped, as there is no perf")
    elif can_run("german-credit"):
        print(f"the host's share of a default german-credit run: {host_share('german-credit'):.1%}")


if __name__ == "__main__":
    main()
