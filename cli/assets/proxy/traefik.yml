# Traefik 3 in front of @@upstream@@, admitting the agents that MoltID allows for the platform @@platform_id@@.
# This file holds an API key: keep it private. Save it as traefik.yml, and in its folder run:
#   traefik --configFile=traefik.yml
global:
  checkNewVersion: false
  sendAnonymousUsage: false

entryPoints:
  # It trusts no proxy in front of it, so it replaces the agent's own X-Forwarded headers.
  agents:
    address: ":@@listen@@"
    http:
      # An agent signs its path as it is, so // must reach the gate and the app unchanged.
      # A router that you add must allow for // and /../ in its rule.
      sanitizePath: false

  # Only Traefik calls this one, from the forwardAuth middlewares below.
  moltid-internal:
    address: "127.0.0.1:@@internal_port@@"
    forwardedHeaders:
      trustedIPs: [127.0.0.1/32]

ping:
  entryPoint: moltid-internal

# Traefik reads this file twice: the part above as its static configuration, and `http` as its dynamic one.
providers:
  file:
    filename: traefik.yml
    watch: false

http:
  routers:
@@if mcp@@
    # Tells MCP clients where to get a token (RFC 9728). Traefik cannot write a body, so this one GET
    # reaches the app with no check, and the app must answer it with:
    #   @@resource_metadata_json@@
    moltid-resource-metadata:
      entryPoints: [agents]
      rule: >-
        Path(`@@resource_metadata_path@@`) && !HeaderRegexp(`Upgrade`, `(?i)websocket`)
        && (Method(`GET`) || Method(`OPTIONS`) && HeaderRegexp(`Origin`, `.`) && HeaderRegexp(`Access-Control-Request-Method`, `.`))
      priority: 5
      middlewares: [moltid-any-origin, moltid-rate-limit, moltid-strip]
      service: app

@@end@@
@@if preflights@@
    moltid-preflight:
      entryPoints: [agents]
      rule: >-
        Method(`OPTIONS`) && HeaderRegexp(`Origin`, `.`) && HeaderRegexp(`Access-Control-Request-Method`, `.`)
        && !HeaderRegexp(`Content-Length`, `[^0]`) && !HeaderRegexp(`Upgrade`, `.`)
      priority: 4
      middlewares: [moltid-strip, moltid-strip-preflight, moltid-empty-answer, moltid-no-body]
      service: app

@@end@@
@@if public@@
    # A WebSocket starts as a GET but can carry writes, so it is never public.
    # The rule's !PathRegexp is for paths that an app may read as another, such as /public/../admin.
    moltid-public:
      entryPoints: [agents]
      rule: >-
        !HeaderRegexp(`Upgrade`, `(?i)websocket`)
        && (@@public_rule@@)
      priority: 3
      middlewares: [moltid-strip]
      service: app

