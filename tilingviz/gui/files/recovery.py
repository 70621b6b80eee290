"""Copies of unsaved work that outlive a crash."""

import secrets
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject

from tilingviz.document.scene import Document
from tilingviz.files.atomic import write_atomically
from tilingviz.files.document_writer import is_slow_to_write
from tilingviz.gui.state.runner import Runner
from tilingviz.gui.state.timers import one_shot
from tilingviz.jobs.process import ComputeProcess
from tilingviz.jobs.tasks import save
from tilingviz.model.progress import Report

_DELAY_MS = 400


@dataclass(frozen=True)
class Copy:
    """A document, a note of the file it came from, and a lock that its window holds while alive."""

    document: Path
    lock: QLockFile

    @staticmethod
    def at(document: Path) -> "Copy":
        lock = QLockFile(str(document.with_suffix(".lock")))
        lock.setStaleLockTime(0)  # only the death of its process makes a lock stale
        return Copy(document, lock)

    @property
    def origin_note(self) -> Path:
        return self.document.with_suffix(".origin")

    def origin(self) -> Path | None:
        with suppress(OSError):
            name = self.origin_note.read_text("utf-8", "surrogateescape")
            return Path(name) if name else None
        return None

    def erase(self) -> None:
        for path in (self.document, self.origin_note):
            with suppress(OSError):
                path.unlink()


class Recovery(QObject):
    def __init__(self, folder: Path, parent: QObject) -> None:
        super().__init__(parent)
        self._folder = folder
        self._own = Copy.at(folder / f"{secrets.token_hex(8)}.tiling")
        self._unsaved: tuple[Document, Path | None] | None = None
        self.runner = Runner("recovery", self, ComputeProcess(grace=5))
        self._timer = one_shot(self, self._store, _DELAY_MS)

    def keep(self, unsaved: tuple[Document, Path | None] | None) -> None:
        """Keep a copy of a document and the name of its file, or with None no copy."""
        self._unsaved = unsaved
        if not self._timer.isActive():  # not restarted, or steady editing would put it off for ever
            self._timer.start()

    def orphans(self) -> Iterator[Copy]:
        """Copies whose window is gone, newest first, each locked against other windows."""
        with suppress(OSError):
            for path in sorted(self._folder.glob("*.tiling"), key=lambda p: -p.stat().st_mtime):
                copy = Copy.at(path)
                if path != self._own.document and copy.lock.tryLock(0):
                    yield copy

    def adopt(self, copy: Copy) -> None:
        """Carry on in a recovered copy, so that there is no moment without one."""
        self.runner.cancel()
        self.release()
        self._own = copy

    def release(self) -> None:
        self._timer.stop()
        self._own.erase()
        self._own.lock.unlock()

    def _store(self) -> None:
        own, unsaved = self._own, self._unsaved
        if unsaved is not None and not own.lock.isLocked():
            with suppress(OSError):
                self._folder.mkdir(parents=True, exist_ok=True)
            own.lock.tryLock(0)

        def job(report: Report) -> list[object]:
            if unsaved is None:
                own.erase()
                return []
            document, origin = unsaved
            write_atomically(own.origin_note, str(origin or "").encode("utf-8", "surrogateescape"))
            if is_slow_to_write(document):
                return list(self.runner.process.call(save, document, own.document, report=report))
            return list(save(document, own.document, report))

        self.runner.start(job, lambda _: None)
