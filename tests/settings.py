"""The product's settings, on a data folder that is thrown away."""

import os
import tempfile

from surveycalc.site.environment import postgres

_folder = tempfile.TemporaryDirectory(prefix="surveycalc-tests-")
os.environ["SURVEYCALC_DATA"] = _folder.name
os.environ["SURVEYCALC_GRID_URL"] = f"file://{_folder.name}/no-grids"  # the tests download nothing
for _name in ("DATABASE_URL", "EMAIL_URL", "SURVEYCALC_URL"):  # the tests never touch a real office
    os.environ.pop(_name, None)

from surveycalc.site.settings import *  # noqa: E402, F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
if _url := os.environ.get("SURVEYCALC_TEST_DATABASE"):
    DATABASES = {"default": postgres(_url)}
WHITENOISE_AUTOREFRESH = True  # or each test client would list every static file as it starts
