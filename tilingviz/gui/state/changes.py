"""Which changes to a document are work that could be lost."""

from dataclasses import replace
from operator import attrgetter

from tilingviz.document.scene import Document, Scene

_work_in = attrgetter("region", "family", "labels", "slide", "caption")


def is_same_work(first: Scene, second: Scene) -> bool:
    """Whether they differ at most in the sample and the view, which are no loss."""
    return bool(_work_in(first) == _work_in(second))


def is_kept_in(stored: Scene, shown: Scene) -> bool:
    """Whether a lecture's scene has all the work that is on the canvas."""
    return is_same_work(stored, shown.with_missing_words_from(stored))


def is_same_picture(stored: Scene, shown: Scene) -> bool:
    """Whether they agree even in view, seed and words. What is being watched may differ."""
    return replace(stored, unknown=shown.unknown, tiling=shown.tiling, replay=shown.replay) == shown


def _shows_a_stored_scene(document: Document) -> bool:
    shown = document.scene  # whose words are gone, if it has just been added
    return any(is_same_picture(s, shown.with_missing_words_from(s)) for s in document.scenes)


def is_modified(now: Document, saved: Document, has_file: bool) -> bool:
    """A new seed or view alone counts only in a document that has a file."""
    if now.scenes != saved.scenes:
        return True
    if _shows_a_stored_scene(now) and _shows_a_stored_scene(saved):
        return False  # only leafing through a lecture
    return now != saved if has_file else not is_same_work(now.scene, saved.scene)
