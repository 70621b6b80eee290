"""The one list of tools. The canvas, the menu, the tool bar and the list of keys follow it."""

from tilingviz.gui.tools.base import Tool
from tilingviz.gui.tools.defects import BarrierTool, BlockTool, FixTool, HoleTool, MoveTool
from tilingviz.gui.tools.free import FreeTool
from tilingviz.gui.tools.freeform import BrushTool, EraserTool, PolygonTool
from tilingviz.gui.tools.labels import ArrowTool, LabelTool, LineTool
from tilingviz.gui.tools.shapes import AztecTool, DiamondTool, HexagonTool, RectangleTool
from tilingviz.gui.tools.tilt import TiltTool
from tilingviz.gui.tools.weight import WeightTool
from tilingviz.gui.tools.zigzag import ZigzagTool

# In groups between separators. The tools of one list share a button, so that all fit a low screen.
TOOL_STRIP: list[list[list[type[Tool]]]] = [
    [[MoveTool], [HoleTool], [BlockTool], [FixTool], [BarrierTool], [WeightTool, FreeTool]],
    [
        [HexagonTool, DiamondTool, AztecTool, RectangleTool],
        [BrushTool, EraserTool, PolygonTool, ZigzagTool],
    ],
    [[LabelTool], [ArrowTool, LineTool], [TiltTool]],
]
TOOL_GROUPS = tuple(tuple(tool for tools in group for tool in tools) for group in TOOL_STRIP)
