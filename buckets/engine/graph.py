"""A graph of pure steps. It knows nothing about credit."""

from collections.abc import Callable, Iterable
from operator import is_
from typing import Any, Literal, NamedTuple

import networkx as nx

StepStatus = Literal["given", "done", "waiting", "failed", "blocked"]


class Waiting(Exception):
    """Raised by a step whose input does not exist yet; the message says what it needs."""


class Failed(Exception):
    """Raised by a step that cannot succeed with the input it has."""


class StepResult(NamedTuple):
    state: StepStatus
    value: Any = None
    note: str = ""  # what it needs, or why it failed
    arguments: tuple[Any, ...] = ()


class Step(NamedTuple):
    function: Callable[..., Any]
    inputs: tuple[str, ...]
    optional: frozenset[str]


class Graph:
    """Steps may be added after others have run, so that the graph can fan out on their results.

    Given the graph of an earlier run, a step whose arguments are unchanged keeps its earlier outcome.
    """

    def __init__(self, earlier: "Graph | None" = None) -> None:
        self.network: nx.DiGraph[str] = nx.DiGraph()
        self.outcomes: dict[str, StepResult] = {}
        self.computed: list[str] = []
        self._steps: dict[str, Step] = {}
        self._earlier = earlier.outcomes if earlier else {}

    def give(self, name: str, value: object, needs: str = "") -> None:
        """An input. One that `needs` something is missing, and steps that require it wait."""
        self.network.add_node(name)
        self.outcomes[name] = (
            StepResult("waiting", note=needs) if needs else StepResult("given", self._kept(name, value))
        )

    def add(self, name: str, function: Callable[..., Any], *inputs: str) -> None:
        """A step, called with its inputs' values. An input that starts with "?" is None when it has no value."""
        names = tuple(given.removeprefix("?") for given in inputs)
        self._steps[name] = Step(function, names, frozenset(given[1:] for given in inputs if given.startswith("?")))
        self.network.add_node(name)
        self.network.add_edges_from((source, name) for source in names)

    def run(self) -> None:
        if unknown := [name for name in self.network if name not in self._steps and name not in self.outcomes]:
            raise LookupError(f"nothing provides {', '.join(unknown)}")
        for name in list(nx.topological_sort(self.network)):
            if name not in self.outcomes:
                self.outcomes[name] = self._evaluate(name, self._steps[name])

    def value(self, name: str) -> Any:
        """None unless the step is done."""
        return self.outcomes[name].value if name in self.outcomes else None

    def steps(self) -> Iterable[tuple[str, StepResult, list[str]]]:
        """Each step with the steps that feed it, in the order added."""
        for name, step in self._steps.items():
            yield name, self.outcomes[name], [source for source in step.inputs if source in self._steps]

    def _evaluate(self, name: str, step: Step) -> StepResult:
        unmet = [self.outcomes[source] for source in step.inputs if source not in step.optional]
        for outcome in unmet:
            if outcome.state in ("failed", "blocked"):
                return StepResult("blocked", note=outcome.note)
        if needs := [outcome.note for outcome in unmet if outcome.state == "waiting"]:
            return StepResult("waiting", note="; ".join(dict.fromkeys(needs)))
        arguments = tuple(self.outcomes[source].value for source in step.inputs)
        earlier = self._earlier.get(name)
        if earlier and len(earlier.arguments) == len(arguments) > 0 and all(map(is_, earlier.arguments, arguments)):
            return earlier
        self.computed.append(name)
        try:
            return StepResult("done", self._kept(name, step.function(*arguments)), arguments=arguments)
        except Waiting as needed:
            return StepResult("waiting", note=str(needed), arguments=arguments)
        except Failed as reason:
            return StepResult("failed", note=str(reason), arguments=arguments)

    def _kept(self, name: str, value: object) -> Any:
        """The earlier object, if this one equals it: a change that makes no difference goes no further."""
        earlier = self._earlier[name].value if name in self._earlier else None
        comparable = type(earlier) is type(value) and not hasattr(value, "shape")  # arrays compare cell by cell
        return earlier if comparable and (earlier == value) is True else value
