"""Django settings, root URLs and WSGI: wiring only."""
