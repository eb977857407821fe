"""CPU seconds until each parameter's mean and sd has a standard error of 0.02 sd, beside NUTS.

Warm-up counts on both sides. Imports and compilation do not, and are shown apart. Our time is that
of a default run on one thread. A peer's is its warm-up, and its sampling scaled to that error, from
two chains of 1,000 draws. Each figure is the median of three seeds.
"""

import argparse
import json
import math
import multiprocessing
import os
import platform
import resource
import subprocess
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean, median
from tempfile import TemporaryDirectory
from typing import Any

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # Idle threads would count as the peers' time.

from common import BENCH, PROGRAM
from peers.stan_nuts import PEERS, Job, figures_of
from posteriors import HIERARCHICAL, Moments, Posterior, all_names, names_with_draws
from race_picture import Result, draw_race, write_table

ACCURACY = 0.02
SEEDS = [1, 2, 3]
# A peer that takes so many times the best one's time on the first seed gets no others.
HOPELESS_RATIO = 4
RHAT_OF_A_STUCK_CHAIN = 1.3
# A long run of NUTS stands in for missing reference draws, if it has converged. It may take so
# many times the cap.
LONG_RUN_CAPS = 5
LARGEST_CONVERGED_RHAT = 1.01
FIGURES = ["mean", "sd", "mcse_mean", "mcse_sd"]
SETS = {"reference": names_with_draws, "hierarchical": lambda: HIERARCHICAL, "all": all_names}


def send_figures(peer: str, job: Job, cap: int, path: Path) -> None:
    resource.setrlimit(resource.RLIMIT_CPU, (cap, cap))
    path.write_text(json.dumps(figures_of(peer, job)))


@dataclass
class Peers:
    cache: Path
    cap: int  # CPU seconds for one run

    def run(self, name: str, peer: str, job: Job, caps: int = 1) -> Any:
        """None, if the run failed or met the cap."""
        path = self.cache / f"{name}.{peer}.{job.seed}.json"
        cap = caps * self.cap
        failure = path.with_suffix(f".failed-within-{cap}")
        if not path.exists() and not failure.exists():
            arguments = (peer, job, cap, path)
            child = multiprocessing.get_context("fork").Process(target=send_figures, args=arguments)
            child.start()
            child.join()
            if child.exitcode != 0:
                failure.touch()
        return json.loads(path.read_text()) if path.exists() else None

    def best(self, posterior: Posterior) -> tuple[str, float, float]:
        """The quickest peer, its seconds, and those of its compilation."""

        def run(peer: str, seed: int) -> Any:
            return self.run(posterior.name, peer, Job(posterior.program, posterior.data, seed))

        first = {peer: run(peer, SEEDS[0]) for peer in PEERS}
        least = min(map(seconds_to_accuracy, first.values()))
        if least == math.inf:
            return "none", math.inf, math.nan
        medians = {
            peer: median_seconds([run(peer, seed) for seed in SEEDS])
            for peer in PEERS
            if is_stuck(first[peer]) or seconds_to_accuracy(first[peer]) <= HOPELESS_RATIO * least
        }
        peer = min(medians, key=lambda each: medians[each])
        return peer, medians[peer], run(peer, SEEDS[0])["setup_seconds"]

    def long_run(self, posterior: Posterior, peer: str) -> dict[str, Moments] | None:
        job = Job(posterior.program, posterior.data, seed=4, chains=4, draws=5000, acceptance=0.95)
        figures = self.run(posterior.name, peer, job, LONG_RUN_CAPS)
        if figures is None or not figures["rhat"] <= LARGEST_CONVERGED_RHAT:
            return None
        return {
            name: Moments(*(figures[key][i] for key in FIGURES))
            for i, name in enumerate(figures["names"])
        }


def seconds_to_accuracy(figures: Any) -> float:
    if figures is None:
        return math.inf
    errors = zip(figures["mcse_mean"], figures["mcse_sd"], figures["sd"], strict=True)
    error = max((max(of_mean, of_sd) / sd for of_mean, of_sd, sd in errors if sd > 0), default=0)
    scaled = figures["sampling_seconds"] * (error / ACCURACY) ** 2
    return float(figures["warmup_seconds"] + scaled) if error > 0 else math.inf


def is_stuck(figures: Any) -> bool:
    return figures is not None and figures["rhat"] > RHAT_OF_A_STUCK_CHAIN


def median_seconds(runs: list[Any]) -> float:
    """A user would start again after a stuck chain, so a peer is not charged for those runs."""
    return median(map(seconds_to_accuracy, [run for run in runs if not is_stuck(run)] or runs))


