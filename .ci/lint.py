"""Runs clang-tidy on every C++ source of a CMake tree, on all cores.

Nearly all of its time goes into the libraries' headers, so a folder's sources are linted as one
text. Where that finds anything, which may be a clash of their private names, its halves are linted
in turn. A finding counts once it shows in a single source.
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

MOST_SOURCES_AT_ONCE = 8
ROOT = Path(__file__).resolve().parent.parent


def flags_of_sources(tree: Path) -> dict[Path, tuple[str, ...]]:
    """A source that is built for several instruction sets is linted for the last of them."""
    flags = {}
    for entry in json.loads((tree / "compile_commands.json").read_text()):
        if entry["file"].endswith(".cpp") and "/cuda-emulator/" not in entry["file"]:
            # Clang does not know GCC's flags for scheduling.
            command = re.sub(r" -fsched\S+| -o .*", "", entry["command"])
            flags[Path(entry["file"])] = tuple(shlex.split(command)[1:])
    return flags


def groups_of(flags: dict[Path, tuple[str, ...]]) -> list[list[Path]]:
    alike: dict[tuple[Path, tuple[str, ...]], list[Path]] = {}
    for source in sorted(flags):
        alike.setdefault((source.parent, flags[source]), []).append(source)
    groups = [
        sources[first : first + MOST_SOURCES_AT_ONCE]
        for sources in alike.values()
        for first in range(0, len(sources), MOST_SOURCES_AT_ONCE)
    ]
    return sorted(groups, key=len, reverse=True)


def tidy(source: Path, folder: Path, flags: tuple[str, ...]) -> subprocess.CompletedProcess[str]:
    options = ["--quiet", f"--config-file={ROOT / '.clang-tidy'}", str(source)]
    extra_flags = ["-Wno-unknown-warning-option", "-iquote", str(folder)]
    command = ["clang-tidy", *options, "--", *flags, *extra_flags]
    return subprocess.run(command, capture_output=True, text=True, check=False)


def joined_text(sources: list[Path]) -> str:
    """A using-declaration that is repeated would count as unused."""
    lines = []
    declared = set()
    for source in sources:
        for line in source.read_text().splitlines():
            is_using = re.fullmatch(r"using ::[\w:]+;", line) is not None
            if not (is_using and line in declared):
                lines.append(line)
            declared.add(line)
    return "\n".join(lines) + "\n"


def count_unclean(sources: list[Path], flags: tuple[str, ...]) -> int:
    folder = sources[0].parent
    if len(sources) == 1:
        result = tidy(sources[0], folder, flags)
        if result.returncode != 0:
            print(result.stdout, result.stderr, flush=True)
        return int(result.returncode != 0)
    with tempfile.NamedTemporaryFile("w", suffix=".cpp") as joined:
        joined.write(joined_text(sources))
        joined.flush()
        result = tidy(Path(joined.name), folder, flags)
    if result.returncode == 0:
        return 0
    cause = next((line for line in result.stdout.splitlines() if " error: " in line), "")
    print(f"splitting {len(sources)} sources from {sources[0]} on: {cause}", flush=True)
    half = len(sources) // 2
    return count_unclean(sources[:half], flags) + count_unclean(sources[half:], flags)


def main(tree: Path, only: list[str]) -> int:
    flags = flags_of_sources(tree)
    if only:
        flags = {source: flags[source] for source in (Path(name).resolve() for name in only)}
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        unclean = sum(
            pool.map(lambda group: count_unclean(group, flags[group[0]]), groups_of(flags))
        )
    print(f"clang-tidy: {len(flags) - unclean} of {len(flags)} files are clean")
    return 1 if unclean else 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]), sys.argv[2:]))
