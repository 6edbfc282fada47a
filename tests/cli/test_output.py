"""Where output goes: files, links, pipes and descriptors, plain or packed, under any name."""
import csv
import gzip
import json
import lzma
import os
import resource
import shutil
import signal
import struct
import subprocess
import time
import unittest

from harness import ADVERSARY, ROOT, CommandTest

SEQUENCE = ROOT / "tests/samples/adversary-1/sequence.json"
RUN = "run jobs --algo list -m 2"
SEARCH = "search --algo kpt:alpha=1.8 -m 5 --from-scratch --evals 300 --threads 1"
SWEEP = "search --algo list -m 2..3 --evals 200 --threads 1"
GAME = "game -m 2 --known-opt any --grid 2..6 --threads 1"
GAMES = "game -m 2..3 --grid 3 --threads 1"
NO_BOUND = "game -m 2 --grid 3 --target 2 --threads 1"
KINDS = {RUN: "sequence", SEARCH: "sequence", SWEEP: "sweep", GAME: "strategy", GAMES: "games",
         "opt jobs -m 2": "optimum", f"shrink '{SEQUENCE}' --evals 50": "sequence",
         "reproduce graham": "sequence", "reproduce cover-m2 --strategy": "strategy",
         "reproduce graham -m 2..3": "reproductions", "ceiling -m 4": "ceiling"}


class OutputTest(CommandTest):
    def setUp(self):
        super().setUp()
        (self.dir / "jobs").write_text("1 1 2")

    def shell(self, line, status=0, **options):
        """In the line, `adversary` is the program."""
        done = subprocess.run(["bash", "-c", f'adversary() {{ "$0" "$@"; }}; {line}', ADVERSARY],
                              cwd=self.dir, capture_output=True, text=True, errors="replace",
                              timeout=100, **options)
        self.assertEqual(done.returncode, status, (line, done.stderr))
        return done

    def text(self, name):
        return (self.dir / name).read_text()

    def load(self, name):
        return json.loads(self.text(name))

    def assert_log(self, text):
        self.assertTrue(text and all("ratio" in json.loads(line) for line in text.splitlines()))


class Descriptors(OutputTest):
    def test_every_command_prints_one_document(self):
        for command, kind in KINDS.items():
            for flags in ("-o -", "-o /dev/stdout --json"):
                output = self.shell(f"adversary {command} {flags}").stdout
                self.assertEqual(json.loads(output)["kind"], kind, command)
        self.assertEqual(os.listdir(self.dir), ["jobs"])

    def test_a_descriptor_that_appends_keeps_what_it_held(self):
        (self.dir / "link").symlink_to("/dev/fd/1")
        for where in ("- >>out", "/dev/stdout >>out", "/dev/fd/1 >>out", "/dev/stderr 2>>out",
                      "/proc/self/fd/7 7>>out", "/dev/./fd//7 7>>out", "link >>out", "out >>out",
                      "/dev/stdout >>out 2>&1", "/proc/$$/fd/8"):
            for flag, check in (("-o", json.loads), ("--log", self.assert_log)):
                if flag == "--log" and "2>&1" in where:
                    continue
                (self.dir / "out").write_text("earlier")
                self.shell(f"exec 8>>out; adversary {SEARCH} {flag} {where} && true")
                self.assertTrue(self.text("out").startswith("earlier"), where)
                check(self.text("out").removeprefix("earlier"))

    def test_a_descriptor_keeps_its_position(self):
        self.shell(f"{{ echo [; adversary {GAME} -o /dev/stdout; echo ]; }} >out")
        self.assertEqual([result["ratio"] for result in self.load("out")], ["4/3"])

    def test_the_summary_makes_way_for_a_table_or_a_log(self):
        for command in (SWEEP, GAMES):
            done = self.shell(f"adversary {command} --csv -")
            self.assertEqual([row["machines"] for row in csv.DictReader(done.stdout.split())],
                             ["2", "3"])
            self.assertRegex(done.stderr, "machines +")
            self.assert_log(self.shell(f"adversary {command} --log -").stdout)

    def test_a_sweep_to_a_stream_holds_every_result(self):
        for command in (SWEEP, GAMES):
            self.shell(f"adversary {command} -o /dev/fd/3 3>out")
            self.assertEqual(len(self.load("out")["results"]), 2)
            for result in self.load("out")["results"]:
                self.adversary("verify", "-", stdin=json.dumps(result))
        self.refused(*GAMES.split(), "-o", "-", "--checkpoint", "run", saying="give -o a folder")

    def test_resume_takes_standard_output(self):
        self.shell(f"adversary {SEARCH} --checkpoint run")
        self.assertIn("ratio", json.loads(self.shell("adversary resume run -o -").stdout))

    def test_a_descriptor_that_cannot_be_written_is_refused(self):
        for where in ("/dev/fd/9", "/dev/fd/0 <jobs", "- >&-", "/dev/fd/3 --checkpoint run"):
            self.assertIn("Bad file", self.shell(f"adversary {SEARCH} -o {where}", 2).stderr)
        self.assertEqual(self.text("jobs"), "1 1 2")

    def test_a_lost_standard_output_is_an_error_but_costs_no_file(self):
        for how in (">/dev/full", "--json >/dev/full", ">&-"):
            done = self.shell(f"rm -f out; adversary {SEARCH} -o out --log log {how}", 2)
            self.assertIn("cannot write to standard output", done.stderr)
            self.assertIn("ratio", self.load("out"))
            self.assert_log(self.text("log"))
        reader, writer = os.pipe()
        os.close(reader)
        self.addCleanup(os.close, writer)
        self.shell(f"adversary reproduce graham -m 60 --json -o kept >&{writer}", 2,
                   pass_fds=[writer])
        self.assertIn("ratio", self.load("kept"))


