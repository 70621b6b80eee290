"""When a case of a formula applies."""

from collections.abc import Callable
from typing import NamedTuple

from tilingviz.guessing.claim import Case, Claim


class Congruence(NamedTuple):
    """The sum of these parameters leaves this residue."""

    names: tuple[str, ...]
    modulus: int
    residue: int


def alternatives(claim: Claim, case: Case) -> list[list[Congruence]]:
    """The case applies if all the congruences of one list hold. It is empty if it always does."""
    places = claim.deciding_places(case)
    names = [claim.parameters[place] for place in places]
    moduli = [claim.moduli[place] for place in places]
    classes = sorted({tuple(each[place] for place in places) for each in case.residues})
    sums = {sum(residues) % 2 for residues in classes}
    if (
        len(places) > 2
        and set(moduli) == {2}
        and len(sums) == 1
        and len(classes) == 2 ** (len(places) - 1)
    ):
        return [[Congruence(tuple(names), 2, *sums)]]
    return [
        [Congruence((name,), m, r) for name, m, r in zip(names, moduli, residues, strict=True)]
        for residues in classes
        if residues
    ]


def in_words(claim: Claim, case: Case, spell: Callable[[str], str] = str) -> str:
    """As in "a, b even, or a odd and b even". Empty if it always applies."""
    texts = []
    for congruences in alternatives(claim, case):
        sums_that_are: dict[str, list[str]] = {}
        for names, modulus, residue in congruences:
            word = ("even", "odd")[residue] if modulus == 2 else f"= {residue} mod {modulus}"
            sums_that_are.setdefault(word, []).append(" + ".join(map(spell, names)))
        texts.append(" and ".join(f"{', '.join(x)} {word}" for word, x in sums_that_are.items()))
    return ", or ".join(texts)
