"""The least ESS a second of any mean or variance, whole process, beside NumPyro's NUTS."""

import argparse
from functools import partial
from statistics import median

from common import CORES, can_run, json_from, mchmc_command, run_peer, timed

# For an ESS of about 5,000: our accuracy, and the draws of all NUTS's chains together.
ACCURACY = {"icg": 0.014, "rosenbrock": 0.018, "german-credit": 0.028}
NUTS_DRAWS = {"icg": 16000, "rosenbrock": 20000, "german-credit": 50000}


def ours(target: str, seed: int) -> tuple[float, float]:
    command = mchmc_command(target, f"--backend cpu --accuracy {ACCURACY[target]} --seed {seed}")
    summary, seconds = timed(partial(json_from, command))
    return min(parameter["ess"] for parameter in summary["parameters"]), seconds


def nuts(target: str) -> tuple[float, float]:
    """Its time leaves out the computing of its ESS. Ours does not."""
    arguments = [target, NUTS_DRAWS[target] // CORES]
    result, seconds = timed(partial(run_peer, "numpyro_nuts.py", arguments, CORES))
    return result["ess"], seconds - result["diagnostic_seconds"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--target", choices=NUTS_DRAWS, action="append", help="by default, all")
    targets = parser.parse_args().target or NUTS_DRAWS
    print(f"{'target':<16}{'mchmc ESS':>10}{'s':>7}{'NUTS ESS':>10}{'s':>7}{'ratio':>7}")
    for target in filter(can_run, targets):
        runs = [ours(target, seed) for seed in range(3)]
        rate = median(ess / seconds for ess, seconds in runs)
        ess, seconds = next(run for run in runs if run[0] / run[1] == rate)
        their_ess, their_seconds = nuts(target)
        figures = f"{ess:>10.0f}{seconds:>7.2f}{their_ess:>10.0f}{their_seconds:>7.1f}"
        print(f"{target:<16}{figures}{rate * their_seconds / their_ess:>7.1f}", flush=True)


if __name__ == "__main__":
    main()
