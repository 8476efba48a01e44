"""What the end-to-end tests share: a server, a browser, the proxies and the recipes of the docs."""
