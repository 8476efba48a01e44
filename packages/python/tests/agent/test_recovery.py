"""A recovery key gets a passport back."""

import pytest
from servers import lose_answer

from moltid import Agent, ApiError, AsyncAgent, Identity, Limits, NoAnswerError, Service

RECOVERY_KEY = Identity.generate()


@pytest.fixture
def stolen(server):
    agent = server.agent()
    agent.set_guardian(key=RECOVERY_KEY)
    return agent


def test_it_ends_the_old_key_and_can_be_repeated_after_a_lost_answer(server, proxy, stolen):
    token = stolen.token()
    keys = {"recovery_key": RECOVERY_KEY, "new_key": Identity.generate()}
    proxy.once("/v1/agent/rotate-key", lose_answer)
    with pytest.raises(NoAnswerError):
        Agent.recover(stolen.passport_id, **keys, url=proxy.url, limits=Limits(attempts=1))
    agent = Agent.recover(stolen.passport_id, **keys, url=proxy.url)
    assert (agent.status().passport_id, agent.identity.public_key) == (stolen.passport_id, keys["new_key"].public_key)
    assert Service(server.url).verify_token(token).denial_code == "token_revoked"


@pytest.mark.anyio
async def test_only_the_recovery_key_will_do(server, stolen):
    options = {"new_key": Identity.generate(), "url": server.url}
    with pytest.raises(ApiError) as refused:
        await AsyncAgent.recover(stolen.passport_id, recovery_key=Identity.generate(), **options)
    assert refused.value.status == 401
    async with await AsyncAgent.recover(stolen.passport_id, recovery_key=RECOVERY_KEY, **options) as agent:
        assert (await agent.status()).passport_id == stolen.passport_id
