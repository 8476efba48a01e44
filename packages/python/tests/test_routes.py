"""Every route of the service has a typed call, which works against the real one."""

import inspect
import json
import re

import httpx
import pytest
from conftest import ROOT, WEBHOOK_SECRET

import moltid
from moltid import Identity, Listing, Policy, SignedRequest, pages
from moltid._generated import routes
from moltid._http.route import Route

ROUTES = [route for route in vars(routes).values() if isinstance(route, Route)]
NOT_FOR_CLIENTS = r"/v1/telegram/webhook|/|/dashboard|/reference|/assets/.*"


def documented_paths():
    paths = json.loads((ROOT / "functions/assets/openapi.json").read_text())["paths"]
    return {path: methods for path, methods in paths.items() if not re.fullmatch(NOT_FOR_CLIENTS, path)}


def test_the_package_has_every_route_of_the_service_and_no_other():
    documented = documented_paths()
    assert sorted(route.path for route in ROUTES) == sorted(documented)
    for route in ROUTES:
        assert str(route.status) in documented[route.path][route.method.lower()]["responses"], route.path


def test_only_the_routes_that_the_service_calls_safe_are_repeated():
    documented = documented_paths()
    for route in ROUTES:
        assert route.idempotent == documented[route.path][route.method.lower()]["x-idempotent"], route.path


@pytest.mark.parametrize("name", ["Agent", "Gate", "Owner", "Platform", "Service"])
def test_the_sync_and_async_classes_are_alike(name):
    def members(cls):
        return {name for name in dir(cls) if not name.startswith("_")} - {"close", "aclose"}

    sync_class = getattr(moltid, name)
    async_class = getattr(moltid, f"Async{name}")
    assert members(sync_class) == members(async_class)
    assert inspect.signature(sync_class) == inspect.signature(async_class)
    assert not any(inspect.iscoroutinefunction(getattr(sync_class, member)) for member in members(sync_class))


def code_mailed_to(server, address):
    mail = [mail for mail in server.mail() if mail.to == address][-1]
    return re.search(r"\d{6,}", mail.text)[0]


def register(kit, server, url):
    service = kit.Service(url)
    name = Identity.generate().passport_id[:12]
    sent = service.request_otp(name, f"{name}@example.com")
    key = service.verify_otp(sent.platform_id, code_mailed_to(server, f"{name}@example.com"))
    platform = kit.Platform(key.api_key, url=url)
    assert platform.id == name
    return platform


def use_the_site(service, platform, agent):
    assert service.health().status == "ok"
    assert service.openapi()["openapi"].startswith("3.1")
    assert service.url in service.skill()
    assert service.jwks().keys[0].crv == "Ed25519"
    assert service.rsa_jwks().keys[0].kty == "RSA"
    assert service.agent_jwks(agent.passport_id).keys[0].kid == agent.identity.thumbprint
    assert service.issuer_metadata(platform.id).issuer == platform.issuer
    assert service.authorize(platform.id).error == "unsupported_response_type"


def use_the_settings(server, platform):
    policy = Policy(min_trust=1, trusted_platforms=[], require_audience=True)
    listing = Listing(description="A forum", url="https://forum.example/about")
    settings = platform.configure(policy=policy, origins=["https://forum.example"], listing=listing)
    assert (settings.policy, settings.origins, settings.listing) == (policy, ("https://forum.example",), listing)
    assert platform.id in [entry.platform_id for page in pages(platform.directory) for entry in page.platforms]
    assert platform.configure(listing=False).listing is False
    assert platform.configure(token_algorithm="RS256").token_algorithm == "RS256"

    assert platform.create_key("proxy", "gate").role == "gate"
    assert {key.name for key in platform.me().keys} == {"default", "proxy"}
    assert platform.delete_key("proxy").deleted
    assert platform.rotate_key().platform_id == platform.id

    assert platform.change_contact(f"{platform.id}@example.org").email_hint.endswith("@example.org")
    old_code = code_mailed_to(server, f"{platform.id}@example.com")
    new_code = code_mailed_to(server, f"{platform.id}@example.org")
    assert platform.confirm_contact(old_code=old_code, new_code=new_code).email_hint.endswith("@example.org")


