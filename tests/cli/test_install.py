"""`cmake --install` and the Debian package, used away from the checkout."""
import json
import pathlib
import shutil
import subprocess
import unittest

from harness import ADVERSARY, CommandTest

BUILD = pathlib.Path(ADVERSARY).parent


class Install(CommandTest):
    def call(self, *args):
        done = subprocess.run(list(map(str, args)), cwd=self.dir, text=True, capture_output=True)
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        return done.stdout

    def check(self, prefix):
        for part in ["man/man1/adversary.1*", "bash-completion/completions/adversary",
                     "doc/adversary/docs/tutorial.md", "adversary/schema/*.json",
                     "adversary/configs/*.ini", "adversary/examples/*.lua"]:
            self.assertTrue(list((prefix / "share").glob(part)), part)
        program = prefix / "bin/adversary"
        # One evaluation finds nothing, so this ratio can only come from the published sequence.
        found = self.call(program, "search", "--algo", "list", "-m", 40, "--evals", 1, "--json")
        self.assertEqual(json.loads(found)["ratio"], "79/40")

    def test_cmake_install(self):
        self.call("cmake", "--install", BUILD, "--prefix", self.dir / "prefix")
        self.check(self.dir / "prefix")

    @unittest.skipUnless(shutil.which("dpkg-shlibdeps"), "this is not Debian with dpkg-dev")
    def test_debian_package(self):
        self.call("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", self.dir)
        (package,) = self.dir.glob("adversary_*.deb")
        self.assertRegex(self.call("dpkg-deb", "--field", package, "Depends"), "libglpk.*libgmp")
        self.call("dpkg-deb", "--extract", package, "root")
        self.check(self.dir / "root/usr")


if __name__ == "__main__":
    unittest.main()
