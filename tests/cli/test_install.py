"""`cmake --install`, the Debian package and the wheel, used away from the checkout."""
import importlib.util
import json
import os
import pathlib
import platform
import shutil
import subprocess
import sys
import unittest

from harness import ADVERSARY, ROOT, CommandTest

BUILD = pathlib.Path(ADVERSARY).parent
PACKAGES = "lib/python3/dist-packages"
USER = """
import adversary, pathlib
result = adversary.run(lambda loads, job, problem: 0, [1, 1, 2], 2)
print(result.ratio, pathlib.Path(adversary.__file__).with_name("py.typed").exists())
print(pathlib.Path(adversary._program.locate()).resolve())
"""


class Install(CommandTest):
    def call(self, *args, **environment):
        done = subprocess.run(list(map(str, args)), cwd=self.dir, text=True, capture_output=True,
                              env=os.environ | environment)
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        return done.stdout

    def check(self, prefix):
        for part in ["man/man1/adversary.1*", "bash-completion/completions/adversary",
                     "doc/adversary/docs/tutorial.md", "adversary/schema/*.json",
                     "adversary/formal/Statement.v",
                     "adversary/configs/*.ini", "adversary/examples/*.lua"]:
            self.assertTrue(list((prefix / "share").glob(part)), part)
        program = prefix / "bin/adversary"
        # One evaluation finds nothing, so this ratio can only come from the published sequence.
        found = self.call(program, "search", "--algo", "list", "-m", 40, "--evals", 1, "--json")
        self.assertEqual(json.loads(found)["ratio"], "79/40")

    def check_python(self, python, prefix, **environment):
        (self.dir / "user.py").write_text(USER)
        answer, program = self.call(python, "user.py", **environment).splitlines()
        self.assertEqual(answer, "3/2 True")
        self.assertIn(prefix.resolve(), pathlib.Path(program).parents)

    def test_cmake_install(self):
        prefix = self.dir / "a prefix"
        said = self.call("cmake", "--install", BUILD, "--prefix", prefix)
        self.check(prefix)
        self.assertIn(f"add {prefix / PACKAGES} to PYTHONPATH", said)
        self.check_python(sys.executable, prefix, PYTHONPATH=str(prefix / PACKAGES))

    def test_cmake_install_where_python_looks(self):
        home = {"HOME": str(self.dir)}
        self.call("cmake", "--install", BUILD, "--prefix", self.dir / ".local", **home)
        self.check_python("/usr/bin/python3", self.dir / ".local", **home)

    @unittest.skipUnless(importlib.util.find_spec("pip"), "there is no python3-pip")
    def test_wheel(self):
        wheel = self.call(sys.executable, ROOT / "scripts/make_wheel.py", ADVERSARY, "dist").strip()
        self.assertRegex(wheel, rf"adversary-[\d.]+-py3-none-linux_{platform.machine()}\.whl$")
        venv = self.dir / "venv"
        self.call(sys.executable, "-m", "venv", "--without-pip", venv)
        self.call(sys.executable, "-m", "pip", "--python", venv / "bin/python", "install",
                  "--no-index", "--disable-pip-version-check", wheel)
        self.check_python(venv / "bin/python", venv)
        self.assertEqual(self.call(venv / "bin/adversary", "--version"),
                         self.call(ADVERSARY, "--version"))

    @unittest.skipUnless(shutil.which("dpkg-shlibdeps"), "this is not Debian with dpkg-dev")
    def test_debian_package(self):
        self.call("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", self.dir)
        (package,) = self.dir.glob("adversary_*.deb")
        self.assertRegex(self.call("dpkg-deb", "--field", package, "Depends"), "libglpk.*libgmp")
        self.call("dpkg-deb", "--extract", package, "root")
        prefix = self.dir / "root/usr"
        self.check(prefix)
        self.check_python(sys.executable, prefix, PYTHONPATH=str(prefix / PACKAGES))


if __name__ == "__main__":
    unittest.main()
