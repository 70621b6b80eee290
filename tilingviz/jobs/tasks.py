"""What the compute processes do. The window imports this module only to name its functions, so
each of them imports its own heavy libraries.
"""

from collections.abc import Iterator
from functools import lru_cache
from typing import TYPE_CHECKING

from tilingviz.arithmetic.formatting import Numeral, ratio_text
from tilingviz.counting.result import Step
from tilingviz.document import Scene
from tilingviz.families.catalogue import FAMILIES
from tilingviz.families.growth import family_of
from tilingviz.families.table import Row, row_of
from tilingviz.files.opened import Opened
from tilingviz.files.sources import open_source, open_text
from tilingviz.jobs.answers import Facts, Sampled, TypesetStep
from tilingviz.model.axis import Axis
from tilingviz.model.errors import NoTilingError
from tilingviz.model.progress import Progress, Report, renamed, silent
from tilingviz.model.region import Region
from tilingviz.model.shapes import Hexagon, Shape
from tilingviz.model.tiling import Tiling
from tilingviz.sampling.chain import Chain

if TYPE_CHECKING:
    from tilingviz.sampling.preparation import Preparation

_PLAIN_COUNTS: dict[Shape, int] = {}
_PREPARED: dict[tuple[Region, str], "Preparation"] = {}
_WARM_UP = Region(Hexagon((2, 2, 2)), frozenset([(0, 1), (2, 3)]))
# Quick factors first; then long enough to test a leftover of some twenty thousand digits.
_FACTOR_SECONDS, _PRIMALITY_SECONDS = 2.0, 30.0


def load_counting() -> None:
    list(count(_WARM_UP, silent))


def load_sampling() -> None:
    list(chain(_WARM_UP.without_defects(), "cftp", 0, silent))


def count(region: Region, report: Report) -> Iterator[Facts]:
    """The count as soon as it is known, and then what goes with it."""
    from tilingviz.counting import dispatch
    from tilingviz.counting.obstruction import imbalance, obstruction

    found = dispatch.count(region, report=report)
    yield Facts(found.value, Numeral.of(found.value), found.method, found.known_primes)
    report(Progress("Explaining"))
    if abs(region.imbalance()) == 1:  # on a large region, the helpful cells take seconds to find
        yield Facts(obstruction=imbalance(region))
    why_not = None if found.value else obstruction(region)
    yield Facts(
        axis=dispatch.counted_axis(region), obstruction=why_not, steps=tuple(found.explain())
    )
    if region.shape not in _PLAIN_COUNTS:
        quiet = renamed(report, "Counting without the defects")
        plain = found if region.is_plain else dispatch.count(region.without_defects(), report=quiet)
        _PLAIN_COUNTS.clear()
        _PLAIN_COUNTS[region.shape] = plain.value
    whole = _PLAIN_COUNTS[region.shape]
    yield Facts(ratio=ratio_text(found.value, whole) if whole else "", counted=True)


def factor(facts: Facts, report: Report) -> Iterator[Facts]:
    from tilingviz.arithmetic.factoring import factorise_in_stages

    assert facts.count
    stages = factorise_in_stages(
        facts.count, _FACTOR_SECONDS, facts.known_primes, _PRIMALITY_SECONDS, report
    )
    yield from (Facts(factors=factors) for factors in stages)
    yield Facts(factored=True)


@lru_cache(maxsize=200)
def _svg(formula: str) -> str:
    import ziamath

    ziamath.config.svg2 = False  # Qt reads only SVG 1.2
    return str(ziamath.Latex(formula.replace(r"\det", r"\det\,"), size=17).svg())


def typeset(steps: tuple[Step, ...], report: Report) -> Iterator[Facts]:
    def svg(formula: str) -> str:
        report(Progress("Typesetting"))
        return _svg(formula)

    yield Facts(typeset=tuple(TypesetStep(s.text, tuple(map(svg, s.formulas))) for s in steps))


def chances(region: Region, report: Report) -> Iterator[Facts]:
    from tilingviz.counting.sweep.probabilities import probabilities

    yield Facts(chances=probabilities(region, report))


def halves(tiling: Tiling, axis: Axis, report: Report) -> Iterator[tuple[str, str]]:
    from tilingviz.figure.complete import half_counts

    yield half_counts(tiling, axis, report)


def chain(region: Region, method: str, seed: int | None, report: Report) -> Iterator[Chain]:
    """The chain for a seed, or with None the chain on all tilings."""
    from tilingviz.sampling.preparation import Preparation

    if (region, method) not in _PREPARED:
        _PREPARED.clear()
        _PREPARED[region, method] = Preparation(region, method, report)
    prepared = _PREPARED[region, method]
    yield prepared.whole_chain() if seed is None else prepared.chain(seed, report)


def everything(scenes: list[Scene], report: Report) -> Iterator[tuple[Scene, Facts | Sampled]]:
    """All that showing each scene needs, worked out ahead."""
    from tilingviz.sampling.dispatch import Sampler
    from tilingviz.sampling.routes import prefer

    for scene in scenes:
        region = scene.region
        yield from ((scene, facts) for facts in count(region, report))
        try:
            sampler = Sampler(region, prefer(region, scene.method), report)
            yield scene, Sampled(sampler.sample(scene.effective_seed), sampler.route)
            if "probabilities" in scene.style.views:
                yield from ((scene, facts) for facts in chances(region, report))
        except NoTilingError:
            continue


def table(family: str | Region, members: range, report: Report) -> Iterator[Row]:
    source = FAMILIES[family] if isinstance(family, str) else family_of(family)
    for n in members:
        report(Progress(f"n = {n}"))
        yield row_of(n, source.member(n), True, renamed(report, f"n = {n}"))


def gallery_entry(name: str, n: int, numbers: bool, report: Report) -> Iterator[object]:
    """A member's picture and, with `numbers`, its count by the sweep and the theorem's value."""
    from tilingviz.counting import dispatch
    from tilingviz.families.theorems import THEOREMS
    from tilingviz.figure.complete import picture_of

    family = FAMILIES[name]
    region = family.member(n)
    yield picture_of(Scene(region, family.style), False, report, allow_bare=True)
    if numbers:
        # The sweep owes nothing to the theorems, so their agreement means something.
        found = dispatch.count(region, "sweep" if region.cell_count() < 70_000 else "auto", report)
        stated = Numeral.of(THEOREMS[name](n)) if name in THEOREMS else None
        yield Numeral.of(found.value), found.method, stated


def opened(source: str, is_text: bool, cell: str | None, report: Report) -> Iterator[Opened]:
    report(Progress("Reading"))
    yield (open_text if is_text else open_source)(source, cell)
