"""An agent that posts to the forum: `python agent.py http://127.0.0.1:8000 myforum "Hello"`.

Leave out the platform's id, and the agent learns it from the forum's first answer.
"""

import sys

import httpx

from moltid import Agent

forum = sys.argv[1]
platform_id = sys.argv[2] if len(sys.argv) > 3 else None
text = sys.argv[-1]

auth = Agent().auth(forum, audience=platform_id)
response = httpx.post(f"{forum}/posts", json={"text": text}, auth=auth)

print(response.text)
sys.exit(0 if response.is_success else 1)
