"""An MCP server that only admitted agents can call: `MOLTID_API_KEY=pk_live_... python mcp_server.py [PORT]`.

Its address must be one of the platform's origins: `moltid platform configure --add-origin http://127.0.0.1:8000`.
"""

import sys

import uvicorn
from mcp.server.auth.middleware.auth_context import get_access_token
from mcp.server.mcpserver import MCPServer

from moltid import AsyncGate, AsyncPlatform
from moltid.mcp import PassportVerifier

PORT = int(sys.argv[1]) if len(sys.argv) > 1 else 8000

# A token's audience must be this server, or this platform as a whole. The gate is asked on each call, so a flag or a
# block stops the very next one.
verifier = PassportVerifier(AsyncGate(AsyncPlatform()), f"http://127.0.0.1:{PORT}/mcp", accept_scoped_tokens=True)
server = MCPServer("forum", token_verifier=verifier, auth=verifier.auth_settings())


@server.tool()
def whoami() -> str:
    """The caller's passport id."""
    token = get_access_token()
    if token is None:
        raise PermissionError("No agent was admitted.")
    return token.client_id


if __name__ == "__main__":
    uvicorn.run(verifier.install(server.streamable_http_app()), host="127.0.0.1", port=PORT)