class Pipes(OutputTest):
    def setUp(self):
        super().setUp()
        os.mkfifo(self.dir / "pipe")

    def test_a_reader_gets_one_document_whenever_it_comes(self):
        for command in (RUN, SEARCH, SWEEP, GAME, GAMES):
            for line in (f"cat pipe >out & adversary {command} -o pipe && wait",
                         f"adversary {command} -o pipe & sleep 0.1; cat pipe >out; wait $!"):
                self.shell(line)
                self.assertEqual(self.load("out")["kind"], KINDS[command])
        self.shell(f"adversary {SEARCH} --log pipe & sleep 0.1; cat pipe >out; wait $!")
        self.assert_log(self.text("out"))

    def test_a_game_without_a_strategy_does_not_leave_its_reader_waiting(self):
        self.shell(f"adversary {NO_BOUND} -o pipe & cat pipe >out; wait $!", 1)
        self.assertEqual(self.load("out")["rows"][0]["verdict"], "none")

    def assert_a_signal_ends(self, command, until):
        with subprocess.Popen([ADVERSARY, *command.split()], cwd=self.dir, text=True,
                              stdout=subprocess.DEVNULL, stderr=subprocess.PIPE) as process:
            self.addCleanup(process.kill)
            while not any(self.dir.glob(until)):
                time.sleep(0.005)
            process.send_signal(signal.SIGTERM)
            self.assertIn("a signal ended the wait", process.communicate(timeout=100)[1])
            self.assertEqual(process.returncode, 2)

    def test_a_signal_ends_the_wait_for_the_other_end(self):
        self.assert_a_signal_ends(f"{GAME} -o pipe --checkpoint a", "a/best.json")
        self.assert_a_signal_ends(f"{SEARCH} --log pipe --checkpoint b", "b/lock")
        self.assert_a_signal_ends("search --algo list -m 2 --start pipe --checkpoint c", "c/lock")

    def test_a_signal_ends_a_write_that_nobody_reads(self):
        stuck = os.open(self.dir / "pipe", os.O_RDWR | os.O_NONBLOCK)
        self.addCleanup(os.close, stuck)
        os.write(stuck, bytes(1 << 21))
        self.assert_a_signal_ends(f"{GAME} -o pipe --checkpoint a", "a/best.json")


