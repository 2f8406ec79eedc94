from base64 import b64encode
from datetime import timedelta
from typing import ClassVar

from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.contrib.auth.validators import UnicodeUsernameValidator
from django.core.exceptions import PermissionDenied
from django.db import models
from django.db.models.functions import Lower
from django.utils import timezone
from django.utils.crypto import salted_hmac

from surveycalc.traverse.standards import STANDARDS

RECENT = timedelta(days=7)
"""How long a change to an account shows on the revisions that it signs."""


class Role(models.TextChoices):
    ADMINISTRATOR = "administrator", "Administrator: also manages people and the office"
    SURVEYOR = "surveyor", "Surveyor: calculates and checks"
    VIEWER = "viewer", "Viewer: reads and prints"


class UserManager(BaseUserManager["User"]):
    def get_by_natural_key(self, username: str | None) -> "User":
        return self.get(username__iexact=username)


class User(AbstractBaseUser):
    username = models.CharField(
        "user name", max_length=100, unique=True, validators=[UnicodeUsernameValidator()]
    )
    name = models.CharField("full name", max_length=80, help_text="As it prints on the sheets.")
    initials = models.CharField(max_length=6)
    licence_number = models.CharField("license number", max_length=30, blank=True)
    licence_state = models.CharField("license state", max_length=20, blank=True)
    email = models.EmailField(
        "e-mail address", blank=True, help_text="For word of revisions, and to reset a forgotten password."
    )
    role = models.CharField(max_length=20, choices=Role, default=Role.SURVEYOR)
    is_active = models.BooleanField(
        "active", default=True, help_text="An archived account cannot log in; its signatures stay."
    )
    is_example = models.BooleanField(default=False)
    reset_sent_at = models.DateTimeField(null=True, editable=False)
    must_change_password = models.BooleanField(default=False, editable=False)
    access_epoch = models.PositiveIntegerField(
        default=0, editable=False, help_text="Raising it ends the account's sessions and mailed links."
    )
    version = models.PositiveIntegerField(default=1)

    objects: ClassVar[UserManager] = UserManager()
    USERNAME_FIELD = "username"

    class Meta:
        ordering = ["name"]
        constraints = [
            models.UniqueConstraint(
                Lower("username"), name="one_user_a_name", violation_error_message="That user name is taken."
            )
        ]

    def __str__(self) -> str:
        return self.name

    def get_session_auth_hash(self) -> str:
        plain = super().get_session_auth_hash()
        if not self.access_epoch:
            return plain
        return salted_hmac("access epoch", f"{self.access_epoch} {plain}", algorithm="sha256").hexdigest()

    @property
    def licence(self) -> str:
        return f"{self.licence_state} {self.licence_number}".strip() if self.licence_number else ""

    @property
    def is_administrator(self) -> bool:
        return self.is_active and self.role == Role.ADMINISTRATOR

    @property
    def is_surveyor(self) -> bool:
        return self.is_active and self.role in (Role.ADMINISTRATOR, Role.SURVEYOR)

    def require_administrator(self) -> None:
        if not self.is_administrator:
            raise PermissionDenied("Only an administrator can do this.")

    def require_surveyor(self) -> None:
        if not self.is_surveyor:
            raise PermissionDenied("A viewer can read and print, but not change or sign.")


class AccountChange(models.Model):
    """A change that bears on who can sign with an account. The log has it too, but names the account only in words."""

    class Kind(models.TextChoices):
        MADE = "made"
        PASSWORD = "password"
        EMAIL = "email"
        LICENSE = "license"

    person = models.ForeignKey(User, models.PROTECT, related_name="account_changes")
    kind = models.CharField(max_length=20, choices=Kind)
    by = models.ForeignKey(
        User, models.PROTECT, null=True, related_name="+", help_text="Null for the server's command line."
    )
    by_name = models.CharField(max_length=80, blank=True)
    at = models.DateTimeField(default=timezone.now)
    used_at = models.DateTimeField(
        null=True, help_text="When the reset password, or a link to the changed address, set a new password."
    )
    former_license = models.CharField(max_length=60, blank=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.person}: {self.kind}"


def standard_table() -> str:
    return STANDARDS


class Office(models.Model):
    """The one office that this installation serves."""

    name = models.CharField("office name", max_length=80)
    address = models.TextField(max_length=200, blank=True)
    time_zone = models.CharField(max_length=60, default="UTC", help_text="Signatures are dated in it.")
    closure_standards = models.TextField(
        default=standard_table,
        max_length=3000,
        help_text="For traverses, one a line: name; ratio; seconds × √n; before or after azimuth adjustment.",
    )
    tile_address = models.CharField(
        "address of map tiles",
        max_length=300,
        blank=True,
        help_text="With {z}, {x} and {y} in it. Empty for a map without a background.",
    )
    tile_credit = models.CharField(
        "credit for the tiles", max_length=120, blank=True, help_text="As their provider asks."
    )
    may_issue_alone = models.BooleanField(
        "let a calculator issue a revision without a second check",
        default=False,
        help_text="For an office with one surveyor. It locks the factor, and every sheet says that it had no second check.",
    )
    logo_png = models.BinaryField(blank=True, default=b"")
    version = models.PositiveIntegerField(default=1)

    def __str__(self) -> str:
        return self.name

    @classmethod
    def get(cls) -> "Office":
        return cls.objects.first() or cls(pk=1)

    @classmethod
    def hold(cls) -> "Office":
        """The office, with its row locked until the transaction ends."""
        return cls.objects.select_for_update().get_or_create(pk=1)[0]

    @property
    def logo_uri(self) -> str:
        return f"data:image/png;base64,{b64encode(self.logo_png).decode()}" if self.logo_png else ""
