"""What leaves the office: links for outsiders, and telling whether a sheet is ours."""
