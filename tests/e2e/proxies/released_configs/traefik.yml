# Traefik 3 in front of http://127.0.0.1:3000, admitting the agents that MoltID allows for the platform myforum.
# This file holds an API key: keep it private. Save it as traefik.yml, and in its folder run:
#   traefik --configFile=traefik.yml
global:
  checkNewVersion: false
  sendAnonymousUsage: false

entryPoints:
  # It trusts no proxy in front of it, so it replaces the agent's own X-Forwarded headers.
  agents:
    address: ":8080"

# Traefik reads this file twice: the part above as its static configuration, and `http` as its dynamic one.
providers:
  file:
    filename: traefik.yml
    watch: false

http:
  routers:
    moltid-gated:
      rule: HeaderRegexp(`Authorization`, `.`) || HeaderRegexp(`Signature-Input`, `.`)
      priority: 2
      middlewares:
        - moltid-rate-limit
        - moltid-strip
        - moltid-key
        - moltid-gate
      service: app

    # A request with no credential costs no call to the gate.
    moltid-no-credential:
      rule: PathPrefix(`/`)
      priority: 1
      middlewares: [moltid-challenge, moltid-enrol, moltid-refuse]
      service: noop@internal

  middlewares:
    # All platforms share the gate's throttle, so no one address may use it up.
    moltid-rate-limit:
      rateLimit:
        average: 20
        burst: 40

    # The agent's own headers never count. An empty value removes one.
    moltid-strip:
      headers:
        customRequestHeaders:
          X-MoltID-Key: ""
          X-MoltID-Method: ""
          X-MoltID-Host: ""
          X-MoltID-Uri: ""
          X-MoltID-Passport-Id: ""
          X-MoltID-Trust-Score: ""
          X-MoltID-Age-Days: ""
          X-MoltID-Telegram: ""
          X-MoltID-Denial-Code: ""
          Forwarded: ""

    moltid-key:
      headers:
        customRequestHeaders:
          X-MoltID-Key: "GATE_KEY"

    # Never point this at /v1/platform/verify. Its denials are 200s, which Traefik takes for a yes.
    moltid-gate:
      forwardAuth:
        address: "http://127.0.0.1:8787/v1/forward-auth/myforum"
        trustForwardHeader: false
        maxResponseBodySize: 65536
        # Traefik removes every request header that matches, and then copies the gate's. That keeps the key
        # from the app. Names with _ go too, since some apps read _ as -.
        authResponseHeadersRegex: "(?i)^x-moltid-|_"

    moltid-challenge:
      headers:
        customResponseHeaders:
          WWW-Authenticate: 'Bearer realm="myforum"'

    moltid-enrol:
      headers:
        customResponseHeaders:
          Link: '<http://127.0.0.1:8787/skill.md>; rel="help"'
          X-MoltID-Denial-Code: token_invalid

    # Traefik has no fixed answer. An allowlist that no caller is on gives the 401.
    moltid-refuse:
      ipAllowList:
        sourceRange: [255.255.255.255/32]
        rejectStatusCode: 401

  services:
    app:
      loadBalancer:
        servers:
          - url: "http://127.0.0.1:3000"
