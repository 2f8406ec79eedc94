"""The 11×17 survey control sheet: one layout, which is drawn as SVG for HTML and PDF, and as DXF."""
