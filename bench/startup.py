"""The seconds of a one-step run of a model file: when it must be compiled, and from the cache."""

import argparse
from functools import partial
from tempfile import TemporaryDirectory

from common import MODELS, json_from, mchmc_command, timed


def main() -> None:
    argparse.ArgumentParser(description=__doc__).parse_args()
    command = mchmc_command(str(MODELS / "eight_schools.hpp"), "--backend cpu --warmup 0 --steps 1")
    command += ["--data", str(MODELS / "eight_schools.json")]
    with TemporaryDirectory() as cache:
        run = partial(json_from, command, {"MCHMC_CACHE_DIR": cache})
        first, second = timed(run)[1], timed(run)[1]
    print(f"compiled: {first:.2f} s; cached: {second:.3f} s; ratio {first / second:.0f}")


if __name__ == "__main__":
    main()
