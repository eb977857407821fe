"""CPU seconds of default runs of the example models, over those of another build of mchmc."""

import argparse
import resource
from pathlib import Path

from common import DATA, MODELS, PROGRAM, json_from

QUICK = ["--warmup", "0", "--steps", "1", "--json"]
POSTERIORS = {
    "eight_schools": MODELS / "eight_schools.json",
    "earnings": DATA / "posteriors/earnings.json",
    "garch": DATA / "posteriors/garch.json",
    "kid_score": DATA / "posteriors/kid-score.json",
    "kilpisjarvi": DATA / "posteriors/kilpisjarvi.json",
}


def cpu_seconds(program: Path, model: str, data: Path, seed: int) -> tuple[float, str]:
    """Of the whole process, on one thread, and the precision that it ended in."""
    command = [str(program), "run", str(MODELS / f"{model}.hpp"), "--data", str(data)]
    options = f"--backend cpu --threads 1 --seed {seed} --json --quiet"
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    summary = json_from(command + options.split())
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    seconds = after.ru_utime - before.ru_utime + after.ru_stime - before.ru_stime
    return seconds, summary["precision"]


def compare(other: Path, model: str, data: Path, seeds: int) -> str:
    programs = (PROGRAM, other)
    for program in programs:  # This fills the cache of compiled models.
        json_from([str(program), "run", str(MODELS / f"{model}.hpp"), "--data", str(data), *QUICK])
    runs = [[cpu_seconds(each, model, data, seed) for each in programs] for seed in range(seeds)]
    ours, theirs = (sum(run[side][0] for run in runs) / seeds for side in (0, 1))
    floats = " of ".join(str(sum(run[side][1] == "float" for run in runs)) for side in (0, 1))
    return f"{model:<24}{ours:>8.3f}{theirs:>8.3f}{ours / theirs:>7.2f}  {floats}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("other", type=Path, help="the other build's program")
    parser.add_argument("--seeds", type=int, default=20)
    parser.add_argument(
        "--model",
        nargs=2,
        action="append",
        metavar=("NAME", "DATA"),
        help="an example and its data; by default, those that have data in MCHMC_DATA_DIR",
    )
    arguments = parser.parse_args()
    print(f"{'model':<24}{'ours':>8}{'other':>8}{'ratio':>7}  runs in float")
    for model, data in arguments.model or POSTERIORS.items():
        if Path(data).exists():
            print(compare(arguments.other, model, Path(data), arguments.seeds), flush=True)
        else:
            print(f"{model}: skipped, as there is no {data}")


if __name__ == "__main__":
    main()
