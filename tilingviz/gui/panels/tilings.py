"""The seed and the method, and the controls for watching a chain."""

from functools import partial

from PySide6.QtWidgets import QLineEdit, QWidget

from tilingviz.document.scene import Scene
from tilingviz.gui.commands import Command, Menu, Section
from tilingviz.gui.panels.restyling import restyle
from tilingviz.gui.panels.tabs import Page
from tilingviz.gui.sentences import sentence
from tilingviz.gui.state.editor import Editor
from tilingviz.gui.state.playback import SPEEDS, Playback
from tilingviz.gui.state.results import Results
from tilingviz.gui.widgets.controls import Choice, button, check_box, grey_out, label, rule, slider
from tilingviz.gui.widgets.layouts import column, form_of, row
from tilingviz.gui.widgets.plots import Curve, Plot
from tilingviz.gui.widgets.theme import ACCENT
from tilingviz.model.errors import MethodError
from tilingviz.model.seeds import SAMPLING_METHODS, check_seed
from tilingviz.sampling.advice import seconds_saved_by_shuffling
from tilingviz.sampling.routes import check_method, fresh_seed, prefer

_EARLIER_RUN = "#9aa6b5"


def resample(editor: Editor) -> None:
    editor.set_scene(editor.scene.resampled(fresh_seed()), "New sample")


class TilingsPanel(Page):
    title = "Tilings"
    contents = "Which tilings count, the seed and the sampling method"

    def __init__(
        self, editor: Editor, results: Results, playback: Playback, refinements: QWidget
    ) -> None:
        super().__init__()
        self._editor, self._results, self._playback = editor, results, playback
        self.seed = QLineEdit(maxLength=40)
        self.seed.setAccessibleName("Seed")
        self.seed.editingFinished.connect(self._take_seed)
        self.method = Choice(SAMPLING_METHODS, self._take_method, why_not=self._why_not_method)
        self.advice = label("")
        self.play = button(
            "Watch CFTP", playback.toggle, "Replay the run that gives this seed's tiling"
        )
        self.step = button("Step", playback.step_once)
        self.back = button("Stop", playback.stop, "Back to the sample")
        self.modes = {
            mode: button(title, partial(playback.begin, mode), tip)
            for mode, title, tip in (
                ("top", "Top", "The highest tiling"),
                ("bottom", "Bottom", "The lowest tiling"),
                ("flips", "Run flips", "Random flips from the tiling on show: not an exact sample"),
            )
        }
        self.speed = slider(SPEEDS[0], SPEEDS[-1])
        self.speed.setValue(playback.speed)
        self.speed.valueChanged.connect(lambda speed: setattr(playback, "speed", speed))
        self.plot = Plot("time, in sweeps", "gap", (0, 1))
        self.plot.setFixedHeight(150)
        new = button("New", lambda: resample(editor), "A new sample (Space)")
        form = form_of(("Seed", row(self.seed, new)), ("Method", self.method))
        self.side_by_side = check_box(
            "Show the two chains side by side", lambda on: restyle(editor, side_by_side=on)
        )
        watching = (
            row(self.play, self.step, self.back),
            row(label("Speed", wrap=False), self.speed),
            self.side_by_side,
            row(*self.modes.values()),
            self.plot,
        )
        title = label("The random tiling", bold=True)
        self.setLayout(column(refinements, rule(), title, form, self.advice, *watching, None))
        editor.changed.connect(self._show_scene)
        results.changed.connect(self._show_playback)
        playback.changed.connect(self._show_playback)
        self._show_scene()

    def commands(self) -> list[Section]:
        def show(mode: str, text: str) -> Command:
            return Command(
                mode,
                text,
                partial(self._playback.begin, mode),
                why_not=partial(self._playback.why_not, mode),
            )

        commands = [
            Command("sample", "&New sample", partial(resample, self._editor), ("Space", "Ctrl+R")),
            Command(
                "watch",
                "&Watch CFTP",
                self._playback.toggle,
                ("W",),
                why_not=partial(self._playback.why_not, "cftp"),
                tip="See the sampler at work",
            ),
            show("top", "&Top tiling"),
            show("bottom", "&Bottom tiling"),
            show("flips", "Run &flips"),
            Command("stop", "Back to the &sample", self._playback.stop),
        ]
        return [Section(Menu.TILING, commands)]

    def _take_seed(self) -> None:
        text, scene = self.seed.text().strip(), self._editor.scene
        with self._editor.attempt():
            seed = check_seed(int(text) if text.isascii() and text.isdecimal() else None)
            if seed != scene.effective_seed:
                self._editor.set_scene(scene.resampled(seed), "Set seed")
        self._show_scene()

    def _why_not_method(self, method: str) -> str:
        try:
            check_method(self._editor.region, method)
        except MethodError as error:
            return str(error)
        return ""

    def _take_method(self, method: str) -> None:
        scene = self._editor.scene
        with self._editor.attempt():
            check_method(scene.region, method)
            self._editor.picks_method = False
            self._editor.set_scene(scene.resampled(scene.effective_seed, method), "Set method")
        self._show_scene()

    def _show_scene(self) -> None:
        self.seed.setText(str(self._editor.scene.effective_seed))
        self.method.select(self._editor.scene.method)
        self.advice.setText(self._advice(self._editor.scene))
        self.advice.setVisible(bool(self.advice.text()))

    def _advice(self, scene: Scene) -> str:
        if reason := self._why_not_method(scene.method):
            used = SAMPLING_METHODS[prefer(scene.region, scene.method)]
            return f"{sentence(reason)} {used} takes its place."
        is_slow = scene.method != "shuffle" and seconds_saved_by_shuffling(scene.region) > 1
        return "Shuffling is much quicker here." if is_slow else ""

    def _show_playback(self) -> None:
        playback = self._playback
        paused_text = "Play" if playback.can_advance else "Watch CFTP"
        self.play.setText("Pause" if playback.playing else paused_text)
        self.side_by_side.setChecked(self._editor.scene.style.side_by_side)
        self.back.setEnabled(playback.mode is not None)
        for mode, control in (("cftp", self.play), ("cftp", self.step), *self.modes.items()):
            grey_out(control, playback.why_not(mode))
        self.plot.setVisible(bool(playback.gaps))
        curves = []
        for start, run in playback.gaps.items():
            colour = ACCENT if start == min(playback.gaps) else _EARLIER_RUN
            curves.append(Curve([time for time, _ in run], [gap for _, gap in run], colour))
        self.plot.set_curves(curves)
