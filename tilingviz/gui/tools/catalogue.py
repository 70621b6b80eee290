"""The one list of tools. The canvas, the menu, the tool bar and the list of keys follow it."""

from tilingviz.gui.tools.base import Tool
from tilingviz.gui.tools.defects import BarrierTool, BlockTool, FixTool, HoleTool, MoveTool
from tilingviz.gui.tools.freeform import BrushTool, EraserTool, PolygonTool
from tilingviz.gui.tools.labels import ArrowTool, LabelTool, LineTool
from tilingviz.gui.tools.shapes import AztecTool, DiamondTool, HexagonTool, RectangleTool
from tilingviz.gui.tools.tilt import TiltTool
from tilingviz.gui.tools.weight import WeightTool

ToolGroup = tuple[type[Tool], ...]  # stands between two separators

ON_THE_TOOL_BAR: tuple[ToolGroup, ...] = (
    (MoveTool, HoleTool, BlockTool, FixTool, BarrierTool),
    (HexagonTool, DiamondTool, AztecTool, RectangleTool),
    (BrushTool, EraserTool, PolygonTool),
)
_IN_THE_MENU_ONLY: ToolGroup = (LabelTool, ArrowTool, LineTool, TiltTool, WeightTool)
TOOL_GROUPS = (*ON_THE_TOOL_BAR, _IN_THE_MENU_ONLY)
