"""Text that people type. Each reader says how well all of it fits, and the best fit is taken."""

import re
from collections.abc import Callable
from contextlib import suppress

from tilingviz.document.scene import Document
from tilingviz.files import json_values
from tilingviz.files.boards import board_readings
from tilingviz.files.cells import cell_readings
from tilingviz.files.graph_lists import graph_readings, is_named_a_graph, refuse_bad_edge
from tilingviz.files.lists import list_readings
from tilingviz.files.opened import Fit, Opened, Reading
from tilingviz.files.strangers import refusal, refusal_of_text, refuse_known_table
from tilingviz.files.unwrapping import Typed
from tilingviz.files.vax import vax_readings
from tilingviz.model.errors import InputError

# A reader gives no reading of a text that is not of its kind, and its best one first. If it gives
# several, the first has a note. It raises `InputError` for a text that is of its kind, but faulty.
# Of two equal fits the earlier is taken.
_READERS: tuple[Callable[[Typed], list[Reading]], ...] = (
    vax_readings,
    list_readings,
    cell_readings,
    board_readings,
    graph_readings,
)
_MOST_LISTS = 200_000
# A longer text was not typed by hand, and takes too long to be read in several ways.
_LONGEST_READ_TWICE = 1_000_000


def read_typed(text: str, cell: str | None) -> Opened:
    """`cell` is the symbol that the user has chosen for a board's cell."""
    if sum(map(text.count, "[{(")) > _MOST_LISTS and re.match(r"\s*[\[{]", text):
        _check_deep_json(text)
        raise refusal(f"JSON of some other program, or a list of over {_MOST_LISTS:,} rows")
    refuse_known_table(text)
    found = _readings_by_reader(Typed(text, cell))
    if not found:
        refuse_bad_edge(text)
        _check_deep_json(text)
        raise refusal_of_text(text)
    best, *others = sorted(found, key=lambda readings: -readings[0].fit)
    taken = best[0]
    rivals = [
        rival
        for rival, *_ in others
        if rival.fit > Fit.REMOTE
        and taken.fit < Fit.NAMED
        and rival.scene.region != taken.scene.region
    ]
    warnings = list(taken.notes)
    if rivals:
        told = warnings.pop() if warnings else f"read as {taken.meaning}"
        warnings.append(f"{told}. It may also be {' or '.join(each.meaning for each in rivals)}")
    return Opened(Document(taken.scene), tuple(warnings), readings=(*best, *rivals))


def _readings_by_reader(typed: Typed) -> list[list[Reading]]:
    """A reader's complaint counts only if no earlier reader has made sense of the text."""
    found: list[list[Reading]] = []
    if is_named_a_graph(typed.text):  # then no other reader's complaint is of use
        return [readings] if (readings := graph_readings(typed)) else []
    for reader in _READERS:
        try:
            if readings := reader(typed):
                found.append(readings)
        except InputError:
            if not found:
                with suppress(InputError):  # labels may be any words, which trouble other readers
                    if readings := graph_readings(typed):
                        return [readings]
                raise
        if found and len(typed.text) > _LONGEST_READ_TWICE:
            break
    return found


def _check_deep_json(text: str) -> None:
    """The JSON parser knows best what is wrong with brackets that are nested deeply."""
    if re.match(r"\s*(?:\[\s*){3}", text):
        json_values.parse(text)