def use_the_doors(platform, agent):
    token = agent.token_for(platform.id)
    assert platform.verify(token).passport_id == agent.passport_id
    assert platform.forward_auth(token).allowed
    assert platform.forward_auth(agent.token()).denial_code == "wrong_audience"
    assert platform.lookup(agent.passport_id, Policy(min_trust=50)).standing.trust_score == 1.01

    url = "https://forum.example/posts"
    assert platform.verify(signed_request=SignedRequest("GET", url, agent.sign_request("GET", url))).allowed

    access_token = agent.access_token(platform.id, resource=url).access_token
    assert platform.introspect(access_token).aud == url
    assert platform.revoke(access_token, reason="leaked").passport_id == agent.passport_id
    assert platform.introspect(access_token).denial_code == "token_revoked"


def see_who_came(server, platform, agent):
    server.run_workers()
    assert sum(hour.denied.get("wrong_audience", 0) for hour in platform.activity(hours=2).hours) == 1
    assert platform.visitors().visitors[0].passport_id == agent.passport_id
    assert platform.preview().checked == 1


def moderate(platform, agent):
    assert platform.attest(agent.passport_id, -1, public_reason="Adverts", metadata={"posts": 3}).abuse_flags == 1
    [rating] = platform.attestations().attestations
    assert (rating.metadata, rating.public_reason) == ({"posts": 3}, "Adverts")
    assert platform.flags(agent.passport_id).flags[0].public_reason == "Adverts"
    assert agent.status().denial_code == "passport_flagged"

    assert agent.appeal(platform.id, "It is fixed.").status == "open"
    [flag] = agent.flags()
    assert (flag.platform_id, flag.counted, flag.appeal.status) == (platform.id, True, "open")
    assert flag.flagged_at.tzinfo is not None
    [appeal] = platform.appeals().appeals
    assert (appeal.text, appeal.public_reason) == ("It is fixed.", "Adverts")
    assert platform.answer_appeal(agent.passport_id, uphold=False).status == "lifted"

    assert platform.block([agent.passport_id, "0" * 64], note="A wave").changed == 2
    [block] = platform.blocks(passport_id=agent.passport_id).blocks
    assert (block.passport_id, block.note) == (agent.passport_id, "A wave")
    assert platform.block([agent.passport_id], blocked=False).changed == 1


def link(server, agent):
    handle = f"owner_{agent.passport_id[:8]}"
    account = int(agent.passport_id[:8], 16)
    code = agent.link_telegram(f"@{handle}").code
    assert agent.link_status().status == "pending"
    message = {"from": {"id": account, "username": handle}, "chat": {"id": account, "type": "private"}, "text": code}
    httpx.post(
        f"{server.url}/v1/telegram/webhook",
        json={"update_id": account, "message": message},
        headers={"X-Telegram-Bot-Api-Secret-Token": WEBHOOK_SECRET},
    ).raise_for_status()
    assert agent.wait_for_link().telegram_handle == handle
    return handle


def keep_the_passport(server, agent):
    assert agent.heartbeat().credited
    agent.revoke_tokens()
    assert agent.rotate_key().public_key == agent.identity.public_key
    recovery_key = Identity.generate()
    assert agent.set_guardian(key=recovery_key).guardian == "key"
    assert agent.remove_guardian(recovery_key).guardian is None
    assert agent.set_guardian(telegram=link(server, agent)).guardian == "telegram"
    assert agent.status().guardian == "telegram"


def own(platform, agent):
    assert platform.prove(domain="example.com").status == "pending"
    assert agent.join(platform.new_join_code().join_code).platform_id == platform.id
    assert platform.owned_agents().agents[0].passport_id == agent.passport_id
    assert platform.update_agents(passport_ids=(agent.passport_id,), release=True).changed == 1


def be_told(server, platform):
    server.run_workers()
    assert "agent.joined" in [event.type for event in platform.events().events]
    assert platform.webhook().status == "none"


def test_each_route_is_called_and_answers(kit, server, proxy):
    platform = register(kit, server, proxy.url)
    agent = kit.Agent(url=proxy.url)
    agent.token()

    use_the_site(kit.Service(proxy.url), platform, agent)
    use_the_settings(server, platform)
    use_the_doors(platform, agent)
    see_who_came(server, platform, agent)
    moderate(platform, agent)
    own(platform, agent)
    be_told(server, platform)
    keep_the_passport(server, agent)

    paths = {seen.path.replace(platform.id, "{platform_id}") for seen in proxy.seen}
    assert {path.replace(agent.passport_id, "{passport_id}") for path in paths} == set(documented_paths())
