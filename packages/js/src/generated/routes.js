// Written by `cargo generate-routes` from functions/assets/openapi.json. Do not edit.

import * as decode from "../http/decoding.js";
import * as models from "./models.js";

export const platformRoutes = {
  introspect: {
    method: "POST",
    path: "/oauth/{platform_id}/introspect",
    status: 200,
    idempotent: true,
    requestFormat: "form",
    answerFormat: "json",
    decode: models.decodeIntrospection,
  },
  forwardAuth: {
    method: "GET",
    path: "/v1/forward-auth/{platform_id}",
    status: 200,
    idempotent: true,
    answerFormat: "envelope",
    decode: models.decodeVerdict,
  },
  agents: {
    method: "POST",
    path: "/v1/owner/agents",
    status: 200,
    idempotent: true,
    role: "moderate",
    requestFormat: "json",
    answerFormat: "envelope",
    decode: models.decodeOwnedAgents,
  },
  joinCode: {
    method: "POST",
    path: "/v1/owner/join-code",
    status: 201,
    idempotent: false,
    role: "admin",
    requestFormat: "json",
    answerFormat: "envelope",
    decode: models.decodeNewJoinCode,
  },
  prove: {
    method: "POST",
    path: "/v1/owner/prove",
    status: 200,
    idempotent: true,
    role: "admin",
    requestFormat: "json",
    answerFormat: "envelope",
    decode: models.decodeProofState,
  },
  update: {
    method: "POST",
    path: "/v1/owner/update",
    status: 200,
    idempotent: true,
    role: "moderate",
    requestFormat: "json",
    answerFormat: "envelope",
    decode: models.decodeAgentsUpdated,
  },
  activity: {
    method: "POST",
    path: "/v1/platform/activity",
    status: 200,
    idempotent: true,
    role: "moderate",
    requestFormat: "json",
    answerFormat: "envelope",
    decode: models.decodeActivity,
  },
  answerAppeal: {
    method: "POST",
    path: "/v1/platform/answer-appeal",
    status: 200,
    idempotent: false,
    role: "moderate",
    requestFormat: "json",
    answerFormat: "envelope",
    decode: models.decodeAppealAnswered,
  },
  appeals: {
    method: "POST",
    path: "/v1/platform/appeals",
    status: 200,
    idempotent: true,
    role: "moderate",
    requestFormat: "json",
    answerFormat: "envelope",
    decode: models.decodeOpenAppeals,
  },
  attest: {
    method: "POST",
    path: "/v1/platform/attest",
    status: 201,
    idempotent: true,
    role: "moderate",
    requestFormat: "json",
    answerFormat: "envelope",
    decode: models.decodeAttested,
  },
  attestations: {
    method: "POST",
    path: "/v1/platform/attestations",
    status: 200,
    idempotent: true,
    role: "moderate",
    requestFormat: "json",
    answerFormat: "envelope",
    decode: models.decodeAttestations,
  },
  block: {
    method: "POST",
    path: "/v1/platform/block",
    status: 200,
    idempotent: true,
    role: "moderate",
    requestFormat: "json",
    answerFormat: "envelope",
    decode: models.decodeBlocksChanged,
  },
  blocks: {
    method: "POST",
    path: "/v1/platform/blocks",
    status: 200,
    idempotent: true,
    role: "moderate",
    requestFormat: "json",
    answerFormat: "envelope",
    decode: models.decodeBlocks,
  },
  changeContact: {
    method: "POST",
    path: "/v1/platform/change-contact",
    status: 200,
    idempotent: false,
    role: "admin",
    requestFormat: "json",
    answerFormat: "envelope",
    decode: models.decodeContactCodesSent,
  },
  configure: {
    method: "POST",
    path: "/v1/platform/configure",
    status: 200,
    idempotent: true,
    role: "admin",
    requestFormat: "json",
    answerFormat: "envelope",
    decode: models.decodePlatformSettings,
  },
  confirmContact: {
    method: "POST",
    path: "/v1/platform/confirm-contact",
    status: 200,
    idempotent: false,
    role: "admin",
    requestFormat: "json",
    answerFormat: "envelope",
    decode: models.decodePlatformSettings,
  },
  createKey: {
    method: "POST",
    path: "/v1/platform/create-key",
    status: 201,
    idempotent: false,
    role: "admin",
    requestFormat: "json",
    answerFormat: "envelope",
    decode: models.decodeCreatedKey,
  },
  deleteKey: {
    method: "POST",
    path: "/v1/platform/delete-key",
    status: 200,
    idempotent: false,
    role: "admin",
    requestFormat: "json",
    answerFormat: "envelope",
    decode: models.decodeKeyDeleted,
  },
  directory: {
    method: "POST",
    path: "/v1/platform/directory",
    status: 200,
    idempotent: true,
    role: "gate",
    requestFormat: "json",
    answerFormat: "envelope",
    decode: models.decodeDirectory,
  },
  events: {
    method: "POST",
    path: "/v1/platform/events",
    status: 200,
    idempotent: true,
    role: "moderate",
    requestFormat: "json",
    answerFormat: "envelope",
    decode: models.decodeEvents,
  },
  flags: {
    method: "POST",
    path: "/v1/platform/flags",
    status: 200,
    idempotent: true,
    role: "moderate",
    requestFormat: "json",
    answerFormat: "envelope",
    decode: models.decodeFlags,
  },
  lookup: {
    method: "POST",
    path: "/v1/platform/lookup",
    status: 200,
    idempotent: true,
    role: "gate",
    requestFormat: "json",
    answerFormat: "envelope",
    decode: models.decodeVerdict,
  },
  me: {
    method: "POST",
    path: "/v1/platform/me",
    status: 200,
    idempotent: true,
    role: "gate",
    requestFormat: "json",
    answerFormat: "envelope",
    decode: models.decodePlatformSettings,
  },
  preview: {
    method: "POST",
    path: "/v1/platform/preview",
    status: 200,
    idempotent: true,
    role: "moderate",
    requestFormat: "json",
    answerFormat: "envelope",
    decode: models.decodePreview,
  },
  revoke: {
    method: "POST",
    path: "/v1/platform/revoke",
    status: 200,
    idempotent: true,
    role: "moderate",
    requestFormat: "json",
    answerFormat: "envelope",
    decode: models.decodeRevoked,
  },
  rotateKey: {
    method: "POST",
    path: "/v1/platform/rotate-key",
    status: 200,
    idempotent: false,
    role: "admin",
    requestFormat: "json",
    answerFormat: "envelope",
    decode: models.decodeRotatedKey,
  },
  verify: {
    method: "POST",
    path: "/v1/platform/verify",
    status: 200,
    idempotent: true,
    role: "gate",
    requestFormat: "json",
    answerFormat: "envelope",
    decode: models.decodeVerdict,
  },
  visitors: {
    method: "POST",
    path: "/v1/platform/visitors",
    status: 200,
    idempotent: true,
    role: "moderate",
    requestFormat: "json",
    answerFormat: "envelope",
    decode: models.decodeVisitors,
  },
  webhook: {
    method: "POST",
    path: "/v1/platform/webhook",
    status: 200,
    idempotent: false,
    role: "admin",
    requestFormat: "json",
    answerFormat: "envelope",
    decode: models.decodeWebhook,
  },
};

