"""What can be counted of the CUDA kernels with no GPU: by ptxas, and on the emulator."""

import argparse
import json
import re
import shlex
import subprocess
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from common import (
    BENCH,
    DATA,
    DATA_FILES,
    MODELS,
    PROGRAM,
    german_credit_as_arrays,
    json_from,
    mchmc_command,
    output_of,
    timed,
)

EMULATE = str(PROGRAM.parent / "emulate")
TAKE_STEPS = str(PROGRAM.parent / "tests" / "take_steps")
PTXAS_REPORT = re.compile(
    r"Function properties for (.+)\n.*?(\d+) bytes spill stores.*\n(?:.*Used (\d+) registers)?"
)
# Those of a multiprocessor of sm_80. A block takes 1 kB beside its own shared memory.
REGISTERS = 65536
SHARED_BYTES = 164 << 10
BYTES_PER_BLOCK = 1 << 10
FIELD_SIDE = 256


@dataclass
class Subject:
    name: str
    target: str
    data: Path | None = None
    steps: int = 256
    centring: str = "off"


def subjects(folder: Path) -> list[Subject]:
    found = [Subject(name, name, steps=1024) for name in ("banana", "funnel", "icg-esh")]
    found += [Subject(name, name) for name in ("rosenbrock", "bimodal", "icg", "cauchy")]
    found += [Subject(name, name, DATA / file) for name, file in DATA_FILES.items()]
    if (DATA / DATA_FILES["german-credit"]).exists():
        model = str(MODELS / "german_credit.hpp")
        found.append(Subject("german_credit.hpp", model, german_credit_as_arrays(folder)))
    for name in ("radon", "irt", "garch"):
        model = str(BENCH / "models" / f"{name}.hpp")
        data = DATA / "posteriors" / f"{name}.json"
        found.append(Subject(f"{name}.hpp", model, data))
        if name != "garch":
            found.append(Subject(f"{name}.hpp, centred", model, data, centring="auto"))
    field = folder / "lattice.json"
    field.write_text(json.dumps({"L": FIELD_SIDE, "lambda": 4.25}))
    found.append(Subject("lattice.hpp", str(MODELS / "lattice.hpp"), field, steps=64))
    return found


def counted(command: list[str], folder: Path) -> tuple[Any, Any]:
    """What the command prints, and what the emulator counts. Kernels are kept in the folder."""
    path = folder / "counts.json"
    settings = {"CUDA_EMULATOR_STATISTICS": str(path), "MCHMC_CACHE_DIR": str(folder)}
    printed = json_from([EMULATE, *command], settings | {"CUDA_EMULATOR_RACES": "0"})
    return printed, json.loads(path.read_text())


def registers_and_spills(folder: Path, architecture: int) -> tuple[int, int]:
    """The most of the stepping kernels in the cache, each of which is PTX and then a zero."""
    log = ""
    for kept in folder.glob("*.kernel"):
        text = kept.read_bytes().split(b"\0")[0]
        if b"specialised_advance_kernel" in text:
            (folder / "kernel.ptx").write_bytes(text)
            command = ["ptxas", "-v", f"-arch=sm_{architecture}", "kernel.ptx"]
            log += output_of(command, folder=str(folder)).stderr
    reports = PTXAS_REPORT.findall(log)
    return max(int(used or 0) for _, _, used in reports), sum(int(each) for _, each, _ in reports)


