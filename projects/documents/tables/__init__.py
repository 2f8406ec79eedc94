"""Tables that can run to many sheets, as data. `render.render_table` prints one for a page or a PDF."""
