"""The Django project and its one app. Importing this package does not import Django."""

import gc

# A plan is many small objects and few cycles. At Python's usual rate, collecting takes a third of the time.
gc.set_threshold(100_000, 20, 20)
