"""Runs clang-tidy on every C++ source of a CMake tree, on all cores.

Nearly all of its time goes into the libraries' headers, so the sources that are compiled as one
unit are linted as one text. Where that finds anything, its halves are linted in turn. A finding
counts once it shows in a single source.
"""

import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent

Unit = tuple[Path, ...]
Flags = tuple[str, ...]


def sources_in(compiled: Path) -> Unit:
    if compiled.parent.name != "Unity":
        return (compiled,)
    included = re.findall(r'#include "(.+)"', compiled.read_text())
    return tuple(Path(name).resolve() for name in included)


def flags_of_units(tree: Path) -> dict[Unit, Flags]:
    """A source that is built for several instruction sets is linted for the last of them."""
    flags = {}
    for entry in json.loads((tree / "compile_commands.json").read_text()):
        if not entry["file"].endswith(".cu") and "/cuda-emulator/" not in entry["file"]:
            # Clang does not know GCC's flags for scheduling, and has warnings of its own.
            command = re.sub(r" -fsched\S+| -Werror| -o .*", "", entry["command"])
            flags[sources_in(Path(entry["file"]))] = tuple(shlex.split(command)[1:])
    return flags


def tidy(source: Path, flags: Flags) -> subprocess.CompletedProcess[str]:
    options = ["--quiet", f"--config-file={ROOT / '.clang-tidy'}", str(source)]
    command = ["clang-tidy", *options, "--", *flags, "-Wno-unknown-warning-option"]
    return subprocess.run(command, capture_output=True, text=True, check=False)


def joined_text(sources: Unit) -> str:
    """A using-declaration that is repeated in one namespace would count as unused."""
    lines = []
    declared = set()
    namespace = ""
    for source in sources:
        for line in source.read_text().splitlines():
            if line.startswith("namespace mchmc"):
                namespace = line
            is_using = re.fullmatch(r"using ::[\w:]+;", line) is not None
            if not (is_using and (namespace, line) in declared):
                lines.append(line)
            declared.add((namespace, line))
    return "\n".join(lines) + "\n"


def count_unclean(sources: Unit, flags: Flags) -> int:
    if len(sources) == 1:
        result = tidy(sources[0], flags)
        if result.returncode != 0:
            print(result.stdout, result.stderr, flush=True)
        return int(result.returncode != 0)

    with tempfile.NamedTemporaryFile("w", suffix=".cpp") as joined:
        joined.write(joined_text(sources))
        joined.flush()
        result = tidy(Path(joined.name), flags)
    if result.returncode == 0:
        return 0
    cause = next((line for line in result.stdout.splitlines() if " error: " in line), "")
    print(f"splitting {len(sources)} sources from {sources[0]} on: {cause}", flush=True)
    half = len(sources) // 2
    return count_unclean(sources[:half], flags) + count_unclean(sources[half:], flags)


def main(tree: Path, only: list[str]) -> int:
    flags = flags_of_units(tree)
    if only:
        wanted = {Path(name).resolve() for name in only}
        flags = {(source,): flags[unit] for unit in flags for source in wanted.intersection(unit)}
    units = sorted(flags, key=len, reverse=True)
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        unclean = sum(pool.map(lambda unit: count_unclean(unit, flags[unit]), units))
    total = sum(len(unit) for unit in units)
    print(f"clang-tidy: {total - unclean} of {total} files are clean")
    return 1 if unclean or not total else 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]), sys.argv[2:]))
