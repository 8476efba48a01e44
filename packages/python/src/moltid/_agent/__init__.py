"""The agent: enrolment, tokens, heartbeats, key rotation, and `auth=` for HTTP clients."""
