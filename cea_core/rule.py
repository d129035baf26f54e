"""Marks the function that carries out a rule. The rule's sentence and source are in buckets.domain.rules."""

from collections.abc import Callable
from typing import TypeVar

F = TypeVar("F", bound=Callable[..., object])
CARRIED_OUT: list[tuple[str, Callable[..., object]]] = []


def rule(name: str) -> Callable[[F], F]:
    def marked(function: F) -> F:
        CARRIED_OUT.append((name, function))
        return function

    return marked
