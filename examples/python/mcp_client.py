"""An agent on the official MCP client: `python mcp_client.py http://127.0.0.1:8000/mcp myforum`."""

import asyncio
import sys

import httpx2
from mcp import Client
from mcp.client.oauth import ClientCredentialsAuth
from mcp.client.streamable_http import streamable_http_client
from mcp.types import TextContent

from moltid import AsyncAgent


async def main(server: str, platform_id: str) -> None:
    agent = AsyncAgent()
    # The issuer is the `aud` of each assertion. It comes from the agent's own settings, and never from the server.
    issuer = f"{agent.url}/oauth/{platform_id}"
    auth = ClientCredentialsAuth(
        server, issuer=issuer, client_id=agent.passport_id, assertion_provider=agent.assertion, scopes=[]
    )
    async with (
        agent,
        httpx2.AsyncClient(auth=auth) as http,
        Client(streamable_http_client(server, http_client=http)) as client,
    ):
        result = await client.call_tool("whoami")
    for part in result.content:
        if isinstance(part, TextContent):
            print(part.text)


if __name__ == "__main__":
    asyncio.run(main(*sys.argv[1:]))
