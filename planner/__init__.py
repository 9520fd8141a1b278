"""The Django project and its one app. Importing this package does not import Django."""
