"""Where data, jobs and logs go."""

from planner import folders

DATA_FOLDER = folders.data_folder()
SECRET_KEY = folders.secret_key(DATA_FOLDER)

DATABASES = {
    "default": {
        "ENGINE": "django.db.backends.sqlite3",
        "NAME": DATA_FOLDER / "tripod.sqlite3",
        # A transaction that reads and then writes fails at once under another writer, unless it is IMMEDIATE.
        "OPTIONS": {"init_command": "PRAGMA journal_mode=WAL", "transaction_mode": "IMMEDIATE", "timeout": 20},
    }
}

CELERY_BROKER_URL = "filesystem://"
CELERY_BROKER_TRANSPORT = "planner.jobs.transport:Transport"
CELERY_BROKER_TRANSPORT_OPTIONS = {
    "data_folder_in": str(DATA_FOLDER / "queue"),
    "data_folder_out": str(DATA_FOLDER / "queue"),
    "control_folder": str(DATA_FOLDER / "queue" / "control"),
    "polling_interval": 0.1,
}
CELERY_TASK_IGNORE_RESULT = True
CELERY_WORKER_ENABLE_REMOTE_CONTROL = False
CELERY_WORKER_HIJACK_ROOT_LOGGER = False
CELERY_WORKER_PREFETCH_MULTIPLIER = 1

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "{asctime} {levelname} {name}: {message}", "style": "{"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    # Warnings about requests name their paths, which can hold the secret of a link.
    "loggers": {
        name: {"level": "ERROR"} for name in ("django.request", "django.security.csrf", "kombu", "waitress.queue")
    },
}
