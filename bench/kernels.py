"""What can be counted of the CUDA kernels with no GPU: by ptxas, and on the emulator."""

import argparse
import json
import re
import shlex
import subprocess
from collections.abc import Iterable
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from common import PROGRAM, can_run, json_from, mchmc_command, output_of

# The lanes a chain that an A100 gets, and the steps to count over.
TARGETS = {
    "icg-esh": (8, 4096),
    "icg": (16, 512),
    "banana": (1, 512),
    "bimodal": (8, 512),
    "rosenbrock": (8, 512),
    "funnel": (4, 512),
    "cauchy": (32, 64),
    "german-credit": (32, 64),
    "stochastic-volatility": (32, 32),
}
WARPS = 4
PTXAS_REPORT = re.compile(
    r"Function properties for (.+)\n.*?(\d+) bytes spill stores.*\n.*Used (\d+) registers"
)


def compile_for(architecture: int, folder: Path) -> dict[str, tuple[int, int]]:
    """Registers and spilled bytes, by kernel. It repeats the build's own commands."""
    log = ""
    for entry in json.loads((PROGRAM.parent / "compile_commands.json").read_text()):
        if entry["file"].endswith(".cu") and "mchmc_cuda" in entry["command"]:
            words = shlex.split(entry["command"])
            words = [word for word in words[: words.index("-c")] if "--generate-code" not in word]
            words += [f"-arch=sm_{architecture}", "-cubin", "-Xptxas=-v", entry["file"]]
            words += ["-o", str(folder / "kernels.cubin")]
            log += output_of(words, folder=entry["directory"]).stderr
    log = subprocess.run(["c++filt"], input=log, capture_output=True, text=True, check=True).stdout
    return {name: (int(used), int(spill)) for name, spill, used in PTXAS_REPORT.findall(log)}


def print_registers(architecture: int, folder: Path) -> None:
    kernels = compile_for(architecture, folder)
    in_float = {name: usage for name, usage in kernels.items() if "<double" not in name}
    spilled = sum(spill for _, spill in in_float.values())
    print(f"sm_{architecture}: {len(in_float)} float kernels spill {spilled} bytes in all")
    for name, (registers, spill) in in_float.items():
        if density := re.search(r"advance_kernel<float, .*?Completed<[\w:]*?(\w+)>", name):
            print(f"  {density[1]:<24}{registers:>4} registers{spill:>5} bytes spilled", flush=True)


def counts_of(target: str, lanes: int, chains: int, steps: int, folder: Path) -> Any:
    options = (
        "--backend cuda --sampler mclmc --integrator leapfrog --precision float --warmup 0 "
        f"--step-size 0.01 --decoherence-length 5 --lanes {lanes} --chains {chains} --steps {steps}"
    )
    path = folder / "counts.json"
    json_from(
        [str(PROGRAM.parent / "emulate"), *mchmc_command(target, options)],
        {"CUDA_EMULATOR_STATISTICS": str(path)},
    )
    return json.loads(path.read_text())


def global_bytes(kernel: Any) -> int:
    return int(kernel["global_bytes_loaded"] + kernel["global_bytes_stored"])


def coalesced_share(kernels: list[Any]) -> float:
    """The emulator samples a warp of each launch, so each kernel counts by its bytes."""
    sampled = [kernel for kernel in kernels if kernel["sectors_needed"]]
    touched = (global_bytes(k) * k["sectors_touched"] / k["sectors_needed"] for k in sampled)
    return float(sum(map(global_bytes, sampled)) / sum(touched))


def stepper_among(kernels: Iterable[Any]) -> Any:
    return next(kernel for kernel in kernels if "advance_kernel" in kernel["name"])


def print_counts(target: str, folder: Path) -> None:
    lanes, steps = TARGETS[target]
    # The emulator takes each lane's nth visit to an instruction for one access. Where a loop is not
    # equally long in all lanes, that holds in a launch's first step only.
    kernels = list(counts_of(target, lanes, 64, 1, folder)["kernels"].values())
    chains = WARPS * 32 // lanes
    stepper = stepper_among(counts_of(target, lanes, chains, steps, folder)["kernels"].values())
    units = stepper["instructions"]
    print(
        f"{target:<22}{lanes:>6}"
        f"{coalesced_share([stepper_among(kernels)]):>10.1%}{coalesced_share(kernels):>12.1%}"
        f"{units['f64'] / (units['f32'] + units['f64']):>8.1%}"
        f"{(global_bytes(stepper) + stepper['local_bytes']) / (chains * steps):>12.0f}"
        f"{sum(units.values()) / (chains * steps):>14.0f}",
        flush=True,
    )


def print_host_counts(folder: Path) -> None:
    short, long = (counts_of("icg-esh", 8, 16, steps, folder) for steps in (100, 4100))
    for key in ("launches", "synchronisations"):
        print(f"icg-esh: {key} for 50 steps: {(long[key] - short[key]) / 80:.2f}")
    for chains in (2048, 4096):
        copied = counts_of("icg-esh", 8, chains, 2, folder)["device_to_host_bytes"]
        print(f"icg-esh: bytes to the host with {chains} chains: {copied}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sm", type=int, nargs="*", default=[80, 90], help="to compile for")
    architectures = parser.parse_args().sm
    with TemporaryDirectory() as name:
        print(
            f"{'target':<22}{'lanes':>6}{'coalesced':>10}{'all kernels':>12}{'double':>8}"
            f"{'bytes/step':>12}{'instructions':>14}"
        )
        for target in filter(can_run, TARGETS):
            print_counts(target, Path(name))
        print_host_counts(Path(name))
        for architecture in architectures:
            print_registers(architecture, Path(name))


if __name__ == "__main__":
    main()
