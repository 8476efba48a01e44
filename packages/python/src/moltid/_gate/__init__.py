"""The gate in front of a platform's app, with its cache and its middleware."""