class Files(OutputTest):
    def test_links_lead_to_the_file_even_before_it_exists(self):
        (self.dir / "sub").mkdir()
        (self.dir / "link").symlink_to("sub/next")
        (self.dir / "sub/next").symlink_to("real")
        for command in (f"{RUN} -o", f"{SEARCH} -o", f"{SEARCH} --log", f"{GAMES} --csv"):
            self.shell(f"rm -f sub/real; adversary {command} link")
            self.assertIn("ratio", self.text("sub/real"))
        self.shell(f"rm sub/real; adversary {GAMES} -o link/")
        self.assertEqual(sorted(os.listdir(self.dir / "sub/real")), ["m2.json", "m3.json"])
        self.assertTrue((self.dir / "link").is_symlink() and (self.dir / "sub/next").is_symlink())

    def test_a_file_keeps_its_link_its_owner_and_its_mode(self):
        real = self.dir / "real"
        real.touch()
        real.chmod(0o640)
        if os.geteuid() == 0:
            os.chown(real, 1234, 5678)
        before = real.stat()
        self.shell(f"ln -s real link; adversary {RUN} -o link; umask 027; adversary {RUN} -o new")
        self.assertEqual(self.load("real")["ratio"], "3/2")
        for field in ("st_mode", "st_uid", "st_gid"):
            self.assertEqual(getattr(real.stat(), field), getattr(before, field))
        self.assertEqual((self.dir / "new").stat().st_mode, before.st_mode)
        self.assertEqual(sorted(os.listdir(self.dir)), ["jobs", "link", "new", "real"])

    def test_a_file_keeps_its_access_list(self):
        entries = ((1, 6, -1), (2, 6, 1234), (4, 0, -1), (16, 6, -1), (32, 0, -1))
        rights = struct.pack("<I", 2) + b"".join(struct.pack("<HHi", *entry) for entry in entries)
        (self.dir / "out").touch()
        try:
            os.setxattr(self.dir / "out", "system.posix_acl_access", rights)
        except OSError:
            self.skipTest("this file system has no access lists")
        self.shell(f"adversary {RUN} -o out")
        self.assertEqual(os.getxattr(self.dir / "out", "system.posix_acl_access"), rights)

    def test_a_path_that_cannot_be_written(self):
        (self.dir / "loop").symlink_to("loop")
        for command in (RUN, SEARCH, "ceiling -m 4"):
            for path, cause in (("no/such", "no/such: its folder does not"), (".", "directory"),
                                ("new/", "directory"), ("loop", "symbolic links")):
                self.refused(*command.split(), "-o", path, saying=cause)

    def test_two_outputs_do_not_share_a_file(self):
        (self.dir / "link").symlink_to("out")
        for flags in ("-o out --log ./out", "-o link --csv out", "--csv jobs --log jobs",
                      "--checkpoint run --log run/best.json"):
            self.refused(*SEARCH.split(), *flags.split(), saying="two different outputs")
        self.assertEqual(self.text("jobs"), "1 1 2")
        self.shell(f"adversary {SWEEP} -o /dev/null --csv /dev/null --log /dev/null")

    def test_a_file_that_does_not_fit_is_an_error_and_the_old_one_stays(self):
        (self.dir / "rows").mkdir()
        (self.dir / "rows/m2.json").write_text("old")
        for command in (f"{RUN} -o rows/m2.json", f"{GAMES} -o rows", f"{SWEEP} -o rows"):
            done = self.shell(f"adversary {command}", 2, preexec_fn=lambda:
                              resource.setrlimit(resource.RLIMIT_FSIZE, (20, 20)))
            self.assertIn("File too large", done.stderr)
            self.assertEqual(os.listdir(self.dir / "rows"), ["m2.json"])
            self.assertEqual(self.text("rows/m2.json"), "old")


