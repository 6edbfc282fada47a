"""Sizes as a script sees them: numbers that report each operation, as script/path.h has them."""
from __future__ import annotations

import builtins
import math
import numbers
import operator
from fractions import Fraction

TYPE_CHECKING = False  # importing typing would take a third of the start-up
if TYPE_CHECKING:
    from typing import Any, Callable

ADD, SUB, MUL, DIV, MIN, MAX, LT, LE, EQ, NOT_LT, NOT_LE, NOT_EQ, CONSTANT = range(13)
LARGEST_FLOOR = 1 << 12
LONGEST_CONSTANT = 2048  # bits of a denominator; Newton's method would double them at each turn


class Path:
    """The call in hand. Each node is three entries of `steps`."""

    def __init__(self, exact: bool, traced: bool, inputs: int) -> None:
        self.exact, self.traced, self.inputs = exact, traced, inputs
        self.steps: list[Any] = []
        self.count = inputs
        self.escaped_at = -1
        self.constants: dict[Any, Size] = {}
        self.summed: tuple[list[Any], list[int], list[Any]] = [], [], []


path = Path(False, False, 0)


def begin(exact: bool, traced: bool, inputs: int) -> Path:
    global path
    path = Path(exact, traced, inputs)
    return path


def tidy(value: Any) -> Any:
    """Whole numbers are far quicker as ints."""
    return value.numerator if type(value) is Fraction and value.denominator == 1 else value


def meant(value: float) -> Any:
    """The number that a float stands for: what was typed, or a simple fraction up to rounding."""
    if type(value) is Typed:
        return value.exact
    value = float(value)
    if value.is_integer() and abs(value) < 2**63:
        return int(value)
    if float(f"{value:.15g}") != value:
        simple = Fraction(value).limit_denominator(10**6)
        if math.isclose(simple, value, rel_tol=2**-50):
            return tidy(simple)
    return tidy(Fraction(repr(value)))


def divide(a: Any, b: Any) -> Any:
    return tidy(Fraction(a, b)) if type(a) is int and type(b) is int else a / b


class Typed(float):
    """A float that knows its exact value: one that was typed, or worked out from such."""

    __slots__ = ("exact",)
    exact: Any

    def __deepcopy__(self, seen: Any = None) -> Typed:
        return self

    __copy__ = __deepcopy__

    def as_integer_ratio(self) -> Any:
        return self.exact.as_integer_ratio()


def typed(exact: Any) -> Any:
    number = Typed(exact)
    number.exact = tidy(exact)
    return number if exact.denominator.bit_length() <= LONGEST_CONSTANT else float(number)


def quotient(a: Any, b: Any) -> Any:
    """a / b in the exact copy of a script."""
    return typed(Fraction(a, b)) if isinstance(a, int) and isinstance(b, int) and b else a / b


def power(a: Any, b: Any) -> Any:
    return typed(Fraction(a)**b) if isinstance(a, int) and isinstance(b, int) and b < 0 else a**b


def teach_typed(name: str, action: Callable[[Any, Any], Any], swapped: bool = False) -> None:
    inexact = getattr(float, f"__{name}__")

    def method(self: Typed, other: Any) -> Any:
        if type(other) is not Typed and not isinstance(other, (int, Fraction)):
            return inexact(self, other)
        pair = Fraction(self.exact), other.exact if type(other) is Typed else other
        result = action(*pair[::-1]) if swapped else action(*pair)
        return result if isinstance(result, (bool, float, complex)) else typed(result)
    setattr(Typed, f"__{name}__", method)


for _name in "add", "sub", "mul", "truediv", "floordiv", "mod", "pow":
    teach_typed(_name, getattr(operator, _name))
    teach_typed("r" + _name, getattr(operator, _name), swapped=True)
for _name in "lt", "le", "gt", "ge", "eq", "ne":
    teach_typed(_name, getattr(operator, _name))
setattr(Typed, "__neg__", lambda self: typed(-self.exact))
setattr(Typed, "__abs__", lambda self: typed(abs(self.exact)))


def teach_fraction() -> None:
    """A Fraction would take a Typed for any float. This slows it, so it is done only on need."""
    def teach(name: str, usual: Callable[[Any, Any], Any]) -> None:
        setattr(Fraction, name, lambda a, b: NotImplemented if type(b) is Typed else usual(a, b))
    for name in "add", "sub", "mul", "truediv", "floordiv", "mod", "eq":
        teach(f"__{name}__", getattr(Fraction, f"__{name}__"))


