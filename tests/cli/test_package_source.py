"""The script that the Python package gathers must do what the live function does."""
import ast
import random
import subprocess
import sys
import textwrap
import types
import unittest
import warnings

from harness import CommandTest, import_package

adversary = import_package()

# Each defines `algo`, which takes (loads, job, problem) and may return anything with a repr.
CASES = {
    "globals as they are now": """
        import math as m, os.path, xml.dom.minidom
        from fractions import Fraction
        from math import floor as down, inf
        from random import choice
        LIMIT, unused = 1.5, open(__file__)
        TABLE = {"a": [1, (2,), {3}], (1, 2): Fraction(1, 3), None: b"x", "big": 7**6000 % 10**1200}
        def algo(loads, job, problem):
            return (m.sqrt(job), down(job * LIMIT), -inf, TABLE, os.path.basename("a/b"),
                    choice([job]), xml.dom.minidom.parseString("<a/>").toxml())
        LIMIT = 2.25
        unused.close()
    """,
    "closures with one name": """
        def scaled(factor):
            def helper(x):
                return factor * x + sum(factor for factor in range(3)) + (lambda factor: factor)(1)
            return helper
        a, b, factor = scaled(2), scaled(3), 10
        def algo(loads, job, problem):
            return a(job), b(job), factor, f"{factor:{factor}}", [factor for factor in [factor]]
    """,
    "lambdas on one line": """
        all_of = [lambda l, j, p: j + 1, lambda l, j, p: j - 1, lambda l, j, p: (lambda: j)()]
        by_loop = [lambda x, k=k: x * k for k in (2, 3)]
        algo = (lambda loads, job, problem:
                [f(loads, job, problem) for f in all_of] + [f(job) for f in by_loop])
    """,
    "helpers with the four names, and with those of built-ins": """
        def solve(n):
            return 1 if n < 2 else n * solve(n - 1) + assign(n)
        def assign(n):
            return max + solve(n - 2)
        max, place = 3, 4
        def algo(loads, job, problem):
            return solve(job % 7), place, min(loads)
    """,
    "decorators": """
        import functools
        def twice(f):
            @functools.wraps(f)
            def wrapper(*args):
                return 2 * f(*args)
            return wrapper
        @functools.lru_cache(maxsize=None)
        def fib(n):
            return n if n < 2 else fib(n - 1) + fib(n - 2)
        @twice
        @twice
        def algo(loads, job, problem):
            return fib(job) + fib_offset.value
        def fib_offset():
            pass
        fib_offset.value = 5
    """,
    "defaults, and partial": """
        import functools, operator
        K = 2
        def general(loads, job, problem, k=K, *, key=operator.itemgetter(0), pick=min, alpha):
            return k, key(loads), pick(loads), alpha
        K = 3
        algo = functools.partial(general, alpha=1.25)
    """,
    "nonlocal and global": """
        count = 0
        def make():
            total = 5
            def algo(loads, job, problem):
                nonlocal total
                global count
                own = 0
                def step():
                    nonlocal own, total
                    own, total = own + 1, total + job
                step()
                count += 1
                if (last := loads[-1]) > 3:
                    try:
                        1 / 0
                    except ZeroDivisionError as own:
                        return str(own), last
                return own, total, count
            return algo
        algo = make()
    """,
    "a module of the user's": """
        import beside
        from beside import shifted
        SHIFT, beside.SHIFT = 100, 7
        def algo(loads, job, problem):
            beside_shifted = beside.shifted(job)
            return beside_shifted, shifted(1), SHIFT, beside.SHIFT
    """,
    "text that cannot be dedented": '''
        if True:
            def algo(loads: "Unknown", job: int, problem) -> list[str]:
                text = """a
        b
                c"""
                return text
    ''',
    "library objects": """
        import collections, decimal, re
        Pair = collections.namedtuple("Pair", "a b", defaults=[1])
        things = [collections.deque([1], 3), collections.defaultdict(list, a=[1]), range(3),
                  collections.Counter("aab"), decimal.Decimal("1.5"), re.compile("a+"), Pair(2)]
        NOTHING = object()
        held = [NOTHING]
        def algo(loads, job, problem):
            return things, held[0] is NOTHING
    """,
    "NumPy": """
        import numpy as np
        from numpy import sqrt
        weights, scale, count = np.arange(3) / 2, np.float64(1.5), np.int64(2)
        def algo(loads, job, problem):
            return float(np.linalg.norm(weights * loads) * scale + sqrt(job) + count)
    """,
}
CLASSES = {
    "an instance": """
        import abc
        class Base(abc.ABC):
            rate = 2
            def __init__(self, alpha):
                self.__alpha = alpha
            @property
            def alpha(self):
                return self.__alpha
            @staticmethod
            def half(x):
                return x / 2
            @classmethod
            def rated(cls):
                return cls.rate + DEFAULT.alpha + cls.later
        class Rule(Base):
            def __init__(self, alpha):
                super().__init__(alpha + 1)
            def __call__(self, loads, job, problem):
                return self.alpha, self.half(job), self.rated(), self.added()
        DEFAULT = Base(10)
        Base.rate, Base.later = 3, 4
        Rule.added = lambda self: "added"
        algo = Rule(1.5)
    """,
    "a method, and classes without any": """
        import enum, typing
        from dataclasses import dataclass, field
        T = typing.TypeVar("T")
        class Kind(enum.Enum):
            SMALL = 1
            LARGE = enum.auto()
        class Point(typing.NamedTuple):
            x: int
            y: int = 2
        def start():
            return SIZE
        SIZE = 4
        @dataclass(frozen=True)
        class Setting:
            size: int = SIZE
            seen: list = field(default_factory=list)
            shared: typing.ClassVar[int] = 1
        class Rule(typing.Generic[T]):
            __slots__ = "kind", "setting"
            first = slice(start())
            def decide(self, loads, job, problem):
                return self.kind is Kind.LARGE, self.setting.size, Point(job)[:], Setting(1).seen
        rule = Rule()
        rule.kind, rule.setting = Kind.LARGE, Setting()
        algo = rule.decide
    """,
    "a class from a factory": """
        def make(alpha, beta):
            class Rule:
                gamma = beta
                def __call__(self, loads, job, problem, k=beta):
                    return alpha * job, self.gamma, k
            return Rule()
        first, second = make(1, 2), make(3, 4)
        def algo(loads, job, problem):
            return first(loads, job, problem), second(loads, job, problem)
    """,
}
BESIDE = "SHIFT = 1\ndef shifted(x):\n    return x + SHIFT\n"
PLAY = """
import random
dice = random.Random(1)
answers = [repr(place(sorted(dice.sample(range(9), 3)), dice.randrange(1, 20), None))
           for _ in range(20)]
"""


