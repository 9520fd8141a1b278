"""Everything that reads or changes stored data. Pages, the API and tasks all come through here."""
