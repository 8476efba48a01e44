import jwt
from support.server import MOLTID, ServerCase


class Offline(ServerCase):
    def test_pyjwt_verifies_tokens_from_before_and_after_a_rotation(self):
        keys = jwt.PyJWKClient(self.url + "/.well-known/jwks.json")

        def verify(token):
            return jwt.decode(token, keys.get_signing_key_from_jwt(token), algorithms=["EdDSA"], issuer="moltid")

        before = self.output(MOLTID, "agent", "token")
        self.output(MOLTID, "admin", "--endpoint", self.url, "keys", "rotate", "--reason", "a test")
        after = self.output(MOLTID, "agent", "token", "--fresh")
        self.assertNotEqual(*(jwt.get_unverified_header(token)["kid"] for token in (before, after)))
        self.assertEqual([verify(token)["trust_score"] for token in (before, after)], [1.01, 1.02])
