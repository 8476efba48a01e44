"""A webhook's receiver: `MOLTID_WEBHOOK_SECRET=whsec_... uvicorn --factory receiver:create_app --port 8002`.

It keeps a list of the passports that the gate now denies. `MOLTID_API_KEY_FILE` or `MOLTID_API_KEY` gives the API key.
"""

import os

from fastapi import FastAPI, HTTPException, Request

from moltid import AsyncPlatform, WebhookError, verify_webhook


def create_app() -> FastAPI:
    app = FastAPI(title="Receiver")
    secret = os.environ["MOLTID_WEBHOOK_SECRET"]
    platform = AsyncPlatform()
    suspended: dict[str, str] = {}

    @app.post("/events", status_code=204)
    async def receive(request: Request) -> None:
        try:
            event = verify_webhook(secret, request.headers, await request.body())
        except WebhookError as error:
            raise HTTPException(400, str(error)) from error
        passport_id = event.data.passport_id
        if passport_id is None:
            return
        # Events can come twice and out of order, so ask how things stand. If that fails, the 500 brings a retry.
        decision = await platform.lookup(passport_id)
        if decision.allowed:
            suspended.pop(passport_id, None)
        else:
            suspended[passport_id] = decision.denial_code

    @app.get("/suspended")
    async def read_suspended() -> dict[str, str]:
        return suspended

    return app
