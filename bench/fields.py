"""The phi^4 lattice: its peak memory, and its time to an accuracy beside BlackJAX's."""

import argparse
import json
from pathlib import Path
from tempfile import TemporaryDirectory

from common import (
    CORES,
    MODELS,
    json_from,
    mchmc_command,
    output_and_peak_megabytes,
    run_peer,
    timed,
)

COUPLING = 4.25  # critical
ACCURACY = 0.1
# Enough for both stages of warm-up to begin, and for the test of rounding to fill its pool.
SHORT_RUN = "--chains 8 --watch absM --warmup 200 --steps 100"


def lattice_command(folder: Path, side: int, options: str) -> list[str]:
    data = folder / f"{side}.json"
    data.write_text(json.dumps({"L": side, "lambda": COUPLING}))
    return mchmc_command(str(MODELS / "lattice.hpp"), f"--data {data} --backend cpu {options}")


def measure_memory(folder: Path, side: int) -> None:
    output = f"--out {folder / 'run'} --force --checkpoint-seconds 5"
    for precision in ("float", "double"):
        command = lattice_command(folder, side, f"{SHORT_RUN} {output} --precision {precision}")
        _, megabytes = output_and_peak_megabytes(command)
        print(f"{side} x {side}, 8 chains, {precision}: {megabytes:.0f} MB", flush=True)


def time_mchmc(folder: Path, side: int, seed: int) -> None:
    options = f"--watch absM,M2 --accuracy {ACCURACY} --seed {seed}"
    summary, seconds = timed(lambda: json_from(lattice_command(folder, side, options)))
    found = summary["parameters"][0]
    warnings = ", ".join(warning["code"] for warning in summary["warnings"]) or "none"
    print(
        f"mchmc, defaults: {seconds:.1f} s, of which warm-up {summary['seconds']['warmup']:.1f} s; "
        f"{summary['chains']} chains, absM {found['mean']:.4f} +- {found['mcse_mean']:.4f}, "
        f"ESS {found['ess']:.0f}; warnings: {warnings}",
        flush=True,
    )


def time_blackjax(side: int, seed: int) -> None:
    found = run_peer("blackjax_lattice.py", [side, COUPLING, ACCURACY, seed], CORES)
    print(
        f"BlackJAX, given its tuning and without compiling: {found['seconds']:.1f} s; "
        f"{found['chains']} chains, absM {found['mean']:.4f} +- {found['error']:.4f}, "
        f"ESS {found['ess']:.0f}, acceptance {found['acceptance']:.2f}",
        flush=True,
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--memory", type=int, nargs="*", default=[500, 1000], metavar="SIDE")
    parser.add_argument("--side", type=int, default=64, help="of the lattice that is timed")
    parser.add_argument("--seeds", type=int, default=3)
    arguments = parser.parse_args()
    with TemporaryDirectory() as name:
        folder = Path(name)
        json_from(lattice_command(folder, 4, "--steps 10 --warmup 10"))  # compiles the model
        for side in arguments.memory:
            measure_memory(folder, side)
        for seed in range(arguments.seeds):
            print(f"{arguments.side} x {arguments.side} to accuracy {ACCURACY}, seed {seed}")
            time_mchmc(folder, arguments.side, seed)
            time_blackjax(arguments.side, seed)


if __name__ == "__main__":
    main()
