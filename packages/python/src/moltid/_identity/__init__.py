"""An agent's Ed25519 key: finding it, reading it, signing with it and replacing its file."""
