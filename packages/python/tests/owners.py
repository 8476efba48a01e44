"""Proves a domain at the local server."""

import secrets

import httpx


def publish(server, record):
    httpx.post(f"{server.url}/dev/dns", json={"name": record.name, "values": [record.value]}).raise_for_status()


def prove_a_domain(server, owner):
    """Gives the owner's id."""
    domain = f"fleet-{secrets.token_hex(6)}.com"
    publish(server, owner.prove(domain).record)
    return owner.prove(domain).owner.id
