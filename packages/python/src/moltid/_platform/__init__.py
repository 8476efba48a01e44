"""A platform's client: the routes that take an API key."""
