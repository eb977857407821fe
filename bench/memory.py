"""Peak memory of a short run and of one ten times as long: d = 10,000, 16 chains."""

import argparse
import os
import subprocess

from common import mchmc_command


def peak_megabytes(steps: int) -> float:
    options = f"--backend cpu --dim 1e4 --chains 16 --warmup {steps} --steps {steps}"
    command = mchmc_command("gaussian", options)
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        raise SystemExit(f"{' '.join(command)} failed")
    return usage.ru_maxrss / 1024


def main() -> None:
    argparse.ArgumentParser(description=__doc__).parse_args()
    short, long = peak_megabytes(200), peak_megabytes(2000)
    print(f"200 steps: {short:.1f} MB; 2,000 steps: {long:.1f} MB; ratio {long / short:.3f}")


if __name__ == "__main__":
    main()