def warps_of(kernel: Any, registers: int) -> int:
    threads = kernel["block_threads"]
    by_registers = REGISTERS // (threads * -(-registers // 8) * 8)
    by_memory = SHARED_BYTES // (kernel["shared_bytes"] + BYTES_PER_BLOCK)
    return int(min(by_registers, by_memory) * threads // 32)


def print_counts(subject: Subject, architectures: list[int]) -> None:
    if subject.data is not None and not subject.data.exists():
        print(f"{subject.name}: skipped, as there is no {subject.data}")
        return
    with TemporaryDirectory() as name:
        folder = Path(name)
        kernels, instructions = [], []
        for sampler in ("mclmc", "default"):
            command = [TAKE_STEPS, sampler, subject.centring, str(subject.steps), subject.target]
            run, counts = counted(command + ([str(subject.data)] if subject.data else []), folder)
            kernels.append(counts["kernels"]["specialised_advance_kernel"])
            instructions.append(sum(kernels[-1]["instructions"].values()) / run["gradients"])
        usage = [registers_and_spills(folder, architecture) for architecture in architectures]
    registers = max(used for used, _ in usage)
    coalesced = min(kernel["sectors_needed"] / kernel["sectors_touched"] for kernel in kernels)
    print(
        f"{subject.name:<22}{run['lanes']:>6}{instructions[0]:>11.0f}{instructions[1]:>11.0f}"
        f"{registers:>10}{sum(spill for _, spill in usage):>8}{warps_of(kernels[0], registers):>6}"
        f"{coalesced:>10.1%}{sum(kernel['instructions']['f64'] for kernel in kernels):>7}",
        flush=True,
    )


def print_general_kernels(architecture: int, folder: Path) -> None:
    """It repeats the build's own commands, for machine code."""
    log = ""
    for entry in json.loads((PROGRAM.parent / "compile_commands.json").read_text()):
        if entry["file"].endswith(".cu") and "mchmc_cuda" in entry["command"]:
            words = shlex.split(entry["command"])
            words = [word for word in words[: words.index("-c")] if "--generate-code" not in word]
            words += [f"-arch=sm_{architecture}", "-cubin", "-Xptxas=-v", entry["file"]]
            words += ["-o", str(folder / "kernels.cubin")]
            log += output_of(words, folder=entry["directory"]).stderr
    log = subprocess.run(["c++filt"], input=log, capture_output=True, text=True, check=True).stdout
    for precision in ("float", "double"):
        spills = [
            int(each) for name, each, _ in PTXAS_REPORT.findall(log) if f"<{precision}" in name
        ]
        print(f"sm_{architecture}: the general kernels in {precision} spill {sum(spills)} bytes")


def counts_of_run(chains: int, steps: int, folder: Path) -> Any:
    options = (
        "--backend cuda --sampler mclmc --integrator leapfrog --precision float --warmup 0 "
        f"--step-size 0.01 --decoherence-length 5 --lanes 4 --chains {chains} --steps {steps}"
    )
    return counted(mchmc_command("icg-esh", options), folder)[1]


def print_host_counts(folder: Path) -> None:
    cold, warm = (timed(lambda: counts_of_run(8, 2, folder))[1] for _ in range(2))
    print(f"icg-esh: NVRTC takes {cold - warm:.1f} s")
    short, long = (counts_of_run(16, steps, folder) for steps in (100, 4100))
    for key in ("launches", "synchronisations"):
        print(f"icg-esh: {key} for 50 steps: {(long[key] - short[key]) / 80:.2f}")
    for chains in (2048, 4096):
        copied = counts_of_run(chains, 2, folder)["device_to_host_bytes"]
        print(f"icg-esh: bytes to the host with {chains} chains: {copied}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sm", type=int, nargs="+", default=[80, 90], help="to compile for")
    parser.add_argument("--only", nargs="+", help="these rows of the table, and nothing else")
    arguments = parser.parse_args()
    with TemporaryDirectory() as name:
        print(
            f"{'target':<22}{'lanes':>6}{'mclmc':>11}{'default':>11}{'registers':>10}"
            f"{'spilled':>8}{'warps':>6}{'coalesced':>10}{'double':>7}"
        )
        for subject in subjects(Path(name)):
            if not arguments.only or subject.name in arguments.only:
                print_counts(subject, arguments.sm)
        if not arguments.only:
            print_host_counts(Path(name))
            for architecture in arguments.sm:
                print_general_kernels(architecture, Path(name))


if __name__ == "__main__":
    main()
