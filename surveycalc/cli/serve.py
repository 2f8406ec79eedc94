import argparse
import os
import signal
import socket
import sys

from django.core.wsgi import get_wsgi_application
from waitress.server import create_server

from surveycalc.errors import InputError
from surveycalc.folders import data_folder
from surveycalc.formats.text import MOST_BYTES
from surveycalc.site import environment
from surveycalc.site.startup import open_office


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--host", default="127.0.0.1", help="0.0.0.0 serves the whole network (default: this computer)"
    )
    parser.add_argument("--port", type=int, default=8000)


def run(arguments: argparse.Namespace) -> None:
    host = arguments.host
    is_ipv6 = ":" in arguments.host
    try:
        listener = socket.create_server(
            (host, arguments.port), family=socket.AF_INET6 if is_ipv6 else socket.AF_INET
        )
    except (OSError, OverflowError) as error:
        raise InputError(
            f"Cannot listen on {host}, port {arguments.port}: {error}. Try another --port."
        ) from None
    if host not in ("127.0.0.1", "localhost", "::1") and not environment.public_url():
        os.environ.setdefault("SURVEYCALC_HOSTS", "*")
    open_office()
    from projects.accounts.services import setup_path
    from projects.register.building import resume_manuals
    from projects.storage.database import keep_connections_open

    keep_connections_open()
    resume_manuals()
    # Room above the limit lets the application, not the server, explain a file that is a little too large.
    server = create_server(
        get_wsgi_application(),
        sockets=[listener],
        threads=12,
        max_request_body_size=2 * MOST_BYTES,
        **environment.proxy(),
    )
    shown = f"[{host}]" if is_ipv6 else host
    if host in ("0.0.0.0", "::"):
        shown = "127.0.0.1"
    address = f"http://{shown}:{listener.getsockname()[1]}"
    store = "PostgreSQL" if environment.postgres() else data_folder()
    print(f"surveycalc is listening on {address}/ and keeps its data in {store}")
    if path := setup_path():
        print(
            f"Open this one-time link to create the administrator:\n{environment.public_url() or address}{path}"
        )
    sys.stdout.flush()
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
    server.run()