export class PlatformMethods {
  #call;

  constructor(call) {
    this.#call = call;
  }

  introspect(fields, options) {
    return this.#call(platformRoutes.introspect, fields, options);
  }

  agents(fields, options) {
    return this.#call(platformRoutes.agents, fields, options);
  }

  joinCode(fields, options) {
    return this.#call(platformRoutes.joinCode, fields, options);
  }

  prove(fields, options) {
    return this.#call(platformRoutes.prove, fields, options);
  }

  update(fields, options) {
    return this.#call(platformRoutes.update, fields, options);
  }

  activity(fields, options) {
    return this.#call(platformRoutes.activity, fields, options);
  }

  answerAppeal(fields, options) {
    return this.#call(platformRoutes.answerAppeal, fields, options);
  }

  appeals(fields, options) {
    return this.#call(platformRoutes.appeals, fields, options);
  }

  attest(fields, options) {
    return this.#call(platformRoutes.attest, fields, options);
  }

  attestations(fields, options) {
    return this.#call(platformRoutes.attestations, fields, options);
  }

  block(fields, options) {
    return this.#call(platformRoutes.block, fields, options);
  }

  blocks(fields, options) {
    return this.#call(platformRoutes.blocks, fields, options);
  }

  changeContact(fields, options) {
    return this.#call(platformRoutes.changeContact, fields, options);
  }

  configure(fields, options) {
    return this.#call(platformRoutes.configure, fields, options);
  }

  confirmContact(fields, options) {
    return this.#call(platformRoutes.confirmContact, fields, options);
  }

  createKey(fields, options) {
    return this.#call(platformRoutes.createKey, fields, options);
  }

