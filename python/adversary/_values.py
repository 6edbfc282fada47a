"""Python's values as the program's texts, and back."""
from __future__ import annotations

import datetime
import math
import numbers
import os
from decimal import Decimal
from fractions import Fraction
from typing import Iterable, Union

Number = Union[int, Fraction, float, Decimal, str]
PathLike = Union[str, "os.PathLike[str]"]
Duration = Union[int, float, str, datetime.timedelta]

# Of a fraction's numerator times its denominator. One float in 100,000 is near such by chance.
SIMPLE = 10**10


def meant(value: float) -> Fraction:
    """What was typed: 1.945 is 389/200, and 5/3 is 5/3, though its float is a little larger."""
    typed = Fraction(repr(value))
    if float(f"{value:.15g}") == value:
        return typed
    simple = typed.limit_denominator(10**6)
    is_simple = abs(simple.numerator) * simple.denominator <= SIMPLE
    return simple if is_simple and math.isclose(simple, value, rel_tol=2**-50) else typed


def fraction(text: str) -> Fraction:
    """By way of Decimal, since Python limits the digits that int reads and writes."""
    numerator, _, denominator = str(text).partition("/")
    return Fraction(Decimal(numerator)) / Fraction(Decimal(denominator or 1))


def text_of(value: object) -> str:
    """A number, a switch, a word or a path."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, (str, os.PathLike)):
        return os.fsdecode(value)
    if isinstance(value, numbers.Rational):
        whole = str(Decimal(int(value.numerator)))
        return whole if value.denominator == 1 else f"{whole}/{Decimal(int(value.denominator))}"
    if isinstance(value, float) and math.isfinite(value):
        typed, exact = repr(float(value)), meant(float(value))
        return typed if exact == Fraction(typed) else text_of(exact)
    if isinstance(value, (numbers.Real, Decimal)):
        return str(value)
    if isinstance(value, datetime.timedelta):
        return text_of(value.total_seconds())
    raise TypeError(f"{value!r:.60} is not a number, a text or a path")


def is_list(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, (str, bytes))


def flag(name: str, value: object) -> list[str]:
    """One word, so that no value can be taken for a flag; or none, for None."""
    if value is None:
        return []
    items = value if isinstance(value, Iterable) and is_list(value) else [value]
    try:
        if isinstance(value, range) and value.step == 1 and len(value) > 1:
            items = [f"{value[0]}..{value[-1]}"]
        text = ",".join(map(text_of, items))
    except TypeError as fault:
        raise TypeError(f"{name}: {fault}") from None
    return [f"--{name.rstrip('_').replace('_', '-')}={text}"]


def span(values: Iterable[object]) -> str:
    """FIRST..LAST:STEP, which is the only list that the program takes for a parameter."""
    texts = list(map(text_of, values))
    if len(texts) == 1:
        return texts[0]
    exact = list(map(Fraction, texts))
    steps = {after - before for before, after in zip(exact, exact[1:])}
    if len(steps) != 1 or min(steps) <= 0:
        raise ValueError(f"the values of a sweep must rise in equal steps, unlike {texts!r:.200}")
    return f"{texts[0]}..{texts[-1]}:{text_of(min(steps))}"
