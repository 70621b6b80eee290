"""Builds the menus from the features' commands, and keeps them up to date."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu

from tilingviz.gui.commands import Command, Found, Menu, Section, without_mnemonic
from tilingviz.gui.sentences import sentence
from tilingviz.gui.widgets.controls import plain_tip
from tilingviz.gui.widgets.typing import finish_typing


class Menus(QObject):
    def __init__(self, window: QMainWindow, sections: Sequence[Section]) -> None:
        super().__init__(window)
        self._sections = sections
        self.actions: dict[str, QAction] = {}
        self.menus = {menu: QMenu(menu.value, window) for menu in Menu}
        self._commands: list[Command] = []
        for menu in self.menus.values():
            window.menuBar().addMenu(menu)
        for section in sections:
            self._add_section(self.menus[section.menu], section)
        self.refresh()

    def refresh(self) -> None:
        for command in self._commands:
            _update(self.actions[command.name], command)

    def everything(self) -> Iterator[Found]:
        for section in self._sections:
            place = without_mnemonic(section.menu.value)
            for entry in section.entries:
                if isinstance(entry, Command):
                    yield Found(place, entry)
                else:
                    commands = entry.commands() if callable(entry.commands) else entry.commands
                    inner = f"{place} ▸ {without_mnemonic(entry.title)}"
                    yield from (Found(inner, command) for command in commands)

    def shortcuts(self) -> dict[str, dict[str, str]]:
        """For each menu, the keys of its commands and what they do."""
        native = QKeySequence.SequenceFormat.NativeText
        return {
            without_mnemonic(menu.value): {
                ", ".join(key.toString(native) for key in action.shortcuts()[:2]): action.data()
                for action in widget.actions()
                if action.shortcuts()
            }
            for menu, widget in self.menus.items()
        }

    def _add_section(self, menu: QMenu, section: Section) -> None:
        menu.addSeparator()  # Qt hides one at the top
        for entry in section.entries:
            if isinstance(entry, Command):
                self._add(menu, entry)
                continue
            submenu = menu.addMenu(entry.title)
            if callable(entry.commands):
                menu.aboutToShow.connect(partial(self._list_afresh, submenu, entry.commands))
            else:
                for command in entry.commands:
                    self._add(submenu, command)

    def _add(self, menu: QMenu, command: Command) -> None:
        self.actions[command.name] = self._action(menu, command)
        self._commands.append(command)

    def _list_afresh(self, menu: QMenu, commands: Callable[[], Sequence[Command]]) -> None:
        menu.clear()
        for command in commands():
            _update(self._action(menu, command), command)
        menu.setEnabled(not menu.isEmpty())

    def _action(self, menu: QMenu, command: Command) -> QAction:
        action = menu.addAction(command.text)
        action.setShortcuts([QKeySequence(key) for key in command.keys])
        action.setData(command.title)
        action.setCheckable(command.is_checked is not None)
        _set_tips(action, command, "")
        action.triggered.connect(lambda: self.run(command))
        return action

    def run(self, command: Command) -> None:
        finish_typing()
        command.act()
        self.refresh()


def _set_tips(action: QAction, command: Command, reason: str) -> None:
    title = f"{action.data()} ({command.keys[0]})" if command.keys else action.data()
    action.setToolTip(plain_tip(f"{title}: {reason}") if reason else title)
    action.setStatusTip(sentence(reason) if reason else command.tip)


def _update(action: QAction, command: Command) -> None:
    if command.is_checked:
        action.setChecked(command.is_checked())
    if (reason := command.why_not()) or not action.isEnabled():
        action.setEnabled(not reason)
        _set_tips(action, command, reason)
    if command.current_text:
        action.setText(command.current_text())
