"""Each HTTP client that takes an agent's `auth=`, as a function that sends one request and follows redirects."""

import asyncio

import httpx
import requests

from moltid import Agent, AsyncAgent


def with_httpx(method, url, auth, body=None):
    with httpx.Client(follow_redirects=True, verify=False) as client:
        return client.request(method, url, auth=auth, content=body)


def with_async_httpx(method, url, auth, body=None):
    async def stream():
        for chunk in body:
            yield chunk

    async def send():
        content = body if body is None or isinstance(body, bytes) else stream()
        async with httpx.AsyncClient(follow_redirects=True, verify=False) as client:
            return await client.request(method, url, auth=auth, content=content)

    return asyncio.run(send())


def with_requests(method, url, auth, body=None):
    return requests.request(method, url, auth=auth, data=body, timeout=30)


CLIENTS = {
    "httpx": (Agent, with_httpx),
    "requests": (Agent, with_requests),
    "async httpx": (AsyncAgent, with_async_httpx),
    "async httpx with a sync agent": (Agent, with_async_httpx),
}
