"""Terms of many cases: choosing formulas, stacking single sections into a table, and picking cases out of one."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import fields, is_dataclass
from typing import Any, TypeVar, cast
from weakref import WeakValueDictionary

import numpy as np
from numpy.typing import ArrayLike

from analysis.model.arrays import Ints
from verification.sheets.terms import Term, where

Record = TypeVar("Record")
"""A term, an array, or a dataclass of those."""


def standing_in(term: Term, value: ArrayLike) -> Term:
    """Printed as `term`. The `value` differs from it only in cases that take another formula, to keep them finite."""
    return Term(value, "beside", term)


class _Deferred(Term):
    """A term whose formula is put together only if a sheet prints it."""

    __slots__ = ("__weakref__", "_operands")

    def __init__(self, value: Any, operation: str, operands: Callable[[], Iterable[Any]]) -> None:
        self.value, self.operation, self._operands = value, operation, operands

    def __getattr__(self, name: str) -> tuple[Any, ...]:
        """Called only while the operands are unset."""
        if name != "operands":
            raise AttributeError(name)
        self.operands = tuple(self._operands())
        return self.operands


class _PickedFields:
    """Stands for a dataclass, and picks each field on first use."""

    def __init__(self, whole: object, pick: Callable[[Any], Any]) -> None:
        self._whole, self._pick = whole, pick

    def __getattr__(self, name: str) -> Any:
        return self.__dict__.setdefault(name, self._pick(getattr(self._whole, name)))


class _Picker:
    def __init__(self, cases: tuple[Ints, ...]) -> None:
        self.cases = cases
        self.indices: dict[tuple[int, ...], Any] = {}
        self.terms: WeakValueDictionary[int, Term] = WeakValueDictionary()

    def pick(self, whole: Any) -> Any:
        if isinstance(whole, Term):
            if (term := self.terms.get(id(whole))) is None:
                term = _Deferred(self.pick(whole.value), whole.operation, lambda: map(self.pick, whole.operands))
                self.terms[id(whole)] = term
            return term
        if isinstance(whole, np.ndarray) and whole.ndim:
            if whole.shape not in self.indices:
                self.indices[whole.shape] = np.ravel_multi_index(self.cases, whole.shape, mode="clip")
            return whole.take(self.indices[whole.shape])
        return _PickedFields(whole, self.pick) if is_dataclass(whole) else whole


def picked(record: Record, *cases: Ints) -> Record:
    """These cases of a record, with their formulas. An axis of length 1 serves every case."""
    return cast(Record, _Picker(cases).pick(record))


def _taken(term: Any) -> Any:
    """The formula that a term of one case takes."""
    while isinstance(term, Term) and term.operation == "where":
        term = term.operands[1 if term.operands[0] else 2]
    return term


def _form(term: Any) -> Any:
    """What a term prints by itself, apart from its operands."""
    if not isinstance(term, Term):
        return term
    return term.operation, [Term if isinstance(operand, Term) else operand for operand in term.operands]


def _stacked_terms(singles: Sequence[Any], done: dict[tuple[int, ...], Term]) -> Any:
    key = tuple(map(id, singles))
    if key in done:
        return done[key]
    terms = [_taken(term) for term in singles]
    first, form = terms[0], _form(terms[0])
    alike = [_form(term) == form for term in terms]
    if not all(alike):
        other = terms[alike.index(False)]
        these = _stacked_terms([term if same else first for term, same in zip(terms, alike, strict=True)], done)
        others = _stacked_terms([other if same else term for term, same in zip(terms, alike, strict=True)], done)
        return done.setdefault(key, where(np.array(alike), these, others))
    if not isinstance(first, Term):
        return first

    def operands() -> Iterable[Any]:
        return (_stacked_terms(each, done) for each in zip(*(term.operands for term in terms), strict=True))

    return done.setdefault(key, _Deferred(np.array([term.value for term in terms]), first.operation, operands))


def stacked(records: Sequence[Record]) -> Record:
    """One record with a case for each of these. Every case keeps its own formulas."""
    done: dict[tuple[int, ...], Term] = {}

    def stack(singles: Sequence[Any]) -> Any:
        first: Any = singles[0]
        if isinstance(first, Term):
            return _stacked_terms(singles, done)
        if isinstance(first, np.ndarray):
            return np.array(singles)
        return type(first)(*(stack([getattr(single, field.name) for single in singles]) for field in fields(first)))

    return cast(Record, stack(records))
