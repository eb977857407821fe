"""How peak memory grows with steps, with chains times dimensions, and with draws."""

import argparse
from tempfile import TemporaryDirectory

from common import mchmc_command, output_and_peak_megabytes


def peak_megabytes(options: str) -> float:
    return output_and_peak_megabytes(mchmc_command("gaussian", f"--backend cpu {options}"))[1]


def compare(what: str, less: str, more: str) -> None:
    before, after = peak_megabytes(less), peak_megabytes(more)
    print(f"{what}: {before:.0f} MB, then {after:.0f} MB; ratio {after / before:.2f}", flush=True)


def main() -> None:
    argparse.ArgumentParser(description=__doc__).parse_args()
    wide = "--dim 1e4 --chains 16"
    compare(
        "10 times the steps", f"{wide} --warmup 200 --steps 200", f"{wide} --warmup 2e3 --steps 2e3"
    )
    short = "--warmup 20 --steps 20"
    base = f"{short} --dim 1000 --chains 4096"
    compare("4 times the chains", base, f"{short} --dim 1000 --chains 16384")
    compare("4 times the dimensions", base, f"{short} --dim 4000 --chains 4096")
    with TemporaryDirectory() as folder:
        kept = f"--dim 100 --steps 20000 --out {folder} --force --draws"
        compare("10 times the draws, 0.1 and 1 GB", f"{kept} 1000", f"{kept} 10000")


if __name__ == "__main__":
    main()
