"""Tables of points, as delimited text or a spreadsheet's cells."""
