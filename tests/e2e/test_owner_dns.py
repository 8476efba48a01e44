"""Proves a domain against dnslib, a DNS server that shares no code with the service's resolver."""

import contextlib
import tempfile
import unittest

from dnslib import CNAME, QTYPE, RCODE, RR, TXT, A, DNSRecord
from dnslib.server import DNSHandler, DNSServer
from support.server import MOLTID, listening, post

DOMAIN = "example.com"
NAME = "_moltid-challenge.example.com"
LONGEST_UDP_ANSWER = 512


def txt(name, *strings):
    return RR(name, QTYPE.TXT, rdata=TXT(list(strings)), ttl=3600)


def cname(name, target):
    return RR(name, QTYPE.CNAME, rdata=CNAME(target), ttl=3600)


class Zone:
    """Answers as a recursive resolver does. `spoil` turns a good answer into the bytes to send, or None for silence."""

    def __init__(self):
        self.records = []
        self.spoil = lambda reply: reply.pack()
        self.protocols = set()

    def resolve(self, request, handler):
        self.protocols.add(handler.protocol)
        reply = request.reply()
        name = request.q.qname
        for record in self.records:
            if record.rname == name and record.rtype in {QTYPE.CNAME, request.q.qtype}:
                reply.add_answer(record)
                if record.rtype == QTYPE.CNAME:
                    name = record.rdata.label
        if all(record.rname != name for record in self.records):
            reply.header.rcode = RCODE.NXDOMAIN
        # dnslib's own `truncate` drops the question, and a resolver ignores an answer that has none.
        if handler.protocol == "udp" and len(reply.pack()) > LONGEST_UDP_ANSWER:
            reply = request.reply()
            reply.header.tc = 1
        return reply


class SilenceError(Exception):
    """Ends a request with no answer."""


class Handler(DNSHandler):
    def handle(self):
        with contextlib.suppress(SilenceError):
            super().handle()

    def get_reply(self, data):
        zone = self.server.resolver
        answer = zone.spoil(zone.resolve(DNSRecord.parse(data), self))
        if answer is None:
            raise SilenceError
        return answer


@contextlib.contextmanager
def serving(zone):
    """Gives the address of a DNS server on loopback, which has one port for UDP and TCP."""

    def bind(port, *, tcp):
        return DNSServer(zone, "127.0.0.1", port, tcp=tcp, handler=Handler)

    with contextlib.ExitStack() as stack:
        udp = None
        while udp is None:
            tcp = bind(0, tcp=True)
            stack.callback(tcp.server.server_close)
            port = tcp.server.server_address[1]
            # A port that is free for TCP may be taken for UDP.
            with contextlib.suppress(OSError):
                udp = bind(port, tcp=False)
        stack.callback(udp.server.server_close)
        for server in (tcp, udp):
            server.start_thread()
            stack.callback(server.stop)
        yield f"127.0.0.1:{port}"


def failing_with(code):
    def spoil(reply):
        reply.header.rcode = code
        return reply.pack()

    return spoil


class OwnerDns(unittest.TestCase):
    def setUp(self):
        self.zone = Zone()
        dns_server = self.enterContext(serving(self.zone))
        data = self.enterContext(tempfile.TemporaryDirectory())
        command = [MOLTID, "serve", "--port", "0", "--aws-port", "0", "--data", data]
        self.url = self.enterContext(listening(command, MOLTID_DNS_SERVER=dns_server))
        self.key = post(self.url + "/dev/platform", name="acme")["api_key"]
        self.value = self.prove()["record"]["value"]

    def prove(self):
        """Past the request's deadline the answer is a 503, which raises."""
        return post(self.url + "/v1/owner/prove", api_key=self.key, domain=DOMAIN)

    def owner(self):
        return post(self.url + "/v1/platform/me", api_key=self.key).get("owner")

    def check_after(self, *, days):
        post(self.url + "/dev/clock", advance_seconds=days * 86_400)
        post(self.url + "/dev/run-workers")

    def assert_proven(self):
        self.assertEqual(self.prove()["status"], "proven")
        self.assertEqual(self.owner()["id"], "domain:example.com")

    def assert_pending(self, saying):
        answer = self.prove()
        self.assertEqual(answer["status"], "pending")
        self.assertIn(saying, answer["message"])
        self.assertIsNone(self.owner())
        return answer

    def assert_no_answer(self, spoil):
        """The right record is there, so only the fault stands in the way."""
        self.zone.records = [txt(NAME, self.value)]
        self.zone.spoil = spoil
        self.assertNotIn("found", self.assert_pending("DNS gave no answer"))

    def test_a_split_value_is_found_among_other_records(self):
        others = [txt(NAME, "v=spf1 -all"), txt(NAME, b"\xff\x1b[2J"), RR(NAME, rdata=A("192.0.2.1"))]
        self.zone.records = others
        found = self.assert_pending("has this account's value")["found"]
        self.assertEqual(len(found), 2)
        self.assertIn("v=spf1 -all", found)
        self.assertNotIn("\x1b", "".join(found))

        self.zone.records = [*others, txt(NAME, self.value[:5], self.value[5:40], self.value[40:])]
        self.assert_proven()

    def test_a_cname_is_followed(self):
        self.zone.records = [
            cname(NAME, "proofs.example.net"),
            cname("proofs.example.net", "acme.example.org"),
            txt("acme.example.org", self.value),
        ]
        self.assert_proven()

    def test_an_answer_too_long_for_udp_comes_by_tcp(self):
        others = [txt(NAME, f"{number}-{'x' * 240}") for number in range(30)]
        self.zone.records = [*others, txt(NAME, self.value)]
        self.assert_proven()
        self.assertIn("tcp", self.zone.protocols)

    def test_a_value_in_two_records_or_at_another_name_proves_nothing(self):
        self.zone.records = [txt(DOMAIN, self.value)]
        self.assert_pending("There is no TXT record")
        self.zone.records = [txt(NAME, self.value[:40]), txt(NAME, self.value[40:])]
        self.assert_pending("has this account's value")

    def test_a_silent_server_proves_nothing(self):
        self.assert_no_answer(lambda _: None)

    def test_a_server_that_fails_or_refuses_proves_nothing(self):
        self.assert_no_answer(failing_with(RCODE.SERVFAIL))
        self.assert_no_answer(failing_with(RCODE.REFUSED))

    def test_garbage_proves_nothing(self):
        self.assert_no_answer(lambda reply: reply.pack()[:2] + b"\xff" * 40 + self.value.encode())

    def test_the_daily_check_bears_a_failing_server_for_14_days(self):
        self.zone.records = [txt(NAME, self.value)]
        self.assert_proven()
        self.zone.records = []
        self.zone.spoil = failing_with(RCODE.SERVFAIL)
        self.check_after(days=1)
        self.check_after(days=12)
        self.assertEqual(self.owner()["age_days"], 13)
        self.check_after(days=1)
        self.assertIsNone(self.owner())