class Size:
    """`form` and `rank` are as in lua/operand.h; `form` is None for a constant."""

    __slots__ = "value", "node", "form", "rank", "path"
    value: Any
    node: int
    form: int | None
    rank: int
    path: Path

    def __new__(cls, value: Any = 0) -> Size:
        return value if type(value) is Size else constant(value)

    def __hash__(self) -> int:
        return hash(escape(self))

    def __float__(self) -> float:
        return float(escape(self))

    def __format__(self, style: str) -> str:
        value = escape(self)
        return format(float(value) if style and type(value) is Fraction else value, style)

    def __repr__(self) -> str:
        return str(escape(self))

    def __bool__(self) -> bool:
        return not compare(EQ, self, constant(0))

    def __neg__(self) -> Any:
        return calculate(MUL, self, constant(-1))

    def __pos__(self) -> Size:
        return self

    def __abs__(self) -> Any:
        return calculate(MAX, self, -self)

    def __floor__(self) -> int:
        """Tells the path by comparisons that do not depend on it: doubling, then halving."""
        whole: int = math.floor(self.value)
        low, high = (-1, 0) if abs(whole) < LARGEST_FLOOR else (whole, whole + 1)
        if abs(whole) >= LARGEST_FLOOR:
            escape(self)
        if path.traced and abs(whole) < 2**53:
            while compare(LT, self, constant(low)):
                low, high = 2 * low, low
            while not compare(LT, self, constant(high)):
                low, high = high, 2 * high + 1
            while high - low > 1:
                middle = (low + high) // 2
                low, high = (low, middle) if compare(LT, self, constant(middle)) else (middle, high)
        return whole

    def __ceil__(self) -> int:
        return -int(math.floor(-self))

    def __trunc__(self) -> int:
        return self.__ceil__() if compare(LT, self, constant(0)) else self.__floor__()

    __int__ = __trunc__

    def __index__(self) -> int:
        if not self.is_integer():
            raise TypeError(f"the size {self.value} is not whole; round it with math.floor")
        return self.__floor__()

    def __round__(self, digits: int | None = None) -> Any:
        if digits is not None:
            scale = Fraction(10)**digits
            return typed(round(calculate(MUL, self, constant(scale))) / scale)
        raised = calculate(ADD, self, constant(0.5))
        whole = math.floor(raised)
        return whole - (whole % 2 == 1 and raised == whole)

    def __deepcopy__(self, seen: Any = None) -> Size:
        return self

    __copy__ = conjugate = __deepcopy__

    def is_integer(self) -> bool:
        return compare(EQ, self, constant(self.__floor__()))

    def as_integer_ratio(self) -> Any:
        return escape(self).as_integer_ratio()

    numerator = property(lambda self: self.as_integer_ratio()[0])
    denominator = property(lambda self: self.as_integer_ratio()[1])
    real = property(lambda self: self)
    imag = 0


numbers.Rational.register(Size)
blank = object.__new__


def make(value: Any, node: int, form: int | None = 0, rank: int = 0) -> Size:
    size = blank(Size)
    size.value, size.node, size.form, size.rank, size.path = value, node, form, rank, path
    return size


def constant(number: Any) -> Size:
    key = type(number), number.exact if type(number) is Typed else number
    known = path.constants.get(key)
    if known is None:
        if not path.exact:
            value: Any = float(number)
        elif type(number) is int:
            value = number
        elif isinstance(number, numbers.Rational):
            value = tidy(Fraction(int(number.numerator), int(number.denominator)))
        else:
            value = meant(number)
        known = make(value, path.count, None)
        if path.traced or type(number) is not float:  # a long run makes floats without end
            path.constants[key] = known
        if path.traced:
            path.steps += CONSTANT, value, 0
            path.count += 1
    return known


def escape(size: Size) -> Any:
    if path.escaped_at < 0 and size.form is not None:
        path.escaped_at = path.count
    return size.value


def note(operation: int, a: Size, b: Size) -> None:
    if a.path is not path or b.path is not path:
        raise TypeError("this size was kept from an earlier call, but the function must be pure; "
                        "memory belongs in the `state` of assign")
    path.steps += operation, a.node, b.node
    path.count += 1


def compare(comparison: int, a: Size, b: Size) -> bool:
    ranked = a.form and a.form == b.form
    x, y = (a.rank, b.rank) if ranked else (a.value, b.value)
    holds: bool = x < y if comparison == LT else x <= y if comparison == LE else x == y
    if path.traced and not ranked:
        note(comparison if holds else comparison + NOT_LT - LT, a, b)
    return holds


ACTIONS = operator.add, operator.sub, operator.mul, divide, builtins.min, builtins.max


