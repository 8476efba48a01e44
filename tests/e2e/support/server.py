"""Runs the built `moltid`, with none of this machine's settings or credentials."""

import contextlib
import json
import os
import re
import subprocess
import tempfile
import unittest
import urllib.request
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]
MOLTID = str(Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")) / "debug/moltid")
ENV = {
    "PATH": os.environ["PATH"],
    "AWS_EC2_METADATA_DISABLED": "true",
    "AWS_ACCESS_KEY_ID": "local",
    "AWS_SECRET_ACCESS_KEY": "local",
    "SAM_CLI_TELEMETRY": "0",
}


@contextlib.contextmanager
def listening(command, **env):
    """Starts a server that prints its URL on its first line."""
    with subprocess.Popen(
        command, env=ENV | env, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
    ) as server:
        try:
            yield re.search(r"http://[\d.:]+", server.stdout.readline())[0]
        finally:
            server.kill()


def post(url, /, **fields):
    with urllib.request.urlopen(url, json.dumps(fields).encode(), timeout=30) as response:
        answer = json.load(response)
    return answer.get("data", answer)


class ServerCase(unittest.TestCase):
    """Each test has its own `moltid serve`."""

    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        command = [MOLTID, "serve", "--port", "0", "--aws-port", "0", "--data", self.folder / "data"]
        self.url = self.enterContext(listening(command, MOLTID_POW_DIFFICULTY="10"))
        self.env = {"MOLTID_URL": self.url, "HOME": str(self.folder)}

    def post(self, path, **fields):
        return post(self.url + path, **fields)

    def output(self, *command, cwd=None):
        ran = subprocess.run(
            command,
            env=ENV | self.env,
            cwd=cwd or self.folder,
            capture_output=True,
            text=True,
            timeout=600,
            check=False,
        )
        self.assertEqual(ran.returncode, 0, ran.stdout + ran.stderr)
        return ran.stdout.strip()
