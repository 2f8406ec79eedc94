"""What the maps show, as latitudes and longitudes. The browser only draws it."""