@dataclass
class OurRun:
    seconds: float
    setup_seconds: float
    gradients: int
    warnings: list[str]
    moments: dict[str, Moments]


def run_ours(posterior: Posterior, seed: int, options: list[str]) -> OurRun:
    """Its cache begins empty, so that the setup includes any compilation."""
    with TemporaryDirectory() as folder:
        Path(folder, "model.stan").write_text(posterior.program)
        Path(folder, "data.json").write_text(posterior.data)
        command = [str(PROGRAM), "run", "model.stan", "--data", "data.json", "--json", "--quiet"]
        command += ["--backend", "cpu", "--threads", "1", "--seed", str(seed), *options]
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        variables = os.environ | {"MCHMC_CACHE_DIR": folder}
        output = subprocess.run(
            command, cwd=folder, env=variables, capture_output=True, text=True, check=False
        )
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
    if not output.stdout:
        return OurRun(math.inf, math.nan, 0, [output.stderr.strip()[:60]], {})
    summary = json.loads(output.stdout)
    seconds = sum(summary["seconds"].values())
    whole = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
    return OurRun(
        seconds,
        whole - seconds,
        summary["chains"] * sum(summary["gradients_per_chain"].values()),
        [warning["code"] for warning in summary["warnings"]],
        {
            each["name"]: Moments(*(each[key] for key in FIGURES))
            for each in summary["parameters"]
            if all(each[key] is not None for key in FIGURES)
        },
    )


def largest_misses(runs: list[OurRun], reference: dict[str, Moments]) -> str:
    """In sds, and in standard errors."""
    misses = [
        miss
        for run in runs
        for name in reference.keys() & run.moments.keys()
        for miss in run.moments[name].misses(reference[name])
    ]
    if not misses:
        return f"{'no reference':>13}"
    return f"{max(sds for sds, _ in misses):>8.3f}{max(errors for _, errors in misses):>5.1f}"


def race(name: str, peers: Peers, options: list[str]) -> Result:
    """Prints its row as soon as it is known."""
    posterior = Posterior.read(name)
    peer, their_seconds, their_setup = peers.best(posterior)
    reference = posterior.reference() or (peer in PEERS and peers.long_run(posterior, peer)) or {}
    runs = [run_ours(posterior, seed, options) for seed in SEEDS]
    seconds = median(run.seconds for run in runs)
    warnings = [code for run in runs for code in run.warnings]
    print(
        f"{name:<52}{seconds:>9.3f}{their_seconds:>9.3f}{their_seconds / seconds:>7.1f}",
        f"{median(run.gradients for run in runs):>10.0f}",
        f"{median(run.setup_seconds for run in runs):>6.2f}{their_setup:>6.2f}",
        f"{largest_misses(runs, reference)}  {peer}",
        *(f"{code} x{warnings.count(code)}" for code in dict.fromkeys(warnings)),
        flush=True,
    )
    return Result(name, seconds, their_seconds, peer, sum(bool(run.warnings) for run in runs))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--set", choices=SETS, action="append", help="by default, the first two")
    parser.add_argument("--only", default="", help="posteriors whose names contain this")
    parser.add_argument("--cap", type=int, default=60, help="CPU seconds for one run of a peer")
    default_cache = BENCH.parent / "build" / "peer-runs" / platform.node()
    parser.add_argument("--cache", type=Path, default=default_cache, help="of the peers' runs")
    parser.add_argument("--options", default="--max-seconds 300", help="for mchmc run")
    parser.add_argument("--out", type=Path, help="a folder for a table of each set, and a picture")
    arguments = parser.parse_args()
    arguments.cache.mkdir(parents=True, exist_ok=True)
    peers = Peers(arguments.cache, arguments.cap)
    for title in arguments.set or ["reference", "hierarchical"]:
        print(f"{title:<52}  mchmc s   peer s  ratio  gradients   setup, s miss: sd, se  peer")
        names = [name for name in SETS[title]() if arguments.only in name]
        results = [race(name, peers, arguments.options.split()) for name in names]
        if arguments.out:
            arguments.out.mkdir(parents=True, exist_ok=True)
            write_table(arguments.out, title, results)
            draw_race(arguments.out)
        ratios = [result.ratio for result in results]
        if finite := [ratio for ratio in ratios if 0 < ratio < math.inf]:
            print(
                f"geometric mean of {len(finite)}: {geometric_mean(finite):.1f};",
                f"least {min(finite):.2f}; lost {sum(ratio < 1 for ratio in ratios)}\n",
            )


if __name__ == "__main__":
    main()
