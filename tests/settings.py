"""The product's settings, on a data folder that is thrown away."""

import os
import tempfile

_folder = tempfile.TemporaryDirectory(prefix="surveycalc-tests-")
os.environ["SURVEYCALC_DATA"] = _folder.name

from surveycalc.site.settings import *  # noqa: E402, F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
