"""Job lists as people save them give the jobs of a clean file, or a message with the cause."""
import codecs
import json
import unittest

from harness import ROOT, CommandTest

JOBS = ["3", "3/2", "4"]
TABLE = "name,size\nmill,3\nsäge,1.5\nlathe,4\n"

SAME_JOBS = {
    "one a line": "3\n1.5\n4\n",
    "no last line end": "3\n1.5\n4",
    "spaces": "  3 1.5\t4  \n",
    "commas": "3,1.5,4\n",
    "commas and spaces": "3, 1.5,\n4,\n",
    "fractions and exponents": "6/2\n15e-1\n+4.00\n",
    "comments": "# sizes, in hours\n3 # one, two\n\n// more\n1.5\n% last\n4\n",
    "JSON": "[3, 1.5, \"4\"]",
    "JSON under a comment": "# sizes\n[3, 1.5, 4]",
    "JSON under a key": '{"note": "say \\"7\\"", "jobs": [3, 1.5, 4]}',
    "JSON under another key": '{"names": ["a", "b", "c"], "version": 2, "p": [3, 1.5, 4]}',
    "JSON with a number for a name": '[{"name": "101", "size": 3}, 1.5, 4]',
    "a JSON map under a key": '{"version": 2, "times": {"a": 3, "b": 1.5, "c": 4}}',
    "a JSON map of objects": '{"a": {"s": 3}, "b": {"s": 1.5, "on": "2nd"}, "c": {"s": 4}}',
    "a log under a title": "Timings\nname:seconds\nA#b: 3 s\n# slow\nc::d:1500ms\ne, f:4\n",
    "a table of places in files": "spec,size\na.rb:1,3\na.rb:7,1.5\nb.rb:12,4\n",
    "a table with times of day": "a,3,12:30\nb,1.5,12:45\nc,4,host:22\n",
    "a heading with a colon": "Run:2\n3 1.5 4\n",
    "a lone header": "size\n3\n1.5\n4\n",
    "a title above a list": "Jobs of March 2024\n3 1.5 4\n",
    "a table": TABLE,
    "row numbers": ",size\n0,3\n1,1.5\n2,4\n",
    "a table with no header": "mill,3\nsaw,1.5\nlathe,4\n",
    "a title": "Jobs, as exported\n\n" + TABLE,
    "a padded title": "Jobs,\n,\n" + TABLE + ",\n\n",
    "quoted cells": '"name","size"\n"a, ""b""","3"\n"two\nlines","1.5"\n"c","4"\n',
    "quoted decimal commas": 'name,size\na,3\nb,"1,5"\nc,4\n',
    "tabs": "name\tsize\nthe mill\t3\nsaw\t1,5\nlathe\t4\n",
    "aligned columns": "name   size\nmill      3\nsaw     1.5\nlathe     4\n",
    "semicolons": "3;1,5;4\n",
    "an announced separator": "sep=;\nname;size\na;3\nb;1,5\nc;4\n",
    "a job called #2": "name,size\na,3\njob #2,1.5\nc,4\n",
    "joined files": "name,size\na,3\nname,size\nb,1.5\nc,4\n",
    "a Markdown table": "| name | size |\n|---|--:|\n| a | 3 |\n| b | 1.5 |\n| c | 4 |\n",
    "a Markdown fence": "```csv\n" + TABLE + "```\n",
    "CRLF": TABLE.replace("\n", "\r\n"),
    "CR": TABLE.replace("\n", "\r"),
    "a byte-order mark": "3\n1.5\n4\n".encode("utf-8-sig"),
    "UTF-16": TABLE.encode("utf-16"),
    "UTF-16, big-endian": codecs.BOM_UTF16_BE + TABLE.encode("utf-16-be"),
    "UTF-16 with no mark": TABLE.encode("utf-16-le"),
    "UTF-32": TABLE.encode("utf-32"),
    "Windows-1252": TABLE.encode("cp1252"),
    "code page 850": TABLE.replace("ä", "ü").encode("cp850"),
}

