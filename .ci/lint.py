"""Runs clang-tidy on every C++ source of a CMake tree, on all cores.

Nearly all of its time goes into the libraries' headers, so all units of one target are linted as
one text. Where that finds anything, which may be a clash of their private names, its halves are
linted in turn. A finding counts once it shows in a single source.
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

Sources = list[Path]
Flags = tuple[str, ...]


def compiled_files(tree: Path) -> dict[Path, Flags]:
    """A source that is built for several instruction sets is linted for the last of them."""
    flags = {}
    for entry in json.loads((tree / "compile_commands.json").read_text()):
        is_foreign = "/cuda-emulator/" in entry["file"] or "/nanobind/" in entry["file"]
        if not entry["file"].endswith(".cu") and not is_foreign:
            # Clang does not know GCC's flags for scheduling, and has warnings of its own.
            command = re.sub(r" -fsched\S+| -Werror| -o .*", "", entry["command"])
            flags[Path(entry["file"])] = tuple(shlex.split(command)[1:])
    return flags


def groups_of(compiled: dict[Path, Flags]) -> list[tuple[Sources, Flags]]:
    """CMake keeps a target's units in one folder, each a list of the sources that it includes."""
    groups: dict[Path, tuple[Sources, Flags]] = {}
    for file, flags in compiled.items():
        if file.parent.name == "Unity":
            sources, _ = groups.setdefault(file.parent, ([], flags))
            sources += (Path(name) for name in re.findall(r'#include "(.+)"', file.read_text()))
        else:
            groups[file] = ([file], flags)
    # The longest come first, so that no core idles at the end.
    return sorted(groups.values(), key=lambda group: len(group[0]), reverse=True)


def tidy(source: Path, flags: Flags) -> subprocess.CompletedProcess[str]:
    options = ["--quiet", f"--config-file={ROOT / '.clang-tidy'}", str(source)]
    command = ["clang-tidy", *options, "--", *flags, "-Wno-unknown-warning-option"]
    return subprocess.run(command, capture_output=True, text=True, check=False)


def joined_text(sources: Sources) -> str:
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


def count_unclean(sources: Sources, flags: Flags) -> int:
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
    groups = groups_of(compiled_files(tree))
    if only:
        flags_of = {source.resolve(): flags for sources, flags in groups for source in sources}
        groups = [([Path(name)], flags_of[Path(name).resolve()]) for name in only]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        unclean = sum(pool.map(lambda group: count_unclean(*group), groups))
    total = sum(len(sources) for sources, _ in groups)
    print(f"clang-tidy: {total - unclean} of {total} files are clean")
    return 1 if unclean or not total else 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]), sys.argv[2:]))
