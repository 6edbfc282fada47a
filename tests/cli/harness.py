"""Runs the built command in a scratch folder."""
import importlib
import json
import os
import pathlib
import subprocess
import sys
import tempfile
import unittest

ROOT = pathlib.Path(__file__).resolve().parents[2]
ADVERSARY = os.path.abspath(os.environ.get("ADVERSARY", ROOT / "build" / "adversary"))


def import_package():
    """The checkout's Python package on the program under test, here and in child processes."""
    os.environ.update(ADVERSARY_PROGRAM=ADVERSARY, PYTHONPATH=str(ROOT / "python"))
    sys.path.insert(0, str(ROOT / "python"))
    return importlib.import_module("adversary")


class CommandTest(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.dir = pathlib.Path(scratch.name)

    def adversary(self, *args, status=0, stdin=""):
        done = subprocess.run([ADVERSARY, *map(str, args)], input=stdin, cwd=self.dir, text=True,
                              capture_output=True, timeout=300)
        self.assertEqual(done.returncode, status, f"{args}\n{done.stdout}\n{done.stderr}")
        return done

    def result(self, *args, **options):
        return json.loads(self.adversary(*args, "--json", **options).stdout)

    def refused(self, *args, saying, **options):
        self.assertRegex(self.adversary(*args, status=2, **options).stderr, saying)
