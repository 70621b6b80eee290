import os

# Set QT_QPA_PLATFORM=xcb to watch the window's tests on a real display.
os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


def pytest_configure():
    """One application for all tests: an export would otherwise make one that has no widgets."""
    global _application
    from PySide6.QtWidgets import QApplication

    _application = QApplication.instance() or QApplication(["tests"])
    _application.setStyle("Fusion")