  deleteKey(fields, options) {
    return this.#call(platformRoutes.deleteKey, fields, options);
  }

  directory(fields, options) {
    return this.#call(platformRoutes.directory, fields, options);
  }

  events(fields, options) {
    return this.#call(platformRoutes.events, fields, options);
  }

  flags(fields, options) {
    return this.#call(platformRoutes.flags, fields, options);
  }

  lookup(fields, options) {
    return this.#call(platformRoutes.lookup, fields, options);
  }

  me(options) {
    return this.#call(platformRoutes.me, {}, options);
  }

  preview(fields, options) {
    return this.#call(platformRoutes.preview, fields, options);
  }

  revoke(fields, options) {
    return this.#call(platformRoutes.revoke, fields, options);
  }

  rotateKey(fields, options) {
    return this.#call(platformRoutes.rotateKey, fields, options);
  }

  visitors(fields, options) {
    return this.#call(platformRoutes.visitors, fields, options);
  }

  webhook(fields, options) {
    return this.#call(platformRoutes.webhook, fields, options);
  }
}

export const serviceRoutes = {
  jwks: {
    method: "GET",
    path: "/.well-known/jwks.json",
    status: 200,
    idempotent: true,
    answerFormat: "json",
    decode: models.decodeJwkSet,
  },
  issuerMetadata: {
    method: "GET",
    path: "/.well-known/oauth-authorization-server/oauth/{platform_id}",
    status: 200,
    idempotent: true,
    answerFormat: "json",
    decode: models.decodeIssuerMetadata,
  },
  rsaJwks: {
    method: "GET",
    path: "/.well-known/rsa-jwks.json",
    status: 200,
    idempotent: true,
    answerFormat: "json",
    decode: models.decodeRsaJwkSet,
  },
  agentJwks: {
    method: "GET",
    path: "/agents/{passport_id}/jwks.json",
    status: 200,
    idempotent: true,
    answerFormat: "json",
    decode: models.decodeJwkSet,
  },
  health: {
    method: "GET",
    path: "/health",
    status: 200,
    idempotent: true,
    answerFormat: "envelope",
    decode: models.decodeHealth,
  },
  authorize: {
    method: "GET",
    path: "/oauth/{platform_id}/authorize",
    status: 400,
    idempotent: true,
    answerFormat: "json",
    decode: models.decodeOAuthError,
  },
  accessToken: {
    method: "POST",
    path: "/oauth/{platform_id}/token",
    status: 200,
    idempotent: false,
    requestFormat: "form",
    answerFormat: "json",
    decode: models.decodeAccessToken,
  },
  openApi: {
    method: "GET",
    path: "/openapi.json",
    status: 200,
    idempotent: true,
    answerFormat: "json",
    decode: decode.anyObject,
  },
  skill: {
    method: "GET",
    path: "/skill.md",
    status: 200,
    idempotent: true,
    answerFormat: "text",
    decode: decode.text,
  },
  appeal: {
    method: "POST",
    path: "/v1/agent/appeal",
    status: 201,
    idempotent: true,
    requestFormat: "json",
    answerFormat: "envelope",
    decode: models.decodeAppealed,
  },
  challenge: {
    method: "POST",
    path: "/v1/agent/challenge",
    status: 201,
    idempotent: true,
    requestFormat: "json",
    answerFormat: "envelope",
    decode: models.decodeNewChallenge,
  },
  agentFlags: {
    method: "POST",
    path: "/v1/agent/flags",
    status: 200,
    idempotent: true,
    requestFormat: "json",
    answerFormat: "envelope",
    decode: models.decodeOwnFlags,
  },
  guardian: {
    method: "POST",
    path: "/v1/agent/guardian",
    status: 200,
    idempotent: false,
    requestFormat: "json",
    answerFormat: "envelope",
    decode: models.decodeGuardianChanged,
  },
  heartbeat: {
    method: "POST",
    path: "/v1/agent/heartbeat",
    status: 200,
    idempotent: true,
    requestFormat: "json",
    answerFormat: "envelope",
    decode: models.decodeHeartbeatAnswer,
  },
  join: {
    method: "POST",
    path: "/v1/agent/join",
    status: 200,
    idempotent: true,
    requestFormat: "json",
    answerFormat: "envelope",
    decode: models.decodeJoined,
  },
  revokeTokens: {
    method: "POST",
    path: "/v1/agent/revoke-tokens",
    status: 200,
    idempotent: false,
    requestFormat: "json",
    answerFormat: "envelope",
    decode: models.decodeTokensRevoked,
  },
  rotateAgentKey: {
    method: "POST",
    path: "/v1/agent/rotate-key",
    status: 200,
    idempotent: true,
    requestFormat: "json",
    answerFormat: "envelope",
    decode: models.decodeKeyChanged,
  },
  scopeToken: {
    method: "POST",
    path: "/v1/agent/scope-token",
    status: 201,
    idempotent: true,
    requestFormat: "json",
    answerFormat: "envelope",
    decode: models.decodeIssuedToken,
  },
  solve: {
    method: "POST",
    path: "/v1/agent/solve",
    status: 200,
    idempotent: false,
    requestFormat: "json",
    answerFormat: "envelope",
    decode: models.decodeSolved,
  },
  telegramConnect: {
    method: "POST",
    path: "/v1/agent/telegram-connect",
    status: 201,
    idempotent: true,
    requestFormat: "json",
    answerFormat: "envelope",
    decode: models.decodeConnecting,
  },
  telegramVerify: {
    method: "POST",
    path: "/v1/agent/telegram-verify",
    status: 200,
    idempotent: true,
    requestFormat: "json",
    answerFormat: "envelope",
    decode: models.decodeLinkStatus,
  },
  verifyToken: {
    method: "POST",
    path: "/v1/agent/verify-token",
    status: 200,
    idempotent: true,
    requestFormat: "json",
    answerFormat: "envelope",
    decode: models.decodeTokenStatus,
  },
  requestOtp: {
    method: "POST",
    path: "/v1/platform/request-otp",
    status: 200,
    idempotent: false,
    requestFormat: "json",
    answerFormat: "envelope",
    decode: models.decodeOtpSent,
  },
  verifyOtp: {
    method: "POST",
    path: "/v1/platform/verify-otp",
    status: 200,
    idempotent: false,
    requestFormat: "json",
    answerFormat: "envelope",
    decode: models.decodeNewKey,
  },
};

