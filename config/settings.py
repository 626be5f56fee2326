"""Settings. Everything an operator may change comes from the environment: docs/deployment.md."""

import os
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path

import environ
import platformdirs

from common.engine import limits
from config.csp import policy
from config.route_limits import allauth_rates
from config.secret import stored_secret_key

env = environ.Env()

# A wheel carries templates/, static/ and locale/ in this package; a checkout has them beside it.
_PACKAGE = Path(__file__).resolve().parent
ASSETS_DIR = _PACKAGE if (_PACKAGE / "templates").is_dir() else _PACKAGE.parent
DATA_DIR = Path(
    env.str("WINDWELL_DATA_DIR", "") or platformdirs.user_data_dir("windwell")
).resolve()
# The commands that store nothing work without it.
with suppress(OSError):
    DATA_DIR.mkdir(mode=0o700, parents=True, exist_ok=True)

# django-environ would read a key that starts with "$" as the name of another variable.
SECRET_KEY = os.environ.get("SECRET_KEY") or stored_secret_key(DATA_DIR)
DEBUG = env.bool("WINDWELL_DEBUG", False)
ALLOWED_HOSTS = ["localhost", "127.0.0.1", "[::1]", *env.list("ALLOWED_HOSTS", default=[])]
# Where browsers reach the server, if that is not where it listens. config/production.py sets it.
ADDRESS = ""

INSTALLED_APPS = [
    "django.contrib.admin",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "config.staticfiles.StaticFiles",
    "allauth",
    "allauth.account",
    "allauth.mfa",
    "crispy_forms",
    "crispy_bootstrap5",
    "django_filters",
    "django_tables2",
    "ninja",
    "projects",
    "sizing",
    "economics",
    "monitoring",
    "exchange",
]

MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.middleware.gzip.GZipMiddleware",
    "csp.middleware.CSPMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "django.middleware.common.CommonMiddleware",
    "config.limiting.BodyLimits",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "projects.people.preference_middleware.PreferencesMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "allauth.account.middleware.AccountMiddleware",
    "projects.access.field_role.FieldRoleMiddleware",
    "projects.sending.keeping.KeepUnsavedFormMiddleware",
    "projects.sending.once.SaveOnce",
    "config.limiting.RateLimits",
]
CSRF_FAILURE_VIEW = "projects.sending.keeping.stale_token"
DATA_UPLOAD_MAX_MEMORY_SIZE = limits.FORM_BYTES
DATA_UPLOAD_MAX_NUMBER_FIELDS = limits.FORM_FIELDS

ROOT_URLCONF = "config.urls"
WSGI_APPLICATION = "config.wsgi.application"

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [ASSETS_DIR / "templates"],
        "OPTIONS": {
            "loaders": [
                (
                    "common.web.template_loader.Loader",
                    [
                        "django.template.loaders.filesystem.Loader",
                        "django.template.loaders.app_directories.Loader",
                    ],
                )
            ],
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "projects.people.accounts.account_settings",
            ],
            # Each feature keeps its own tags, which a template loads by these names.
            "libraries": {
                "answer_tags": "economics.systems.answer.tags",
                "assumed_tags": "exchange.assumptions.tags",
                "books_tags": "economics.prices.project.tags",
                "catalogue_tags": "economics.prices.catalogue.tags",
                "conditions": "monitoring.fleet.tags",
                "demand_tags": "sizing.demand.tags",
                "document_tags": "exchange.documents.tags",
                "economics_tags": "economics.systems.tags",
                "finance_tags": "economics.finance.tags",
                "grid_tags": "sizing.records.tags",
                "import_tags": "projects.imports.tags",
                "input_tags": "exchange.sites.tags",
                "job_tags": "projects.jobs.tags",
                "monitoring_tags": "monitoring.installations.tags",
                "portfolio_tags": "exchange.portfolio.tags",
                "price_rows": "economics.prices.tags",
                "programme_tags": "exchange.programme.tags",
                "sizing_tags": "sizing.pumps.tags",
            },
            "builtins": [
                "common.web.kept",
                "common.web.tags",
                "exchange.help.tags",
                "exchange.sites.heading_tags",
                "projects.access.tags",
                "projects.sending.marks",
                "django.templatetags.i18n",
            ],
        },
    }
]
FORM_RENDERER = "common.forms.renderer.WidgetRenderer"
SESSION_ENGINE = "common.web.sessions"
MESSAGE_TAGS = {40: "danger"}
CRISPY_ALLOWED_TEMPLATE_PACKS = CRISPY_TEMPLATE_PACK = "bootstrap5"

if env.str("DATABASE_URL", ""):
    DATABASES = {"default": {**env.db_url(), "CONN_MAX_AGE": 60, "CONN_HEALTH_CHECKS": True}}
