"""A mail server on loopback, and the settings that point at it."""

import socket
from email import message_from_bytes, policy

import pytest
from aiosmtpd.controller import Controller

from projects.accounts.mail import wait_until_sent

PUBLIC_URL = "https://survey.example.org"


def send_mail_to(settings, port):
    settings.SENDS_MAIL, settings.PUBLIC_URL = True, PUBLIC_URL
    settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
    settings.EMAIL_HOST, settings.EMAIL_PORT = "127.0.0.1", port
    settings.DEFAULT_FROM_EMAIL = "surveycalc@example.org"


class Inbox:
    def __init__(self):
        self.received, self.refused = [], set()

    async def handle_DATA(self, server, session, envelope):
        if self.refused & set(envelope.rcpt_tos):
            return "550 No such mailbox"
        message = message_from_bytes(envelope.content, policy=policy.default)
        message.recipients, message.text = envelope.rcpt_tos, message.get_content().replace("\r\n", "\n")
        self.received.append(message)
        return "250 OK"

    def take(self):
        """What has come since the last look."""
        wait_until_sent()
        taken, self.received = self.received, []
        return taken


@pytest.fixture
def inbox(settings):
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    server = Controller(Inbox(), "127.0.0.1", port, server_hostname="localhost")
    server.start()
    send_mail_to(settings, port)
    yield server.handler
    wait_until_sent()
    server.stop()


@pytest.fixture
def committing(django_capture_on_commit_callbacks):
    """A test's own transaction never commits. Leaving this block stands for the commit."""
    return lambda: django_capture_on_commit_callbacks(execute=True)