REFUSED = {
    "1,5\n": r"jobs:1: '1,5' is ambiguous.*decimal comma",
    "size\n3\n1,5\n4\n": r"jobs:3: '1,5' is ambiguous",
    "1,5 2,5\n": "ambiguous",
    "1,000,000\n": "thousands",
    "7\n12 000\n": "jobs:2.*thousands",
    'name,size\na,"1,234"\n': "jobs:2.*ambiguous",
    "name,size\na,1,5\n": "jobs:2.*3 cells.*decimal",
    "id,size\n1,3\n2,4\n": "'id', 'size'.*--column",
    "name,size\na,3\nb,\nc,4\n": "jobs:3.*empty",
    "name,size\na,n/a\nb,3\nc,4\n": "jobs:2.*'n/a'",
    "name,size\na,3\nb,4\nTotal,7\n": "jobs:4.*total",
    'name,size\n"a,3\n': "jobs:2.*quote",
    "3\nx\n4\n": "jobs:2: 'x' is not a number",
    "3O\n4\n": "jobs:1: '3O'",
    "nan\n4\n": "jobs:1: 'nan'",
    "size\n#DIV/0!\n4\n": "jobs:2: '#DIV",
    "size\nabout 3\n4\n": "jobs:2: 'about'",
    "size\n３\n4\n": "jobs:2: '３'",
    "jobs = [1,2,3]\n": "jobs:1: 'jobs'",
    "job id  size\n1 3\n2 4\n": "--column",
    "name,size\nunit,s\na,3\n": "jobs:2: 's'.*second header row",
    "3\u00a0500\n": "jobs:1: .*no-break space",
    "a:3\nb:x\nc:4\n": "jobs:2: expected a name, a colon",
    "a:3\nb:1,5\n": "jobs:2: .*decimal comma",
    "a:3\nb: 1:30\n": "jobs:2: .*minutes",
    "a:3\nb:4\nTotal: 7\n": "jobs:3: .*total",
    '{"a": 3, "b": 4, "total": 7}': "total",
    '{"a": 3, "b": null}': 'job "b"',
    '{"a": [1], "b": [2]}': '"a", "b".*--column',
    '[{"id": 1, "size": 3}]': '"id", "size".*--column',
    '[{"id": 1, "size": "3 s"}]': "'3 s' is not a number",
    '{"format": "adversary/1", "kind": "sweep", "rows": [{"ratio": "2"}]}': "not a list of jobs",
    "; Version: 2.2\n" + "1 " * 18 + "\n" + "1 " * 17: "jobs:3: .*17 fields",
    "3,,4\n": "missing",
    "3\n-1\n": "jobs:2.*negative",
    "1/0\n": "zero",
    "1e999999999\n": "limit",
    "9" * 30000: "limit",
    "": "no jobs",
    "# nothing\n": "no jobs",
    "[1, 2": "jobs:1: bad JSON",
    "[1, null]": "job 2",
    "[" * 100000: "depth",
    "p p_cmax 3 2\n1 2 0\n": "announces 3 jobs but lists 2",
    "1\n\0\0\0\0\n2" + " 3" * 20: "not text",
    "PK\3\4": "CSV",
}


# Each is read as a plain list, and holds the jobs 3 3 2 2 2 under the flag that its note names.
LOOKALIKES = {
    "5\n10\n3\n3\n2\n2\n2\n": "--input-format bpplib",
    "2\n10\n3\t2\n2\t3\n": "--input-format bpplib",
    "5 2\n3 3 2 2 2\n": "--input-format instance",
    "2 5\n3 3 2 2 2\n": "--input-format instance",
    "2\n5\n3\n3\n2\n2\n2\n": "--input-format instance",
    "5\n2\n3\n3\n2\n2\n2\n": "--input-format instance",
    "5\n3 3 2 2 2\n": "--input-format instance",
    "1 3\n2 3\n3 2\n4 2\n5 2\n": "--column 2",
    "101 3 7\n102 3 7\n103 2 7\n104 2 7\n105 2 7\n": "--column 2",
    "".join(f"{job} 0 0 {size}{' 1' * 14}\n" for job, size in enumerate([3, 3, 2, 2, 2], 1)):
        "--input-format swf",
}


