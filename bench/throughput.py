"""Gradients a second on all CPU cores or a GPU, beside BlackJAX: MCLMC, leapfrog, float."""

import argparse
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from common import (
    CORES,
    DATA_FILES,
    MODELS,
    can_run,
    data_path,
    german_credit_as_arrays,
    json_from,
    mchmc_command,
    run_peer,
)


@dataclass
class Case:
    chains: int
    step_size: float
    length: float
    steps: int
    backend: str = "cpu"


CASES = {
    "icg-esh": Case(chains=500, step_size=0.5, length=5, steps=20000),
    "rosenbrock": Case(chains=1024, step_size=0.2, length=10, steps=10000),
    "icg": Case(chains=1024, step_size=2, length=20, steps=2000),
    "german-credit": Case(chains=256, step_size=0.1, length=5, steps=2000),
    "stochastic-volatility": Case(chains=64, step_size=0.1, length=50, steps=1000),
}
GPU_CHAINS_FACTOR = 32


def our_rate(command: Callable[[str], list[str]], case: Case) -> float:
    options = (
        f"--backend {case.backend} --sampler mclmc --integrator leapfrog --precision float "
        f"--warmup 200 --chains {case.chains} --steps {case.steps} "
        f"--step-size {case.step_size} --decoherence-length {case.length}"
    )
    seconds = min(json_from(command(options))["seconds"]["sampling"] for _ in range(3))
    return float(case.chains * case.steps / seconds)


def kit_command(target: str, folder: Path, options: str) -> list[str]:
    """The same target, as it is written with the model kit."""
    data = german_credit_as_arrays(folder) if target == "german-credit" else data_path(target)
    model = MODELS / f"{target.replace('-', '_')}.hpp"
    return [*mchmc_command(str(model), options), "--data", str(data)]


def best_peer_rate(target: str, case: Case) -> tuple[float, str]:
    """The best of JAX's random generators, on one device with a thread pool or a device a core."""
    rates = []
    for devices in sorted({1, CORES}) if case.backend == "cpu" else [1]:
        for generator in ("threefry2x32", "rbg", "unsafe_rbg"):
            arguments = [target, case.chains, case.step_size, case.length, generator]
            rate = run_peer("blackjax_rate.py", arguments, devices, case.backend)
            rates.append((rate, f"{generator}, {devices} device(s)"))
    return max(rates)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--target", choices=CASES, action="append", help="by default, all")
    parser.add_argument("--gpu", action="store_true", help="both on GPU 0, with more chains")
    arguments = parser.parse_args()
    print(f"{'target':<28}{'chains':>7}{'mchmc':>11}{'BlackJAX':>11}{'ratio':>7}  BlackJAX's best")
    for target in filter(can_run, arguments.target or CASES):
        case = CASES[target]
        if arguments.gpu:
            case = replace(case, backend="cuda", chains=GPU_CHAINS_FACTOR * case.chains)
        rates = {target: our_rate(partial(mchmc_command, target), case)}
        if target in DATA_FILES:
            with TemporaryDirectory() as folder:
                rates[f"{target} (kit)"] = our_rate(
                    partial(kit_command, target, Path(folder)), case
                )
        theirs, setting = best_peer_rate(target, case)
        for name, ours in rates.items():
            figures = f"{case.chains:>7}{ours:>11.3g}{theirs:>11.3g}{ours / theirs:>7.1f}"
            print(f"{name:<28}{figures}  {setting}", flush=True)


if __name__ == "__main__":
    main()
