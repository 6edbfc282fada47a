"""Runs the commands that README.md and docs/ show.

Each page's ```sh blocks run in order, in a scratch folder that looks like a built checkout. A line
that ends in `# exit N` must end with that status. A ```bash block is too slow or too invasive to
run, so only the flags of its `adversary` commands are checked.
"""
import os
import re
import shlex
import shutil
import subprocess
import unittest

from harness import ADVERSARY, ROOT, CommandTest

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    found = re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.M | re.S)
    return "".join(found).replace("\\\n", " ")


class Docs(CommandTest):
    def checkout(self, name):
        folder = self.dir / name
        for part in ["configs", "results", "examples"]:
            shutil.copytree(ROOT / part, folder / part)
        (folder / "build").mkdir()
        (folder / "build/adversary").symlink_to(ADVERSARY)
        return folder

    def test_the_commands_run(self):
        self.assertIn("adversary search", "".join(blocks(page, "sh") for page in PAGES))
        for page in PAGES:
            script = re.sub(r"^(.*?)\s+# exit (\d)\b.*$", r"s=0; { \1; } || s=$?; test $s = \2",
                            blocks(page, "sh"), flags=re.M)
            with self.subTest(page.name):
                folder = self.checkout(page.stem)
                path = f"{folder / 'build'}:{os.environ['PATH']}"
                done = subprocess.run(["bash", "-exc", script], cwd=folder, text=True, input="",
                                      env=os.environ | {"PATH": path}, capture_output=True,
                                      timeout=500)
                self.assertEqual(done.returncode, 0, done.stderr[-2000:])

    def test_the_other_commands_have_known_flags(self):
        for page in PAGES:
            shown = blocks(page, "bash")
            for call in re.findall(r"(?:^|[ /])adversary ([a-z]+ [^|&;<>#\n]*)", shown, re.M):
                with self.subTest(page=page.name, call=call):
                    self.adversary(*shlex.split(call), "--help")

    def test_links_lead_to_files(self):
        for page in PAGES:
            for target in re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text()):
                self.assertTrue((page.parent / target).exists(), f"{page.name}: {target}")


if __name__ == "__main__":
    unittest.main()