else:
    DATABASES = {
        "default": {
            "ENGINE": "django.db.backends.sqlite3",
            "NAME": DATA_DIR / "windwell.sqlite3",
            # A writer takes the lock as its transaction begins, and so waits instead of failing.
            "OPTIONS": {
                "init_command": "PRAGMA journal_mode=WAL; PRAGMA journal_size_limit=20000000",
                "transaction_mode": "IMMEDIATE",
                "timeout": 30,
            },
        }
    }
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

CELERY_BROKER_URL = env.str("BROKER_URL", "") or f"sqla+sqlite:///{DATA_DIR / 'broker.sqlite3'}"
CELERY_ACCEPT_CONTENT = ["json"]
CELERY_TASK_SERIALIZER = "json"
CELERY_TASK_IGNORE_RESULT = True
CELERY_TASK_SOFT_TIME_LIMIT = 540
CELERY_TASK_TIME_LIMIT = 570
# A request never waits for a broker that is down: the job's row is sent again later.
CELERY_TASK_PUBLISH_RETRY = False
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
# How long after a worker's death its chunk is free for another.
JOB_LEASE_SECONDS = float(env.str("WINDWELL_JOB_LEASE_SECONDS", "") or 30)

MAP_TILE_URL = env.str("WINDWELL_MAP_TILE_URL", "")
MAP_TILE_CREDIT = env.str("WINDWELL_MAP_TILE_CREDIT", "")
CONTENT_SECURITY_POLICY = policy(MAP_TILE_URL)

POWER_URL = (
    env.str("WINDWELL_POWER_URL", "") or "https://power.larc.nasa.gov/api/temporal/hourly/point"
)

AUTH_USER_MODEL = "projects.User"
AUTHENTICATION_BACKENDS = ["allauth.account.auth_backends.AuthenticationBackend"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("UserAttributeSimilarity", "MinimumLength", "CommonPassword", "NumericPassword")
]
LOGIN_URL = "account_login"
LOGIN_REDIRECT_URL = "home"
ACCOUNT_LOGIN_METHODS = {"email"}
ACCOUNT_SIGNUP_FIELDS = ["email*", "password1*"]
ACCOUNT_USER_MODEL_USERNAME_FIELD = None
ACCOUNT_EMAIL_VERIFICATION = "none"
ACCOUNT_LOGOUT_REDIRECT_URL = "account_login"
ACCOUNT_ADAPTER = "projects.people.accounts.Accounts"
ACCOUNT_SIGNUP_FORM_CLASS = "projects.people.signup_forms.SignupFields"
ACCOUNT_EMAIL_UNKNOWN_ACCOUNTS = False
ACCOUNT_RATE_LIMITS = allauth_rates()
OPEN_SIGNUP = env.bool("WINDWELL_OPEN_SIGNUP", False)
# Many installations have no mail server, so no address can be verified.
MFA_ALLOW_UNVERIFIED_EMAIL = True
MFA_TOTP_ISSUER = "Windwell"
MFA_TOTP_TOLERANCE = 1
CACHES = {
    "default": {
        "BACKEND": "django.core.cache.backends.db.DatabaseCache",
        "LOCATION": "windwell_cache",
        "OPTIONS": {"MAX_ENTRIES": 100_000},
    },
    # Parts of pages, in each server process: see common/web/kept.py.
    "rendered": {
        "BACKEND": "django.core.cache.backends.locmem.LocMemCache",
        "TIMEOUT": None,
        "OPTIONS": {"MAX_ENTRIES": 250},
    },
}

MAIL_ENABLED = bool(env.str("EMAIL_URL", ""))
globals().update(env.email_url_config(env.str("EMAIL_URL", "") or "dummymail://"))
DEFAULT_FROM_EMAIL = env.str("EMAIL_FROM", "") or "windwell@localhost"
EMAIL_TIMEOUT = 15

LANGUAGE_CODE = "en"
LANGUAGES = [
    ("en", "English"),
    ("fr", "Français"),
    ("es", "Español"),
    # The same words, with the decimal point that Mexico and most of Central America write.
    ("es-mx", "Español (México)"),
    ("pt", "Português"),
]
LOCALE_PATHS = [ASSETS_DIR / "locale"]
TIME_ZONE = "UTC"
USE_TZ = True

STATIC_URL = "/static/"
STATIC_ROOT = DATA_DIR / "static"
_PLOTLY = find_spec("plotly")
assert _PLOTLY is not None
assert _PLOTLY.origin is not None
STATICFILES_DIRS = [ASSETS_DIR / "static", ("plotly", Path(_PLOTLY.origin).parent / "package_data")]
# Uploads are rows of the database, so there is no default storage and no media folder.
STORAGES = {"staticfiles": {"BACKEND": "config.staticfiles.HashedFiles"}}
WHITENOISE_KEEP_ONLY_HASHED_FILES = True
WHITENOISE_USE_FINDERS = DEBUG or not STATIC_ROOT.is_dir()

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "handlers": {"console": {"class": "logging.StreamHandler"}},
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {"waitress.queue": {"level": "ERROR"}},
}
