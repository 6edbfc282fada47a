"""Every kind of JSON that the program writes fits the schema, and malformed results do not."""
import json
import unittest

import jsonschema
from harness import ROOT, CommandTest

SCHEMA = json.loads((ROOT / "schema/adversary-1.schema.json").read_text())
VALIDATOR = jsonschema.Draft202012Validator(SCHEMA)
SAMPLES = ROOT / "tests/samples/adversary-1"

CALLS = [
    "search --algo kpt:alpha=1.75 -m 4 --evals 2000 --threads 1",
    "search --algo list -m 2..3 --evals 200 --threads 1",
    "game -m 2 --known-opt 3 --target 4/3",
    "game -m 2 --grid 4 --schedules 2 --max-jobs 4",
    "game -m 2,3 --known-opt 3",
    "run - --algo list -m 2 --known-sum 7 --order decreasing",
    "run - --algo list -m 4 --objective cover",
    "run - --algo lpt -m 2 --arrival realtime",
    "run - --algo slow-fast --speeds 1,2",
    "run - --algo rfill-greedy -m 2",
    "run - --algo partition -m 2",
    "opt - -m 2",
    "reproduce graham -m 3",
    "reproduce cover-m2 --strategy",
    "reproduce graham -m 2,3",
    "ceiling -m 6",
    "ceiling -m 6,7",
    "algos",
    "bench --evals 1000 --time 10ms",
]


class Schema(CommandTest):
    def test_what_the_commands_print(self):
        VALIDATOR.check_schema(SCHEMA)
        results = {call: self.result(*call.split(), stdin="4 2 1") for call in CALLS}
        results["verify"] = self.result("verify", *SAMPLES.glob("*.json"))
        for call, result in results.items():
            with self.subTest(call):
                VALIDATOR.validate(result)
        self.assertEqual({result["kind"] for result in results.values()},
                         {kind["$ref"].split("/")[-1] for kind in SCHEMA["oneOf"]})

    def test_stored_files(self):
        for path in [*SAMPLES.glob("*.json"), *(ROOT / "results").rglob("*.json")]:
            if path.stat().st_size < 10000:  # the validator takes seconds on the large ones
                with self.subTest(path.name):
                    VALIDATOR.validate(json.loads(path.read_text()))

    def test_malformed_results_do_not_fit(self):
        good = json.loads((SAMPLES / "sequence.json").read_text())
        for change in [{"ratio": 1.5}, {"jobs": ["1.5"]}, {"kind": "strategy"}, {"format": "x"},
                       {"release": ["0", "0", "0"]}, {"online": {"machine": [-1], "value": "1"}},
                       {"problem": {"objective": "makespan"}}]:
            self.assertFalse(VALIDATOR.is_valid(good | change), change)


if __name__ == "__main__":
    unittest.main()