export class ServiceMethods {
  #call;

  constructor(call) {
    this.#call = call;
  }

  jwks(options) {
    return this.#call(serviceRoutes.jwks, {}, options);
  }

  issuerMetadata(fields, options) {
    return this.#call(serviceRoutes.issuerMetadata, fields, options);
  }

  rsaJwks(options) {
    return this.#call(serviceRoutes.rsaJwks, {}, options);
  }

  agentJwks(fields, options) {
    return this.#call(serviceRoutes.agentJwks, fields, options);
  }

  health(options) {
    return this.#call(serviceRoutes.health, {}, options);
  }

  authorize(fields, options) {
    return this.#call(serviceRoutes.authorize, fields, options);
  }

  openApi(options) {
    return this.#call(serviceRoutes.openApi, {}, options);
  }

  skill(options) {
    return this.#call(serviceRoutes.skill, {}, options);
  }

  appeal(fields, options) {
    return this.#call(serviceRoutes.appeal, fields, options);
  }

  challenge(fields, options) {
    return this.#call(serviceRoutes.challenge, fields, options);
  }

  agentFlags(fields, options) {
    return this.#call(serviceRoutes.agentFlags, fields, options);
  }

  guardian(fields, options) {
    return this.#call(serviceRoutes.guardian, fields, options);
  }

  heartbeat(fields, options) {
    return this.#call(serviceRoutes.heartbeat, fields, options);
  }

  join(fields, options) {
    return this.#call(serviceRoutes.join, fields, options);
  }

  revokeTokens(fields, options) {
    return this.#call(serviceRoutes.revokeTokens, fields, options);
  }

  rotateAgentKey(fields, options) {
    return this.#call(serviceRoutes.rotateAgentKey, fields, options);
  }

  scopeToken(fields, options) {
    return this.#call(serviceRoutes.scopeToken, fields, options);
  }

  solve(fields, options) {
    return this.#call(serviceRoutes.solve, fields, options);
  }

  telegramConnect(fields, options) {
    return this.#call(serviceRoutes.telegramConnect, fields, options);
  }

  telegramVerify(fields, options) {
    return this.#call(serviceRoutes.telegramVerify, fields, options);
  }

  verifyToken(fields, options) {
    return this.#call(serviceRoutes.verifyToken, fields, options);
  }

  requestOtp(fields, options) {
    return this.#call(serviceRoutes.requestOtp, fields, options);
  }

  verifyOtp(fields, options) {
    return this.#call(serviceRoutes.verifyOtp, fields, options);
  }
}
