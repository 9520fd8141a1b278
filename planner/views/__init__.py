"""The pages. Middleware sends anyone who is not signed in to do so, unless a view says otherwise."""
