"""The `rarefy` command: the same program as the C++ one, inside the extension."""

import os
import signal
import sys

from ._load import core


def main() -> int:
    """Run the command line, and return the exit status."""
    # Python's own handlers would wait for the command to return.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    return core.main([b"rarefy", *map(os.fsencode, sys.argv[1:])])


if __name__ == "__main__":
    sys.exit(main())
