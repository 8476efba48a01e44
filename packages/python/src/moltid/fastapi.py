"""The gate as a FastAPI dependency."""

from fastapi import HTTPException
from fastapi.openapi.models import HTTPBearer
from fastapi.requests import HTTPConnection
from fastapi.security.base import SecurityBase

from ._checks import check_type
from ._gate.asgi import request_of_scope
from ._gate.gate import AsyncGate
from .answers import Admission


class Admitted(SecurityBase):
    """`agent: Annotated[Admission, Depends(Admitted(gate))]` lets only admitted agents reach a route.

    **A dependency does not cover mounts**, even as `FastAPI(dependencies=[...])`. An app or `StaticFiles` under
    `app.mount`, a plain Starlette route and `/docs` stay open to anyone. `ASGIMiddleware` covers them all.

    A route never runs without an admission, so leave CORS preflights to `CORSMiddleware`.

    A refusal has the middleware's status and headers. Its body is FastAPI's, with the denial or error in `detail`.
    """

    def __init__(self, gate: AsyncGate) -> None:
        check_type("gate", gate, AsyncGate)
        self._gate = gate
        # These two put the scheme in the app's OpenAPI file.
        self.scheme_name = "MoltID"
        self.model = HTTPBearer(bearerFormat="JWT", description="A MoltID passport token, or a signed request")

    async def __call__(self, connection: HTTPConnection) -> Admission:
        verdict = await self._gate._decide(request_of_scope(connection.scope))
        if verdict.allowed:
            return verdict.agent
        detail = verdict.document.get("data") or verdict.document["error"]
        raise HTTPException(verdict.status, detail, verdict.headers)