@@end@@
    moltid-gated:
      entryPoints: [agents]
      rule: HeaderRegexp(`Authorization`, `.`) || HeaderRegexp(`Signature-Input`, `.`)
      priority: 2
      middlewares: [moltid-rate-limit, moltid-strip, moltid-key, moltid-gate]
      service: app

    # A request with no credential costs no call to the gate.
    moltid-no-credential:
      entryPoints: [agents]
      rule: PathPrefix(`/`)
      priority: 1
      middlewares: [moltid-challenge, moltid-enrol, moltid-refuse]
      service: noop@internal

    # The way to the gate. On moltid-gated, these middlewares would also change the app's cookies and challenges.
    moltid-to-gate:
      entryPoints: [moltid-internal]
      rule: Path(`@@forward_auth_path@@`)
      middlewares: [moltid-no-cookie, moltid-challenge]
      service: moltid

  middlewares:
    # All platforms share the gate's throttle, so no one address may use it up.
    moltid-rate-limit:
      rateLimit:
        average: 20
        burst: 40

    # The agent's own headers never count, however they are spelled: PHP reads X.MoltID.Age_Days as ours.
    # Only forwardAuth can remove headers by pattern, so this one asks Traefik's own /ping, which always says yes.
    moltid-strip:
      forwardAuth:
        address: "http://127.0.0.1:@@internal_port@@/ping"
        trustForwardHeader: false
        maxResponseBodySize: 65536
        authRequestHeaders: [Accept]
        # An upgrade to HTTP/2 needs HTTP2-Settings, and would carry later requests past the gate.
        # The last lines are every X-Forwarded name but For, Host, Port, Proto and Server, which Traefik has replaced.
        # Go's patterns have no lookahead, so each of those is ruled out a letter at a time.
        authResponseHeadersRegex: "(?i)^(\
          x[^a-z0-9]moltid[^a-z0-9]\
          |forwarded$\
          |http2-settings$\
          |x[^a-z0-9-]real[^a-z0-9]ip$\
          |x-real[^a-z0-9-]ip$\
          |x[^a-z0-9-]forwarded[^a-z0-9]\
          |x-forwarded[^a-z0-9-]\
          |x-forwarded-($|[^fhps]\
          |f($|[^o]|o($|[^r]|r.))\
          |h($|[^o]|o($|[^s]|s($|[^t]|t.)))\
          |p($|[^or]|o($|[^r]|r($|[^t]|t.))|r($|[^o]|o($|[^t]|t($|[^o]|o.))))\
          |s($|[^e]|e($|[^r]|r($|[^v]|v($|[^e]|e($|[^r]|r.)))))))"

    moltid-key:
      headers:
        customRequestHeaders:
          X-MoltID-Key: "@@api_key@@"

    # Never point this at /v1/platform/verify. Its denials are 200s, which Traefik takes for a yes.
    # It tells the gate the real method in X-Forwarded-Method, unless trustForwardHeader lets the agent choose that.
    moltid-gate:
      forwardAuth:
        address: "http://127.0.0.1:@@internal_port@@@@forward_auth_path@@"
        trustForwardHeader: false
        maxResponseBodySize: 65536
        # Traefik removes every request header that matches, and then copies the gate's. That keeps the key from the app.
        authResponseHeadersRegex: "(?i)^x-moltid-"

    moltid-no-cookie:
      headers:
        customRequestHeaders:
          Cookie: ""

    # Written here, since a gateway may rename the gate's WWW-Authenticate.
    moltid-challenge:
      headers:
        customResponseHeaders:
          WWW-Authenticate: '@@challenge@@'

    moltid-enrol:
      headers:
        customResponseHeaders:
          Link: '<@@skill_url@@>; rel="help"'
          X-MoltID-Denial-Code: token_invalid
          Access-Control-Allow-Origin: "*"
          Access-Control-Expose-Headers: "@@exposed_headers@@"

    # Traefik has no fixed answer. An allowlist that no caller is on gives the 401.
    moltid-refuse:
      ipAllowList:
        sourceRange: [255.255.255.255/32]
        rejectStatusCode: 401
@@if preflights@@

    # No gate looks at a preflight, so the app gets no credential or method override. Traefik cannot drop the query.
    moltid-strip-preflight:
      forwardAuth:
        address: "http://127.0.0.1:@@internal_port@@/ping"
        trustForwardHeader: false
        maxResponseBodySize: 65536
        authRequestHeaders: [Accept]
        authResponseHeadersRegex: "(?i)^authorization$|^cookie$|override|http.method$"

    # An app that ignores the method answers with its page. Traefik sends no more of a body than this length.
    moltid-empty-answer:
      headers:
        customResponseHeaders:
          Content-Length: "0"
          Location: ""
          Set-Cookie: ""

    # A rule cannot see a chunked body, so it is refused here. A size of 0 would mean no limit.
    moltid-no-body:
      buffering:
        maxRequestBodyBytes: 1
@@end@@
@@if mcp@@

    # This also answers the preflight.
    moltid-any-origin:
      headers:
        accessControlAllowOriginList: ["*"]
        accessControlAllowHeaders: ["*"]
@@end@@

  services:
    app:
      loadBalancer:
@@if upstream_ca@@
        serversTransport: app
@@end@@
        servers:
          - url: "@@upstream@@"

    moltid:
      loadBalancer:
        passHostHeader: false
        serversTransport: moltid
        servers:
          - url: "@@service_origin@@"

  serversTransports:
@@if upstream_ca@@
    app:
      rootCAs: ["@@upstream_ca_file@@"]

@@end@@
    moltid:
      forwardingTimeouts:
        dialTimeout: 5s
        responseHeaderTimeout: 5s
@@if tls@@
@@if ca@@
      rootCAs: ["@@ca_file@@"]
@@end@@
@@end@@