class Source(CommandTest):
    def module(self, text, name="mine", on_disk=True):
        text, path = textwrap.dedent(text), self.dir / f"{name}{random.random()}.py"
        path.write_text(text)
        module = sys.modules[name] = types.ModuleType(name)
        self.addCleanup(sys.modules.pop, name, None)
        module.__file__ = str(path)
        exec(compile(text, str(path) if on_disk else "<stdin>", "exec"), vars(module))
        return module

    def check(self, text, on_disk=True):
        self.module(BESIDE, "beside")
        try:
            algo = self.module(text, on_disk=on_disk).algo
        except ModuleNotFoundError as missing:
            self.skipTest(str(missing))
        with warnings.catch_warnings(record=True) as warned:
            warnings.simplefilter("always")
            script = adversary.source(algo, "place")
        self.assertEqual(bool(warned), not on_disk, [str(it.message) for it in warned])
        done = subprocess.run([sys.executable, "-I", "-"], input=script + PLAY + "print(answers)",
                              text=True, capture_output=True)
        self.assertEqual(done.returncode, 0, script + done.stderr)
        live = {"place": algo}
        exec(PLAY, live)
        self.assertEqual(ast.literal_eval(done.stdout), live["answers"], script)

    def test_a_script_stands_alone_and_answers_as_the_function(self):
        for name, text in {**CASES, **CLASSES}.items():
            with self.subTest(name):
                self.check(text)

    def test_without_a_text_it_warns_and_takes_the_bytecode(self):
        for name in CASES.keys() - {"a module of the user's"}:
            with self.subTest(name):
                self.check(CASES[name], on_disk=False)

    def test_the_text_is_kept_as_typed(self):
        text = "def place(loads, job, problem):\n    return int(job>1.50*BOUND)  # why\n"
        self.assertEqual(adversary.source(self.module(text + "BOUND = 5/3\nother = 1").place),
                         "BOUND = 5 / 3\n\n" + text)

    def test_the_parameters_are_those_beside_the_function(self):
        self.module("parameters = {'a': 1}\ndef helper(): return parameters", "beside")
        scope = {}
        exec(adversary.source(self.module(
            "from beside import helper\nparameters = {'a': 2}\n"
            "def place(loads, job, problem): return helper(), parameters").place), scope)
        scope["parameters"]["a"] = 3
        self.assertEqual(scope["place"]([], 1, None), ({"a": 1}, {"a": 3}))

    def test_an_edited_file_is_not_taken_for_the_function(self):
        text = "def place(loads, job, problem):\n    return int(job < 2)\n"
        module = self.module(text)
        with open(module.__file__, "w") as file:
            file.write(text.replace("<", "<="))
        with self.assertWarnsRegex(UserWarning, "text of place is not to be found"):
            self.assertNotIn("<=", adversary.source(module.place))

    def test_what_cannot_be_copied_is_named(self):
        uses = "\ndef helper():\n    return thing\ndef algo(l, j, p):\n    return helper()"
        for text, saying, on_disk in [
                ("import threading\nthing = threading.Lock()", "thing, which helper uses", True),
                ("thing = []\nthing.append(thing)", "thing: it holds itself", True),
                ("import functools\nthing = functools.singledispatch(len)", "functools made", True),
                ("class thing:\n    def f(self): pass", "text of the class", False)]:
            with self.subTest(text), self.assertRaisesRegex(adversary.Error, saying + ".*a file"), \
                    warnings.catch_warnings(record=True):
                adversary.source(self.module(text + uses, on_disk=on_disk).algo)

    def test_which_function_it_is(self):
        def solve(a, b, c=0):
            pass

        for algo, keyword, function in [
                (solve, None, "solve"), (solve, "place", "place"),
                (lambda loads, job, problem=None: 0, None, "place"),
                (lambda job, machines, *rest: 0, None, "assign"),
                (lambda a, b, c, d, e: 0, None, "dispatch"), (lambda *all: 0, "solve", "solve")]:
            scope = {}
            exec(adversary.source(algo, keyword), scope)
            self.assertEqual(scope.keys() & {"place", "assign", "dispatch", "solve"}, {function})
        for algo, saying in [(lambda loads, job: 0, r"called as place\(loads, job, problem\)"),
                             (lambda x: 0, 'function="place"'), (Source, "give an instance")]:
            self.assertRaisesRegex(adversary.Error, saying, adversary.source, algo)


if __name__ == "__main__":
    unittest.main()
