"""Seconds of one core to an error of 0.1 in ln Z, beside dynesty and BlackJAX's tempered SMC.

A peer's time is scaled to that error. Ours is scaled only if its error is larger. Compilation is
left out.
"""

import json
import os
from pathlib import Path
from statistics import fmean, median
from tempfile import TemporaryDirectory

from common import BENCH, json_from, mchmc_command, run_peer

WANTED_ERROR = 0.1
SEEDS = 20
# The accuracy of the moments is not asked for, so the run has one pass.
OPTIONS = "--tempering on --accuracy 0.2 --backend cpu --threads 1"
PROBLEMS = {
    "shells-10": ("shells.stan", {"D": 10}, -14.590),
    "shells-30": ("shells.stan", {"D": 30}, -60.128),
    "schools": ("schools.stan", {}, -31.311),
}


def slowdown(errors: list[float]) -> float:
    return fmean(error**2 for error in errors) / WANTED_ERROR**2


def our_seconds(program: str, data: Path, truth: float) -> float:
    target = str(BENCH.parent / "examples" / "evidence" / program)
    commands = [
        mchmc_command(target, f"{OPTIONS} --data {data} --seed {seed}") for seed in range(SEEDS)
    ]
    runs = [json_from(command) for command in commands]
    seconds = median(sum(run["seconds"].values()) for run in runs)
    return float(seconds * max(1, slowdown([run["log_evidence"] - truth for run in runs])))


def main() -> None:
    os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    print(f"{'problem':<12}{'mchmc':>8}{'BlackJAX':>10}{'dynesty':>10}")
    for name, (program, data, truth) in PROBLEMS.items():
        with TemporaryDirectory() as folder:
            Path(folder, "data.json").write_text(json.dumps(data))
            ours = our_seconds(program, Path(folder, "data.json"), truth)
        smc = min(
            setting["seconds"] * slowdown([found - truth for found in setting["log_evidences"]])
            for setting in run_peer("blackjax_smc.py", [name, SEEDS], 1)
        )
        nested = run_peer("dynesty_evidence.py", [name], 1)
        scaled = nested["seconds"] * slowdown([nested["error"]])
        miss = nested["log_evidence"] - truth
        remark = f"(off by {miss:+.2f} ± {nested['error']:.2f})"
        print(f"{name:<12}{ours:>8.3f}{smc:>10.3f}{scaled:>10.1f}  {remark}", flush=True)


if __name__ == "__main__":
    main()
