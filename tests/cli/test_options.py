"""Flags, configs, help and output files."""
import re
import shlex
import subprocess
import unittest

from harness import ROOT, CommandTest

SEARCH = ["search", "--algo", "list", "-m", 2, "--target", "3/2", "--threads", 1]
RUN = ["run", "-", "--algo", "list"]


class Flags(CommandTest):
    def test_every_spelling_of_a_flag(self):
        for flag in [["-m", "3"], ["-m3"], ["-m=3"], ["--machines", "6/2"], ["--machines=3e0"],
                     ["-m", "2", "-m", "3"]]:
            self.assertEqual(self.result(*RUN, *flag, stdin="1 2")["problem"]["machines"], 3)

    def test_mistakes_are_named(self):
        self.refused("serach", saying="Did you mean 'search'")
        self.refused("search", "--machnes", 3, saying="Did you mean '--machines'")
        self.refused("show", "x", "--grid", 3, saying="'show' does not take --grid")
        self.refused("search", "--algo", "--json", saying="--algo needs a value")
        self.refused("show", saying="argument is missing")
        self.refused("show", "a", "b", saying="unexpected argument 'b'")
        self.refused(saying="Usage")

    def test_bad_values_are_refused(self):
        for flag, value, cause in [
                ("--method", "aneal", "Did you mean 'anneal'"), ("--machines", "0", "above 0"),
                ("--machines", "2.5", "whole"), ("--machines", "1e7", "1000000"),
                ("--machines", "9..4", "from 9"), ("--machines", "1..2000000000", "at most"),
                ("--time", "10x", "30s"), ("--time", "-1", "30s"), ("--time", "nan", "30s"),
                ("--memory", "4", "4G"), ("--threads", "0", "from 1"), ("--seed", "-1", "from 0"),
                ("--target", "0.5", "below 1"), ("--target", "1e999999999", "limit"),
                ("--speeds", "1,0", "above 0"), ("--known-opt", "x", "not a number")]:
            with self.subTest(flag=flag, value=value):
                self.refused(*SEARCH, flag, value, saying=f"{flag}: .*{cause}")


class Configs(CommandTest):
    SAMPLE = ROOT / "tests/samples/configs/search.ini"

    def test_the_sample_reads_however_it_is_saved(self):
        text = self.SAMPLE.read_text()
        for content in [text.encode(), text.replace("\n", "\r\n").encode("utf-16"),
                        text.encode("utf-8-sig"), ("; Größe\n" + text).encode("cp1252")]:
            (self.dir / "c.ini").write_bytes(content)
            self.assertEqual(self.result("search", "c.ini")["ratio"], "5/3")

    def test_what_is_typed_is_read_whole(self):
        start = "algo = list\nm = 2\ntarget = 3/2\nthreads = 1\n"
        for text, key, value in [
                ('output = "run #1.json" ; it\'s "new"', "output", "run #1.json"),
                ("output='a ;b.json'", "output", "a ;b.json"),
                ("output = \u201crun #2.json\u201d", "output", "run #2.json"),
                ("output = bob's.json # it's new", "output", "bob's.json"),
                ("output = a\u00a0b.json", "output", "a\u00a0b.json"),
                ("[search] seed = 7", "seed", "7"),
                ("[search] from-scratch ; a = b", "from-scratch", "true"),
                ("\u00a0seed\u00a0=\u202f7\u00a0# seven\n\u00a0", "seed", "7")]:
            for config in start + text, f"```ini\n{start}{text}\n```\n":
                with self.subTest(config):
                    (self.dir / "c.ini").write_text(config, "utf-8")
                    self.assertEqual(self.result("search", "c.ini")["made"]["options"][key], value)

    def test_flags_override(self):
        result = self.result("search", "-m", 2, self.SAMPLE, "--target", "3/2")
        self.assertEqual((result["problem"]["machines"], result["ratio"]), (2, "3/2"))

    def test_mistakes_name_their_line(self):
        for text, cause in [("algo = list\nmax_jobs = 3\n", "c.ini:2: .*Did you mean 'max-jobs'"),
                            ("\n\ntime = soon\n", "c.ini:3: time: 'soon'"),
                            ("seed = 1\nseed = 2\n", "c.ini:2: .*twice"),
                            ("[search\n", "c.ini:1: expected"),
                            ("[search] seed = 1\n[search\n", "c.ini:2: expected"),
                            ("[search] seed = 1\nseed = 2\n", "c.ini:2: .*twice"),
                            ('output = "run #1\n', "c.ini:1: .*never closes"),
                            ("time = 1\u00a0m\n", "c.ini:1: time: .*no-break space"),
                            ("[game]\ngrid = 3\n", "adversary game"),
                            ("machines\n", "c.ini:1: .*needs a value"),
                            ("seed = " + "0" * 500 + "x\n", "c.ini:1: seed: .*not a number")]:
            with self.subTest(text[:30]):
                (self.dir / "c.ini").write_text(text)
                self.refused("search", "c.ini", saying=cause)


class Help(CommandTest):
    def commands(self):
        listing = self.adversary("--help").stdout.split("Commands:")[1].split("Examples:")[0]
        names = re.findall(r"^  (\w+)", listing, re.M)
        self.assertIn("search", names)
        return names

    def test_each_command_has_examples_with_its_own_flags(self):
        for name in self.commands():
            examples = self.adversary(name, "--help").stdout.split("Examples:\n")[1]
            calls = re.findall(rf"adversary ({name}\b[^|>\n]*)", examples)
            self.assertTrue(calls, name)
            for call in calls:
                self.adversary(*shlex.split(call), "--help")

    def test_the_reference_names_every_flag(self):
        reference = (ROOT / "docs/reference.md").read_text()
        for name in self.commands():
            for flag in re.findall(r"^  (?:-\w, )?(--[\w-]+)", self.adversary("help", name).stdout,
                                   re.M):
                self.assertRegex(reference, rf"`{flag}[ `]")

    def test_the_man_page_renders_cleanly(self):
        page = subprocess.run(["groff", "-man", "-ww", "-Tascii", "-P-cbou"], capture_output=True,
                              input=self.adversary("help", "man").stdout, text=True, check=True)
        self.assertEqual(page.stderr, "")
        for name in self.commands():
            self.assertIn(f"adversary {name}", page.stdout)

    def test_completion(self):
        script = self.adversary("help", "completion").stdout
        for typed, offered in [("sea", "search"), ("search --from", "--from-scratch"),
                               ("search --method ex", "exhaustive"), ("run --algo fil", "fill"),
                               ("search --objective = c", "cover"), ("show --gr", "")]:
            call = (f"COMP_WORDS=(adversary {typed}); COMP_CWORD={len(typed.split())}; "
                    '_adversary; echo "${COMPREPLY[*]}"')
            self.assertEqual(subprocess.check_output(["bash", "-c", script + call], text=True),
                             offered + "\n")


if __name__ == "__main__":
    unittest.main()