class Names(OutputTest):
    """`N` in a line is a name that is not UTF-8."""
    NAME = os.fsdecode(b"caf\xe9\xc3\xa9")
    LEGIBLE = "caf\ufffd\xe9"

    def shell(self, line, status=0):
        return super().shell(line.replace("N", self.NAME), status)

    def test_a_run_resumes_in_its_folder_and_writes_its_files(self):
        shutil.copy(ROOT / "examples/kpt.lua", self.dir / f"{self.NAME}.lua")
        for command in (GAME, "search --algo ../N.lua -m 4 --evals 100 --start ../jobs"):
            self.shell(f"rm -rf N; mkdir N; cd N; adversary {command} --checkpoint Nrun -o N.json "
                       "--log N.log && rm N.json")
            self.shell("adversary resume N/Nrun && adversary verify N/N.json")
            self.shell("cd N; adversary resume Nrun -o second.json")
            self.assertIn("ratio", self.load(f"{self.NAME}/second.json"))
            options = self.load(f"{self.NAME}/{self.NAME}.json")["made"]["options"]
            self.assertEqual(options["output"], f"{self.LEGIBLE}.json")

    def test_a_picture_stays_valid(self):
        shutil.copy(ROOT / "examples/greedy.py", self.dir / self.NAME)
        algo = "--algo 'exec:python3 N'"
        self.shell(f"adversary run jobs -m 2 {algo} -o out && adversary show out {algo} -o out.svg")
        self.assertIn(self.LEGIBLE, self.text("out.svg"))

    def test_documents_stay_valid_and_a_table_has_the_true_name(self):
        rows = json.loads(self.shell(f"adversary {SWEEP} -o N --json").stdout)["rows"]
        self.assertEqual(rows[0]["file"], f"{self.LEGIBLE}/m2.json")
        self.assertIn(os.fsencode(f"{self.NAME}/m2.json"),
                      (self.dir / self.NAME / "table.csv").read_bytes())
        files = json.loads(self.shell("adversary verify N/m2.json --json").stdout)["files"]
        self.assertEqual(files[0]["file"], f"{self.LEGIBLE}/m2.json")


class Compression(OutputTest):
    PACKERS = {"xz": lzma, "gz": gzip}

    def test_the_name_chooses_the_packing(self):
        for ending, packer in self.PACKERS.items():
            def unpacked(name):
                return packer.decompress((self.dir / f"{name}.{ending}").read_bytes()).decode()

            self.shell(f"adversary {SWEEP} -o runs.json.{ending} --log log.{ending} "
                       f"--csv table.{ending} --checkpoint {ending}")
            self.assertEqual(json.loads(unpacked("runs-m3.json"))["ratio"], "5/3")
            self.assertTrue(unpacked("table").startswith("machines,"))
            earlier = unpacked("log")
            self.adversary("resume", ending, "--evals", 400)
            self.assertTrue(unpacked("log").startswith(earlier))
            self.assert_log(unpacked("log"))
            for name in ("runs-m3.json", "log", "table"):
                self.adversary("show", f"{name}.{ending}", "-o", f"picture.svg.{ending}")
                self.assertIn("<svg", unpacked("picture.svg"))
            self.shell(f"adversary {NO_BOUND} --log empty.{ending}", 1)
            self.assertEqual(unpacked("empty"), "")

    def test_a_large_file_comes_back_whole(self):
        strategy = ROOT / "results/game/stretching-m3.json"
        page = self.adversary("show", strategy, "--format", "html").stdout.encode()
        for ending, packer in self.PACKERS.items():
            self.adversary("show", strategy, "-o", f"page.html.{ending}")
            packed = (self.dir / f"page.html.{ending}").read_bytes()
            self.assertEqual(packer.decompress(packed), page)
            (self.dir / "packed").write_bytes(packer.compress(strategy.read_bytes()))
            self.assertIn("41/30", self.shell("adversary verify - <packed").stdout)

    def test_the_content_chooses_the_unpacking(self):
        (self.dir / "plain.xz").write_text("1 1 2")
        for packer in self.PACKERS.values():
            (self.dir / "joined").write_bytes(packer.compress(b"1 1") + packer.compress(b" 2"))
            for name in ("joined", "plain.xz"):
                self.assertEqual(self.result("opt", name, "-m", 2)["jobs"], ["1", "1", "2"])

    def test_damage_is_refused(self):
        for packer in self.PACKERS.values():
            whole = packer.compress(b"3 1 4 1 5 9 2 6\n" * 3)
            flipped = [whole[:at] + bytes([whole[at] ^ 4]) + whole[at + 1:] for at in (25, -6)]
            cases = [(whole[:size], "cut off") for size in (6, 20, len(whole) - 1)]
            cases += [(content, "(damaged|cut off)") for content in (*flipped, whole + b"7 7 7")]
            for content, cause in cases:
                (self.dir / "bad").write_bytes(content)
                self.refused("opt", "bad", "-m", 2, saying=f"bad: its (xz|gzip) data is {cause}")


if __name__ == "__main__":
    unittest.main()
