"""The command `mchmc`, which is the program that the package carries."""

import os
import signal
import sys
from pathlib import Path


def main() -> None:
    # Python ignores these, and the program would inherit that.
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    signal.signal(signal.SIGXFSZ, signal.SIG_DFL)
    program = str(Path(__file__).parent / "bin" / "mchmc")
    os.execv(program, [program, *sys.argv[1:]])


if __name__ == "__main__":
    main()
