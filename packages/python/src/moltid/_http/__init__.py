"""Calls to the service: connections, retries, and reading answers."""
