import os
from datetime import timedelta
from pathlib import Path

from surveycalc.folders import data_folder
from surveycalc.site import environment
from surveycalc.site.secret import secret_key

DATA = data_folder()
DATA.mkdir(mode=0o700, parents=True, exist_ok=True)
# A wheel has the templates and static files beside this module; a checkout has them at its root.
_HERE = Path(__file__).resolve().parent
ASSETS = _HERE if (_HERE / "templates").is_dir() else _HERE.parent.parent

DEBUG = False
SECRET_KEY = secret_key(DATA)
ALLOWED_HOSTS = [
    "localhost",
    "127.0.0.1",
    "[::1]",
    *os.environ.get("SURVEYCALC_HOSTS", "").replace(",", " ").split(),
]
PUBLIC_URL = environment.public_url()
"""Where people reach the office, without a closing slash; empty when that is not given."""
if PUBLIC_URL:
    ALLOWED_HOSTS.append(environment.host_of(PUBLIC_URL))
    CSRF_TRUSTED_ORIGINS = [PUBLIC_URL]
if PUBLIC_URL.startswith("https:"):
    SECURE_SSL_REDIRECT = True
    SESSION_COOKIE_SECURE = True
    CSRF_COOKIE_SECURE = True
    SECURE_SSL_HOST = PUBLIC_URL.removeprefix("https://")
    SECURE_REDIRECT_EXEMPT = ["^healthz$"]
    SECURE_HSTS_SECONDS = 31_536_000
    SECURE_HSTS_INCLUDE_SUBDOMAINS = True
    SECURE_HSTS_PRELOAD = True
GRID_SOURCE = os.environ.get("SURVEYCALC_GRID_URL", "https://cdn.proj.org")
"""Where the page that installs GEOID18 downloads it from."""
ROOT_URLCONF = "surveycalc.site.urls"

INSTALLED_APPS = [
    "projects.accounts",  # before Django's, whose changepassword it replaces
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "axes",
    "ninja",
    "crispy_forms",
    "crispy_bootstrap5",
    "django_htmx",
    "js_lib_bootstrap5",
    "js_lib_leaflet",
    "projects",
    "projects.review",
    "projects.documents",
    "projects.tools",
    "projects.retracement",
    "projects.sharing",
    "projects.traverses",
    "projects.zones",
    "projects.distortion",
    "projects.register",
    "projects.api",
    "projects.storage",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "projects.accounts.middleware.NewPasswordFirst",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "projects.accounts.middleware.office_time",
    "projects.accounts.middleware.content_policy",
    "projects.accounts.middleware.left_to_right",
    "projects.storage.grids.shared_grids",
    "axes.middleware.AxesMiddleware",
]
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [ASSETS / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
            "builtins": ["projects.templatetags.survey", "projects.templatetags.navigation"],
        },
    }
]
CRISPY_ALLOWED_TEMPLATE_PACKS = ["bootstrap5"]
CRISPY_TEMPLATE_PACK = "bootstrap5"

DATABASES: dict[str, environment.DjangoSettings] = {
    "default": environment.postgres()
    or {
        "ENGINE": "django.db.backends.sqlite3",
        "NAME": DATA / "surveycalc.sqlite3",
        # Without all three, concurrent saves fail with "database is locked".
        "OPTIONS": {
            "transaction_mode": "IMMEDIATE",
            "timeout": 30,
            "init_command": "PRAGMA journal_mode=WAL",
        },
    }
}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

AUTH_USER_MODEL = "accounts.User"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator"},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
]
AUTHENTICATION_BACKENDS = ["axes.backends.AxesStandaloneBackend", "django.contrib.auth.backends.ModelBackend"]
# By user name and address together, since a whole office may share one address.
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = timedelta(minutes=15)
AXES_RESET_ON_SUCCESS = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_DISABLE_ACCESS_LOG = True
AXES_USERNAME_CALLABLE = "projects.accounts.throttle.attempted_name"
AXES_LOCKOUT_CALLABLE = "projects.accounts.throttle.locked_out"
PASSWORD_RESET_TIMEOUT = 3600
LOGIN_URL = "login"
LOGOUT_REDIRECT_URL = "login"
LOGIN_REDIRECT_URL = "home"

_MAIL = environment.mail(PUBLIC_URL)
SENDS_MAIL = bool(_MAIL)
EMAIL_TIMEOUT = 10
globals().update(_MAIL)

STATIC_URL = "/static/"
STATICFILES_DIRS = [ASSETS / "static"]
WHITENOISE_USE_FINDERS = True

DATA_UPLOAD_MAX_MEMORY_SIZE = 20_000_000
TIME_ZONE = "UTC"
USE_I18N = False

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "handlers": {"terminal": {"class": "logging.StreamHandler"}},
    "root": {"handlers": ["terminal"], "level": "ERROR"},
    "loggers": {"django": {"level": "ERROR"}},
}
