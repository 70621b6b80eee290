"""What the pointer does on the canvas, a class a tool."""
