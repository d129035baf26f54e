"""One spelling for each party, across all the tables."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator
from difflib import SequenceMatcher

import numpy as np

from buckets.domain.findings import Finding
from buckets.domain.words import quoted
from buckets.inputs.tables.table import Coded
from buckets.inputs.values.vocabulary import name_key

_LEGAL_FORMS = {"the", "plc", "ltd", "limited", "ag", "sa", "na", "nv", "inc", "llc", "lp", "co", "corp", "gmbh", "and"}


class Spellings:
    """The committee's list decides a name's spelling; failing that, the commonest does."""

    def __init__(self, listed: Iterable[str], columns: Iterable[Coded[str]]) -> None:
        uses: Counter[str] = Counter()
        for column in columns:
            for name, times in zip(column.values, np.bincount(column.codes).tolist(), strict=False):
                uses[name or ""] += times
        self._spelling: dict[str, str] = {}
        for name in (*listed, *sorted(uses, key=lambda name: (-uses[name], name.isupper() or name.islower(), name))):
            self._spelling.setdefault(name_key(name), name)

    def __call__(self, name: str) -> str:
        return self._spelling.get(name_key(name), name)

    def known(self) -> list[str]:
        return sorted(filter(None, self._spelling.values()))

    def near_duplicates(self, dealers: Iterable[str]) -> Iterator[Finding]:
        words = {name: _words(name) for name in self.known()}
        by_start: dict[str, list[str]] = {}
        for name, own in words.items():
            for key in {"".join(own)[:2], "".join(own)[-3:]}:  # a slip leaves one end or the other whole
                by_start.setdefault(key, []).append(name)
        pairs = {
            tuple(sorted((dealer, other)))
            for dealer in sorted(set(dealers) & set(words))[:100]
            for key in ("".join(words[dealer])[:2], "".join(words[dealer])[-3:])
            for other in by_start.get(key, ())
            if other != dealer and _alike(words[dealer], words[other])
        }
        for one, other in sorted(pairs)[:20]:
            message = (
                f"{quoted(one)} and {quoted(other)} are treated as two parties. If they are one, spell them alike: "
                "it changes the count of dealers and the netting."
            )
            yield Finding("similar-names", message)


def _words(name: str) -> list[str]:
    bare = "".join(c for c in unicodedata.normalize("NFKD", name.casefold()) if not unicodedata.combining(c))
    words = re.findall(r"[^\W_]+", bare.replace(".", ""))
    return [word for word in words if word not in _LEGAL_FORMS] or words


def _alike(one: list[str], other: list[str]) -> bool:
    """The same but for punctuation, accents, legal form or a slip in one long word; not Dealer A and Dealer B."""
    if "".join(one) == "".join(other):
        return True
    differing = [(a, b) for a, b in zip(one, other, strict=False) if a != b]
    if len(one) != len(other) or len(differing) != 1:
        return False
    a, b = differing[0]
    return a.isalpha() and b.isalpha() and max(len(a), len(b)) > 4 and SequenceMatcher(None, a, b).ratio() >= 0.8
