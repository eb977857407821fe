"""Runs clang-tidy on every C++ source of a CMake tree, once each, on all cores."""

import json
import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path


def one_command_a_file(tree: Path) -> list[dict[str, str]]:
    """A source that is built for several instruction sets is linted for the last of them."""
    commands = json.loads((tree / "compile_commands.json").read_text())
    ours = {
        command["file"]: command
        for command in commands
        if command["file"].endswith(".cpp") and "/cuda-emulator/" not in command["file"]
    }
    for command in ours.values():  # Clang does not know GCC's flags for scheduling.
        command["command"] = re.sub(r" -fsched\S+", "", command["command"])
    return list(ours.values())


def passes(database: Path, source: str) -> bool:
    arguments = ["--quiet", "--extra-arg=-Wno-unknown-warning-option", "-p", str(database)]
    result = subprocess.run(
        ["clang-tidy", *arguments, source], capture_output=True, text=True, check=False
    )
    if result.returncode != 0:
        print(result.stdout, result.stderr, flush=True)
    return result.returncode == 0


def main(tree: Path, only: list[str]) -> int:
    commands = one_command_a_file(tree)
    database = tree / "tidy"
    database.mkdir(exist_ok=True)
    (database / "compile_commands.json").write_text(json.dumps(commands))
    sources = only or [command["file"] for command in commands]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        results = list(pool.map(lambda source: passes(database, source), sources))
    print(f"clang-tidy: {sum(results)} of {len(results)} files are clean")
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]), sys.argv[2:]))
