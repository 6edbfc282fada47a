"""Runs the program: its progress, its messages and its status, and an interrupt."""
from __future__ import annotations

import contextlib
import os
import re
import select
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Callable, Iterator, NamedTuple, Union

Progress = Union[bool, Callable[[str], object]]

PROGRESS_LINE = re.compile(r"\d+:\d\d:\d\d  ")
LAST_WORDS = re.compile(r"adversary: (?!note: |warning: )|^(?=The time ran out|No input was found)")
POLL_SECONDS = 0.1
ECHO_SECONDS = 1  # within which a second interrupt is the first one again, as for the program


class Error(Exception):
    """Bad input, a fault in an algorithm or a failure: what gives the program's status 2."""


class Reply(NamedTuple):
    status: int
    output: str
    message: str  # why there is no output, if there is none
    interrupted: bool


def locate() -> str:
    """The program that came with this package: installed with it, or built in its checkout."""
    package = Path(__file__).resolve().parent
    named = os.environ.get("ADVERSARY_PROGRAM")
    if named:
        return named
    if (package / "bin/adversary").exists():
        return str(package / "bin/adversary")
    checkout = package.parent.parent
    if (checkout / "CMakeLists.txt").exists() and (checkout / "build/adversary").exists():
        return str(checkout / "build/adversary")
    raise Error(f"the program is missing from {package}; build it, or name it in ADVERSARY_PROGRAM")


def environment() -> dict[str, str]:
    """Scripts run in this interpreter, which has the user's libraries."""
    return {**os.environ, "ADVERSARY_PYTHON": os.environ.get("ADVERSARY_PYTHON") or sys.executable}


class Console:
    """Shows the program's standard error, but holds back the message that ends it."""

    def __init__(self, progress: Progress, silent: bool, tidy: Callable[[str], str]) -> None:
        self.progress, self.silent, self.tidy = progress, silent, tidy
        in_notebook = type(sys.stdout).__module__.startswith("ipykernel")
        self.screen = sys.stdout if in_notebook else sys.stderr  # a notebook paints stderr red
        self.redraws = in_notebook or self.screen.isatty()
        self.width = 0
        self.unended = b""
        self.last_line = ""
        self.held: list[str] = []

    def feed(self, data: bytes) -> None:
        *lines, self.unended = (self.unended + data).split(b"\n")
        for line in lines:
            self.take(self.tidy(line.decode(errors="replace")))

    def take(self, line: str) -> None:
        ending = LAST_WORDS.search(line)
        if PROGRESS_LINE.match(line):
            self.show_progress(line)
        elif ending or self.held:
            self.held.append(line[ending.end():] if ending else line)
        else:
            self.last_line = line
            self.say(line)

    def say(self, line: str) -> None:
        if not self.silent:
            self.erase()
            print(line, file=sys.stderr, flush=True)

    def show_progress(self, line: str) -> None:
        if callable(self.progress):
            self.progress(line)
        elif self.progress and self.redraws:
            self.width = max(self.width, len(line))
            print("\r" + line.ljust(self.width), end="", file=self.screen, flush=True)
        elif self.progress:
            self.say(line)

    def erase(self) -> None:
        if self.width:
            print("\r" + " " * self.width, end="\r", file=self.screen, flush=True)
        self.width = 0


def relay(process: subprocess.Popen[bytes], console: Console) -> None:
    """Until the program ends; something that a script started may keep the pipe open for longer."""
    assert process.stderr
    pipe = select.poll()
    pipe.register(process.stderr, select.POLLIN)
    while True:
        ended = process.poll() is not None
        if pipe.poll(0 if ended else 1000 * POLL_SECONDS):
            data = os.read(process.stderr.fileno(), 1 << 16)
            if not data:
                break
            console.feed(data)
        elif ended:
            break
    process.wait()


def attend(process: subprocess.Popen[bytes], console: Console) -> bool:
    """Whether it was interrupted. The first interrupt asks for the best so far; a second is raised.

    The program shares our process group, so that it is suspended and hung up with us. It may thus
    have had the SIGINT too, and what is passed on is SIGTERM, which it never counts as a second.
    """
    first = None
    while True:
        try:
            if first is not None:
                process.terminate()
            relay(process, console)
            return first is not None
        except KeyboardInterrupt:
            if first is None:
                first = time.monotonic()
            elif time.monotonic() - first > ECHO_SECONDS:
                raise


class Call:
    """One command line, with a folder for the files that it needs."""

    def __init__(self, command: str, folder: Path) -> None:
        self.folder = folder
        self.words = [command]
        self.operands: list[str] = []
        self.environment = environment()
        self.files = 0

    def file(self, name: str, text: str) -> str:
        self.files += 1
        path = self.folder / str(self.files) / name
        path.parent.mkdir()
        path.write_text(text, encoding="utf-8")
        return str(path)

    def tidy(self, text: str) -> str:
        """Leaves those files their names alone, since the folder will be gone."""
        return re.sub(re.escape(str(self.folder)) + r"/\d+/", "", text)

    def run(self, progress: Progress = False, silent: bool = False) -> Reply:
        console = Console(progress, silent, self.tidy)
        program = locate()
        with open(self.folder / "output", "w+b") as output:
            try:
                process = subprocess.Popen([program, *self.words, "--", *self.operands],
                                           stdin=subprocess.DEVNULL, stdout=output,
                                           stderr=subprocess.PIPE, env=self.environment)
            except (OSError, ValueError) as fault:
                raise Error(f"cannot run {program}: {fault}") from None
            with process:
                try:
                    interrupted = attend(process, console)
                finally:
                    process.kill()
                    console.erase()
            output.seek(0)
            text = output.read().decode(errors="replace")
        console.feed(b"\n" if console.unended else b"")
        status, message = process.returncode, "\n".join(console.held)
        if interrupted and -status in (signal.SIGINT, signal.SIGTERM):
            raise KeyboardInterrupt  # it had nothing to report
        if status < 0:
            raise Error(f"the program ended on signal {-status} ({signal.strsignal(-status)})")
        if status not in (0, 1, 3):
            raise Error(message or console.last_line or f"the program ended with status {status}")
        if message:
            console.say(f"adversary: {message}")
        if interrupted:
            console.say("adversary: interrupted; the result is the best so far")
        return Reply(status, text, message, interrupted)


@contextlib.contextmanager
def calling(command: str) -> Iterator[Call]:
    with tempfile.TemporaryDirectory(prefix="adversary-") as folder:
        yield Call(command, Path(folder))
