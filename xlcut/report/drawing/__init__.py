"""The one geometry of a pattern that the PDF, SVG and DXF all draw, and the folders of drawings."""
