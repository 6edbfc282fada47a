"""`python -m adversary`, and the command that the wheel installs: the program itself."""
import os
import signal
import sys

from ._program import Error, environment, locate


def main() -> None:
    for ignored in signal.SIGPIPE, signal.SIGXFSZ:  # by Python, and exec would pass that on
        signal.signal(ignored, signal.SIG_DFL)
    try:
        os.execve(locate(), ["adversary", *sys.argv[1:]], environment())
    except (Error, OSError) as fault:
        print(f"adversary: {fault}", file=sys.stderr)
        sys.exit(2)


if __name__ == "__main__":
    main()
