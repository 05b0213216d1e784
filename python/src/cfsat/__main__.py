"""The command, for those who installed the wheel: cfsat, or python -m cfsat."""

import os
import signal
import subprocess
import sys

from ._process import BINARY


def main() -> None:
    if os.name != "nt":
        os.execv(BINARY, ["cfsat", *sys.argv[1:]])
    # Windows has no exec, and sends Ctrl-C to the binary as well.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    sys.exit(subprocess.call([BINARY, *sys.argv[1:]]))


if __name__ == "__main__":
    main()
