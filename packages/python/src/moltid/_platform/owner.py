"""`Owner` and `AsyncOwner`: prove a domain, let agents join, and list and stop them."""

import functools
from collections.abc import AsyncIterator, Iterable, Iterator, Sequence
from typing import ClassVar

from .. import answers
from .._checks import check_type, text_tuple
from .._clock import Clock
from .._http.blocking import blocking, run_sync
from .._http.client import BlockingClient
from .._http.limits import Limits
from .._http.paging import apages, pages
from .._settings import FilePath
from .feed import AsyncFeedMethods, FeedMethods
from .platform import AsyncPlatform, BlockingPlatform


class AsyncOwner(AsyncFeedMethods):
    """An account that answers for agents. A call that names passports takes up to 50, and changes all or none."""

    _account_type: ClassVar[type[AsyncPlatform]] = AsyncPlatform

    def __init__(
        self,
        api_key: str | None = None,
        *,
        key_file: FilePath | None = None,
        url: str | None = None,
        limits: Limits | None = None,
        clock: Clock | None = None,
    ) -> None:
        """With no key given, it is read from the file `MOLTID_API_KEY_FILE`, or else from `MOLTID_API_KEY`."""
        self._account = self._account_type(api_key, key_file=key_file, url=url, limits=limits, clock=clock)
        self._runtime = self._account._runtime

    @property
    def id(self) -> str:
        """The account that the key names."""
        return self._account.id

    async def me(self) -> answers.Settings:
        """The account. It has `owner` while a domain is proven, and `all_paused`."""
        return await self._account.me()

    async def prove(self, domain: str) -> answers.ProofState:
        """Looks for the domain's TXT record. While `status` is `pending`, publish `record` and call this again."""
        return await self._account.prove(domain=domain)

    async def remove_proof(self) -> answers.ProofState:
        """Ends the proof. The agents stay, but gates see no owner or name."""
        return await self._account.prove(remove=True)

    async def new_join_code(self, *, expires_in: int | None = None, uses: int | None = None) -> answers.NewJoinCode:
        """The code for agents' `MOLTID_JOIN_CODE`. It is shown once, and ends the last one."""
        return await self._account.new_join_code(expires_in=expires_in, uses=uses)

    async def agents(self, *, passport_id: str | None = None) -> AsyncIterator[answers.OwnedAgent]:
        """Every agent of the account, or only this one. It holds one page at a time."""
        async for page in apages(functools.partial(self._page, passport_id)):
            for agent in page.agents:
                yield agent

    async def pause(self, passport_ids: Iterable[str]) -> answers.AgentsUpdated:
        """Revokes their tokens, and stops them at every gate until `resume`."""
        return await self._account.update_agents(passport_ids=text_tuple("passport_ids", passport_ids), paused=True)

    async def resume(self, passport_ids: Iterable[str]) -> answers.AgentsUpdated:
        """Ends their own pause, and not that of `pause_all`."""
        return await self._account.update_agents(passport_ids=text_tuple("passport_ids", passport_ids), paused=False)

    async def pause_all(self) -> answers.AgentsUpdated:
        """Stops every agent of the account until `resume_all`. It revokes no token."""
        return await self._account.update_agents(all_paused=True)

    async def resume_all(self) -> answers.AgentsUpdated:
        """Ends `pause_all`. An agent that has a pause of its own stays paused."""
        return await self._account.update_agents(all_paused=False)

    async def rename(self, passport_id: str, name: str) -> answers.AgentsUpdated:
        """`""` removes the name."""
        check_type("name", name, str)
        return await self._account.update_agents(passport_ids=(passport_id,), name=name)

    async def release(self, passport_ids: Iterable[str]) -> answers.AgentsUpdated:
        """Lets them go, which also ends a pause and the name."""
        return await self._account.update_agents(passport_ids=text_tuple("passport_ids", passport_ids), release=True)

    async def events(
        self, *, cursor: str | None = None, limit: int | None = None, newest_first: bool | None = None
    ) -> answers.Events:
        """One page of the account's events. `read_events` gives them all."""
        return await self._account.events(cursor=cursor, limit=limit, newest_first=newest_first)

    async def webhook(
        self,
        *,
        rotate_secret: bool | None = None,
        test: bool | None = None,
        types: Sequence[str] | None = None,
        url: str | None = None,
    ) -> answers.Webhook:
        """Sets, tests or shows the account's webhook."""
        return await self._account.webhook(rotate_secret=rotate_secret, test=test, types=types, url=url)

    async def _page(self, passport_id: str | None, *, cursor: str | None) -> answers.OwnedAgents:
        return await self._account.owned_agents(passport_id=passport_id, limit=100, cursor=cursor)

    def __repr__(self) -> str:
        return f"<AsyncOwner {self.id} at {self.url}>"


class _BlockingOwner(AsyncOwner):
    _account_type = BlockingPlatform


class Owner(BlockingClient[AsyncOwner], FeedMethods):
    """An account that answers for agents. A call that names passports takes up to 50, and changes all or none."""

    def __init__(
        self,
        api_key: str | None = None,
        *,
        key_file: FilePath | None = None,
        url: str | None = None,
        limits: Limits | None = None,
        clock: Clock | None = None,
    ) -> None:
        """With no key given, it is read from the file `MOLTID_API_KEY_FILE`, or else from `MOLTID_API_KEY`."""
        self._inner = _BlockingOwner(api_key, key_file=key_file, url=url, limits=limits, clock=clock)

    @property
    def id(self) -> str:
        """The account that the key names."""
        return self._inner.id

    @property
    def _feed(self) -> AsyncFeedMethods:
        return self._inner

    def agents(self, *, passport_id: str | None = None) -> Iterator[answers.OwnedAgent]:
        """Every agent of the account, or only this one. It holds one page at a time."""
        for page in pages(lambda cursor: run_sync(self._inner._page(passport_id, cursor=cursor))):
            yield from page.agents

    me = blocking(AsyncOwner.me)
    prove = blocking(AsyncOwner.prove)
    remove_proof = blocking(AsyncOwner.remove_proof)
    new_join_code = blocking(AsyncOwner.new_join_code)
    pause = blocking(AsyncOwner.pause)
    resume = blocking(AsyncOwner.resume)
    pause_all = blocking(AsyncOwner.pause_all)
    resume_all = blocking(AsyncOwner.resume_all)
    rename = blocking(AsyncOwner.rename)
    release = blocking(AsyncOwner.release)
    events = blocking(AsyncOwner.events)
    webhook = blocking(AsyncOwner.webhook)

    def __repr__(self) -> str:
        return f"<Owner {self.id} at {self.url}>"
