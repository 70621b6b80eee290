"""A formula as plain text."""

from tilingviz.arithmetic.notation import in_ascii
from tilingviz.guessing.bodies import Recurrence
from tilingviz.guessing.claim import Claim
from tilingviz.guessing.factors import Kind
from tilingviz.guessing.writing.conditions import in_words
from tilingviz.guessing.writing.writer import Writer

_MEANINGS = {
    Kind.HYPERFACTORIAL: "{}(x) = 0! 1! ... (x - 1)!",
    Kind.SKIPPING: "{}(x) = (x - 2)! (x - 4)! ...",
    Kind.DOUBLE_HYPERFACTORIAL: "{}(x) = (x - 2)!! (x - 4)!! ...",
    Kind.RISING: "rising(x, k) = x (x + 1) ... (x + k - 1)",
}
_MEANINGS_IN_Q = {
    Kind.HYPERFACTORIAL: "{}(x; q) = (q; q)_0 (q; q)_1 ... (q; q)_(x - 1)",
    Kind.DOUBLE_HYPERFACTORIAL: "{}(x; q) = (1 - q^(x - 2)) (1 - q^(x - 4))^2 ...",
    Kind.BINOMIAL: "binomial(x, k; q) = (q; q)_x/((q; q)_k (q; q)_(x - k))",
}
_AT_HALVES = "{}(x) = Gamma(1/2) Gamma(3/2) ... Gamma(x) for half-integers"
_POCHHAMMER = "(x; q)_k = (1 - x) (1 - x q) ... (1 - x q^(k - 1))"


def _meanings(writer: Writer) -> list[str]:
    table = _MEANINGS_IN_Q if writer.claim.in_q else _MEANINGS
    meanings = [
        text.format(writer.letters.get(x)) for x, text in table.items() if x in writer.kinds
    ]
    if writer.has_halves:
        meanings.append(_AT_HALVES.format(writer.letters[Kind.HYPERFACTORIAL]))
    if writer.uses_pochhammer:
        meanings.append(_POCHHAMMER)
    return meanings


def as_text(claim: Claim) -> str:
    writer = Writer(claim)
    lines = [f"Conjecture, for {in_ascii(claim.domain)}:"]
    for case in claim.cases:
        body = case.body
        if isinstance(body, Recurrence):
            terms, initial = writer.earlier_terms(body), writer.initial_values(body)
            text = f"{writer.leading_term(body)} = {' '.join(terms)}, with {', '.join(initial)}"
        else:
            text = f"{writer.heading()} = {writer.expression(body)}"
        when = in_words(claim, case)
        lines.append(f"for {when}: {text}" if when else text)
    lines += (f"{'and' if i else 'where'} {text}" for i, text in enumerate(_meanings(writer)))
    return "\n".join(lines)