class JobLists(CommandTest):
    def save(self, content):
        (self.dir / "jobs").write_bytes(content if isinstance(content, bytes) else content.encode())

    def read(self, content, *flags):
        self.save(content)
        return self.result("opt", "jobs", *flags)

    def test_every_form_gives_the_same_jobs(self):
        for name, content in SAME_JOBS.items():
            with self.subTest(name):
                self.assertEqual(self.read(content, "-m", 2)["jobs"], JOBS)

    def test_the_samples_give_the_same_jobs(self):
        for path in (ROOT / "tests/samples/joblists").iterdir():
            with self.subTest(path.name):
                flags = ["--column", "size"] if "realtime" in path.name else []
                self.assertEqual(self.result("opt", path, "-m", 2, *flags)["jobs"], JOBS)

    def test_doubt_and_damage_are_refused_with_the_cause(self):
        for content, cause in REFUSED.items():
            with self.subTest(content[:40]):
                self.save(content)
                self.refused("opt", "jobs", "-m", 2, saying=cause)

    def test_thousands_are_read_where_the_column_settles_them(self):
        for content in ["a;1.234,5\nb;2.000\n", 'a,"1,234.5"\nb,"2,000"\n']:
            self.assertEqual(self.read(content, "-m", 2)["jobs"], ["2469/2", "2000"])

    def test_json_numbers_stay_exact(self):
        self.assertEqual(self.read("[0.1, 36893488147419103233]", "-m", 2)["jobs"],
                         ["1/10", "36893488147419103233"])

    def test_a_column_is_chosen_by_name_or_number(self):
        table = "id,Größe\n1,3\n2,1.5\n3,4\n".encode("cp1252")
        for column in ["größe", 2]:
            self.assertEqual(self.read(table, "-m", 2, "--column", column)["jobs"], JOBS)
        self.refused("opt", "jobs", "-m", 2, "--column", "Gröse", saying="Did you mean 'Größe'")

    def test_naming_a_lone_column_settles_its_decimal_commas(self):
        self.assertEqual(self.read("size\n3\n1,5\n4\n", "-m", 2, "--column", "size")["jobs"], JOBS)

    def test_a_title_does_not_turn_a_list_into_a_table(self):
        self.assertEqual(self.read("Job sizes\n1,2,3\n4,5,6\n", "-m", 2)["jobs"], list("123456"))

    def test_a_title_is_not_passed_over_in_silence(self):
        self.save("three\n4\n5\n")
        self.assertIn("jobs:1: this line is read as a heading",
                      self.adversary("opt", "jobs", "-m", 2).stderr)

    def test_release_times(self):
        for content in ["release,size\n0,3\n2,1.5\n1,4\n", "3 0\n1.5 2\n4 1\n",
                        "[[3, 0], [1.5, 2], [4, 1]]",
                        '{"jobs": [3, 1.5, 4], "release": [0, 2, 1]}']:
            result = self.read(content, "-m", 2, "--arrival", "realtime")
            self.assertEqual((result["jobs"], result["release"]), (JOBS, ["0", "2", "1"]))

    def test_two_counts_make_an_instance_only_where_they_cannot_be_jobs(self):
        instance = self.read("2\r\n3\r\n 5 6 7\r\n")
        self.assertEqual((instance["problem"]["machines"], instance["jobs"]), (2, ["5", "6", "7"]))
        self.assertEqual(self.read("2\n3\n5\n6\n7\n")["jobs"], ["5", "6", "7"])
        self.assertEqual(self.read("1\n1\n2\n", "-m", 2)["jobs"], ["1", "1", "2"])
        self.save("2\n4\n5 6 7\n")
        self.refused("opt", "jobs", saying="announces 4 jobs but lists 3")

    def test_a_list_that_looks_like_more_gets_a_note_with_the_flag(self):
        for content, flag in LOOKALIKES.items():
            with self.subTest(content):
                self.save(content)
                plain = self.adversary("opt", "jobs", "-m", 2, "--json", "-q")
                self.assertEqual(json.loads(plain.stdout)["jobs"], content.split())
                self.assertRegex(plain.stderr, f"^adversary: note: jobs:1: .*{flag}\n$")
                self.assertEqual(self.read(content, "-m", 2, *flag.split())["jobs"], list("33222"))
                listed = self.adversary("opt", "jobs", "-m", 2, "--input-format", "list")
                self.assertEqual(listed.stderr, "")
        for content in "1 2 3\n4 5 6\n", "1\n1\n2\n", "3 1 1 2", "5 3\n2 7\n9 1\n":
            self.assertEqual(self.adversary("opt", "-", "-m", 2, stdin=content).stderr, "")
        self.assertIn("looks like ids",
                      self.adversary("opt", "-", "-m", 2, stdin="id,time\n7,3s\n9,4s\n").stderr)

    def test_a_named_format_is_held_to(self):
        instance = self.read("5 2\n3 3 2 2 2\n", "--input-format", "instance")
        self.assertEqual(instance["problem"]["machines"], 2)
        self.assertEqual(self.read("1:30\n2:4,5\n", "-m", 2, "--input-format", "log")["jobs"],
                         ["30", "9/2"])
        for content, flags, cause in [
                ("4\n10\n3\n3\n", "bpplib", "announces 4 jobs but lists 2"),
                ("1\n10\n3 99999999\n", "bpplib", "jobs:3: .*at most"),
                ("1\n10\n3 1.5\n", "bpplib", "jobs:3: .*whole"),
                ("a b c", "instance", "jobs:1: expected the counts"),
                ("1 2 3", "swf", "3 fields"), ("1 2 3", "json", "bad JSON"),
                ("1,3\n2,4\n", "table", "--column"), ("1 2", "list --column 1", "no columns")]:
            self.save(content)
            self.refused("opt", "jobs", "-m", 2, "--input-format", *flags.split(), saying=cause)

    def test_a_trace_gives_its_machines_and_times_and_says_what_it_leaves_out(self):
        trace = ROOT / "tests/samples/joblists/trace.swf"
        done = self.adversary("run", trace, "--algo", "lpt", "--json")
        result = json.loads(done.stdout)
        self.assertEqual((result["problem"]["machines"], result["jobs"], result["release"]),
                         (3, JOBS, ["0", "2", "3"]))
        self.assertRegex(done.stderr, "unknown: 1\n.*interrupted jobs: 2\n.*one machine: 1\n$")
        self.assertEqual(self.result("opt", trace, "--column", 9)["jobs"], ["9"] * 4)

    def test_the_release_column_can_be_named(self):
        for content, column in [("at,size\n0,3\n2,1.5\n1,4\n", "at"), ("0 3\n2 1.5\n1 4\n", 1),
                                ("[[0, 3], [2, 1.5], [1, 4]]", 1),
                                ('{"at": [0, 2, 1], "p": [3, 1.5, 4]}', "at"),
                                ('[{"at":0,"p":3}, {"at":2,"p":1.5}, {"at":1,"p":4}]', "at")]:
            result = self.read(content, "-m", 2, "--release-column", column)
            self.assertEqual((result["jobs"], result["release"]), (JOBS, ["0", "2", "1"]))
            self.refused("opt", "jobs", "-m", 2, "--release-column", "when",
                         saying="when|1 or 2|several keys")
        self.refused("opt", "jobs", "--release-column", 1, "--arrival", "list", saying="real time")

    def test_run_and_search_take_the_same_flags(self):
        self.save("3 2\n1 1 2\n")
        flags = ["--algo", "list", "-m", 2, "--input-format", "instance"]
        self.assertEqual(self.result("run", "jobs", *flags)["jobs"], list("112"))
        self.refused("search", *flags, saying="--start")
        self.refused("search", "--start", "jobs", *flags[:-1], "swf", saying="2 fields")
        self.save("at,p\n0,2\n0,2\n1,3\n")
        found = self.result("search", "--start", "jobs", "--release-column", "at", *flags[:4],
                            "--evals", 1, "--threads", 1)
        self.assertEqual(found["problem"]["arrival"], "realtime")

    def test_headings_get_one_note(self):
        done = self.adversary("opt", "-", "-m", 2, stdin="Plant\nMarch\nHours\n3\n4\n")
        self.assertRegex(done.stderr, "^adversary: note: standard input:1: .* line 3, .*\n$")

    def test_standard_input(self):
        self.assertEqual(self.result("opt", "-", "-m", 2, stdin="3 1.5 4")["jobs"], JOBS)

    def test_a_huge_file_is_refused_unread(self):
        with open(self.dir / "jobs", "wb") as sparse:
            sparse.truncate(2**31)
        self.refused("opt", "jobs", "-m", 2, saying="larger than the limit")


if __name__ == "__main__":
    unittest.main()