def calculate(operation: int, a: Size, b: Size) -> Any:
    if operation >= MUL:
        if operation <= DIV and b.form is None and b.value == 1:
            return a
        if operation == DIV and (b.value == 0 if b.form is None else not b):
            raise ZeroDivisionError("division by zero")
    result = blank(Size)  # as in make, since this is the hot spot
    result.value, result.node = ACTIONS[operation](a.value, b.value), path.count
    result.form, result.path = 0, path
    if not path.traced:
        return result
    note(operation, a, b)
    if (a.form or b.form) and operation <= DIV:
        ranked, other = (a, b) if a.form else (b, a)
        if operation < MUL:
            sign = -1 if operation == SUB and ranked is b else 1
        elif other.form is None and other.value != 0 and (operation == MUL or ranked is a):
            sign = -1 if other.value < 0 else 1
        else:
            return result
        result.form = hash((ranked.form, operation, other.node, ranked is a)) or 1
        result.rank = sign * ranked.rank
    return result


def is_finite(value: Any) -> bool:
    if type(value) in (int, Size, Typed):
        return True
    if type(value) is float:
        return math.isfinite(value)
    return isinstance(value, numbers.Rational) or (isinstance(value, numbers.Real)
                                                   and math.isfinite(value))


def teach_size(name: str, action: Callable[[int, Size, Size], Any], operation: int,
               swapped: bool = False) -> None:
    inexact = getattr(float, f"__{name}__")

    def method(self: Size, other: Any) -> Any:
        if type(other) is not Size:
            if is_finite(other):
                other = constant(other)
            elif not isinstance(other, numbers.Real):
                return NotImplemented
            else:  # beside an infinity only the sign can matter
                scales = MUL <= operation <= DIV
                sign = scales and compare(LT, constant(0), self) - compare(LT, self, constant(0))
                return inexact(float(sign), float(other))
        return action(operation, other, self) if swapped else action(operation, self, other)
    setattr(Size, f"__{name}__", method)


def floor_divide(operation: int, a: Size, b: Size) -> int:
    return int(math.floor(calculate(DIV, a, b)))


def modulo(operation: int, a: Size, b: Size) -> Any:
    return calculate(SUB, a, calculate(MUL, b, constant(floor_divide(DIV, a, b))))


def raise_to(operation: int, base: Size, exponent: Size) -> Any:
    times = escape(exponent)
    if times != int(times):
        return float(base)**float(times)
    result, rest = constant(1), abs(int(times))
    while rest:
        result = calculate(MUL, base, result) if rest % 2 else result
        rest //= 2
        base = calculate(MUL, base, base) if rest else base
    return calculate(DIV, constant(1), result) if times < 0 else result


for _name, _action, _operation in (
        ("add", calculate, ADD), ("sub", calculate, SUB), ("mul", calculate, MUL),
        ("truediv", calculate, DIV), ("floordiv", floor_divide, DIV), ("mod", modulo, DIV),
        ("pow", raise_to, DIV),
        ("divmod", lambda _, a, b: (floor_divide(_, a, b), modulo(_, a, b)), DIV)):
    teach_size(_name, _action, _operation)
    teach_size("r" + _name, _action, _operation, swapped=True)
for _name, _operation, _swapped in (("lt", LT, False), ("le", LE, False), ("eq", EQ, False),
                                    ("gt", LT, True), ("ge", LE, True)):
    teach_size(_name, compare, _operation, _swapped)


def extreme(operation: int, builtin: Callable[..., Any]) -> Callable[..., Any]:
    """min or max as a step with no branch: the largest of m loads would else have 2^m paths."""
    def function(*given: Any, **options: Any) -> Any:
        items = given if len(given) != 1 else list(given[0])
        if (options.get("key") or Size not in map(type, items) or not all(map(is_finite, items))
                or all(type(item) is Size and item.form and item.form == items[0].form
                       for item in items)):
            return builtin(*given, **options) if len(given) != 1 else builtin(items, **options)
        best = Size(items[0])
        for item in items[1:]:
            best = calculate(operation, best, Size(item))
        return best
    return function


def total(given: Any, start: Any = 0) -> Any:
    """sum, which remembers its partial sums: sum(loads[:k]) for each k would cost m^2 steps."""
    items = list(given)
    if type(start) is not int or start or not items or type(items[0]) is not Size:
        return builtins.sum(items, start)
    names = list(map(id, items))
    _, known, partial = path.summed
    shared = min(len(names), len(known))
    if names[:shared] != known[:shared]:
        partial = []
    if len(partial) < len(items):
        path.summed = items, names, partial
        for item in items[len(partial):]:
            partial.append(partial[-1] + item if partial else item)
    return partial[len(items) - 1]


def is_instance(value: Any, kinds: Any) -> bool:
    """A size is a float when the script runs untraced, and must not seem otherwise here."""
    return isinstance(0.0 if type(value) is Size else value, kinds)


BUILTINS = {"min": extreme(MIN, builtins.min), "max": extreme(MAX, builtins.max), "sum": total,
            "isinstance": is_instance}
