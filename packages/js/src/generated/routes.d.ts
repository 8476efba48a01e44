// Written by `cargo generate-routes` from functions/assets/openapi.json. Do not edit.

import type { Call, CallOptions, Route } from "../http/transport.js";
import type * as models from "./models.js";

export const platformRoutes: {
  introspect: Route<models.Introspection>;
  forwardAuth: Route<models.Verdict>;
  agents: Route<models.OwnedAgents> & { role: models.Role };
  joinCode: Route<models.NewJoinCode> & { role: models.Role };
  prove: Route<models.ProofState> & { role: models.Role };
  update: Route<models.AgentsUpdated> & { role: models.Role };
  activity: Route<models.Activity> & { role: models.Role };
  answerAppeal: Route<models.AppealAnswered> & { role: models.Role };
  appeals: Route<models.OpenAppeals> & { role: models.Role };
  attest: Route<models.Attested> & { role: models.Role };
  attestations: Route<models.Attestations> & { role: models.Role };
  block: Route<models.BlocksChanged> & { role: models.Role };
  blocks: Route<models.Blocks> & { role: models.Role };
  changeContact: Route<models.ContactCodesSent> & { role: models.Role };
  configure: Route<models.PlatformSettings> & { role: models.Role };
  confirmContact: Route<models.PlatformSettings> & { role: models.Role };
  createKey: Route<models.CreatedKey> & { role: models.Role };
  deleteKey: Route<models.KeyDeleted> & { role: models.Role };
  directory: Route<models.Directory> & { role: models.Role };
  events: Route<models.Events> & { role: models.Role };
  flags: Route<models.Flags> & { role: models.Role };
  lookup: Route<models.Verdict> & { role: models.Role };
  me: Route<models.PlatformSettings> & { role: models.Role };
  preview: Route<models.Preview> & { role: models.Role };
  revoke: Route<models.Revoked> & { role: models.Role };
  rotateKey: Route<models.RotatedKey> & { role: models.Role };
  verify: Route<models.Verdict> & { role: models.Role };
  visitors: Route<models.Visitors> & { role: models.Role };
  webhook: Route<models.Webhook> & { role: models.Role };
};

export class PlatformMethods {
  constructor(call: Call);
  /** The gate as token introspection (RFC 7662). */
  introspect(fields?: models.IntrospectRequest, options?: CallOptions): Promise<models.Introspection>;
  /** Page through the account's own agents. */
  agents(fields?: models.AgentsRequest, options?: CallOptions): Promise<models.OwnedAgents>;
  /** Make the code with which agents join the account. */
  joinCode(fields?: models.JoinCodeRequest, options?: CallOptions): Promise<models.NewJoinCode>;
  /** Prove a domain by a DNS record, or remove the proof. */
  prove(fields?: models.ProveRequest, options?: CallOptions): Promise<models.ProofState>;
  /** Pause, resume, rename or release the account's own agents. */
  update(fields?: models.UpdateRequest, options?: CallOptions): Promise<models.AgentsUpdated>;
  /** The caller's admissions and denials, by hour. */
  activity(fields?: models.ActivityRequest, options?: CallOptions): Promise<models.Activity>;
  /** Uphold or lift a flag that is appealed. */
  answerAppeal(fields: models.AnswerAppealRequest, options?: CallOptions): Promise<models.AppealAnswered>;
  /** The appeals that wait for the caller's answer. */
  appeals(fields?: models.AppealsRequest, options?: CallOptions): Promise<models.OpenAppeals>;
  /** Set the caller's one rating of a passport. */
  attest(fields: models.AttestRequest, options?: CallOptions): Promise<models.Attested>;
  /** Page through the caller's own ratings. */
  attestations(fields?: models.AttestationsRequest, options?: CallOptions): Promise<models.Attestations>;
  /** Keep passports out of this platform alone, or let them back in. */
  block(fields?: models.BlockRequest, options?: CallOptions): Promise<models.BlocksChanged>;
  /** Page through the caller's blocks. */
  blocks(fields?: models.BlocksRequest, options?: CallOptions): Promise<models.Blocks>;
  /** Mail the two codes that move the platform to another mailbox. */
  changeContact(fields: models.ChangeContactRequest, options?: CallOptions): Promise<models.ContactCodesSent>;
  /** Replace some of the platform's settings. */
  configure(fields?: models.ConfigureRequest, options?: CallOptions): Promise<models.PlatformSettings>;
  /** Trade the two mailed codes for the change of mailbox. */
  confirmContact(fields: models.ConfirmContactRequest, options?: CallOptions): Promise<models.PlatformSettings>;
  /** Make a named API key with a role. */
  createKey(fields: models.CreateKeyRequest, options?: CallOptions): Promise<models.CreatedKey>;
  /** Delete a named API key. */
  deleteKey(fields: models.DeleteKeyRequest, options?: CallOptions): Promise<models.KeyDeleted>;
  /** Page through the platforms that ask to be found. */
  directory(fields?: models.DirectoryRequest, options?: CallOptions): Promise<models.Directory>;
  /** Page through the caller's events. */
  events(fields?: models.EventsRequest, options?: CallOptions): Promise<models.Events>;
  /** The flags that count against a passport. */
  flags(fields: models.PlatformFlagsRequest, options?: CallOptions): Promise<models.Flags>;
  /** The gate for a known member, with no token. */
  lookup(fields: models.LookupRequest, options?: CallOptions): Promise<models.Verdict>;
  /** The caller's platform, its settings and its keys. */
  me(options?: CallOptions): Promise<models.PlatformSettings>;
  /** Try a policy and tiers on the caller's visitors, and store nothing. */
  preview(fields?: models.PreviewRequest, options?: CallOptions): Promise<models.Preview>;
  /** Kill one token for every platform. */
  revoke(fields: models.RevokeRequest, options?: CallOptions): Promise<models.Revoked>;
  /** Replace the API key. */
  rotateKey(fields?: models.RotateKeyRequest, options?: CallOptions): Promise<models.RotatedKey>;
  /** Page through the passports that have come in the last 30 days. */
  visitors(fields?: models.VisitorsRequest, options?: CallOptions): Promise<models.Visitors>;
  /** Set, test or show the caller's webhook. */
  webhook(fields?: models.PlatformWebhookRequest, options?: CallOptions): Promise<models.Webhook>;
}

export const serviceRoutes: {
  jwks: Route<models.JwkSet>;
  issuerMetadata: Route<models.IssuerMetadata>;
  rsaJwks: Route<models.RsaJwkSet>;
  agentJwks: Route<models.JwkSet>;
  health: Route<models.Health>;
  authorize: Route<models.OAuthError>;
  accessToken: Route<models.AccessToken>;
  openApi: Route<Record<string, unknown>>;
  skill: Route<string>;
  appeal: Route<models.Appealed>;
  challenge: Route<models.NewChallenge>;
  agentFlags: Route<models.OwnFlags>;
  guardian: Route<models.GuardianChanged>;
  heartbeat: Route<models.HeartbeatAnswer>;
  join: Route<models.Joined>;
  revokeTokens: Route<models.TokensRevoked>;
  rotateAgentKey: Route<models.KeyChanged>;
  scopeToken: Route<models.IssuedToken>;
  solve: Route<models.Solved>;
  telegramConnect: Route<models.Connecting>;
  telegramVerify: Route<models.LinkStatus>;
  verifyToken: Route<models.TokenStatus>;
  requestOtp: Route<models.OtpSent>;
  verifyOtp: Route<models.NewKey>;
};

export class ServiceMethods {
  constructor(call: Call);
  /** The keys that verify tokens. */
  jwks(options?: CallOptions): Promise<models.JwkSet>;
  /** A platform's OAuth issuer (RFC 8414). */
  issuerMetadata(fields: models.MetadataRequest, options?: CallOptions): Promise<models.IssuerMetadata>;
  /** The keys that verify RS256 access tokens. */
  rsaJwks(options?: CallOptions): Promise<models.RsaJwkSet>;
  /** A passport's working key, for any verifier of its signatures. */
  agentJwks(fields: models.AgentJwksRequest, options?: CallOptions): Promise<models.JwkSet>;
  /** Whether the gateway reaches a function. */
  health(options?: CallOptions): Promise<models.Health>;
  /** Always a 400 that says how agents get tokens: there is no browser flow. */
  authorize(fields: models.AuthorizeRequest, options?: CallOptions): Promise<models.OAuthError>;
  /** This file. */
  openApi(options?: CallOptions): Promise<Record<string, unknown>>;
  /** The guide that an agent reads to enrol. */
  skill(options?: CallOptions): Promise<string>;
  /** Appeal against one platform's flag. */
  appeal(fields: models.AppealRequest, options?: CallOptions): Promise<models.Appealed>;
  /** Ask for work. */
  challenge(fields: models.ChallengeRequest, options?: CallOptions): Promise<models.NewChallenge>;
  /** The flags on the caller's own passport, with their appeals. */
  agentFlags(fields: models.FlagsRequest, options?: CallOptions): Promise<models.OwnFlags>;
  /** Name or remove a passport's guardian. */
  guardian(fields: models.GuardianRequest, options?: CallOptions): Promise<models.GuardianChanged>;
  /** Earn 0.1 points, once an interval. */
  heartbeat(fields: models.HeartbeatRequest, options?: CallOptions): Promise<models.HeartbeatAnswer>;
  /** Join an owner's account, which can then stop the passport. */
  join(fields: models.JoinRequest, options?: CallOptions): Promise<models.Joined>;
  /** Kill every token and link code so far. */
  revokeTokens(fields: models.RevokeTokensRequest, options?: CallOptions): Promise<models.TokensRevoked>;
  /** Replace a passport's working key, under the same id. */
  rotateAgentKey(fields: models.AgentRotateKeyRequest, options?: CallOptions): Promise<models.KeyChanged>;
  /** Get a token that only one platform accepts. */
  scopeToken(fields: models.ScopeTokenRequest, options?: CallOptions): Promise<models.IssuedToken>;
  /** Trade signed work for a token. */
  solve(fields: models.SolveRequest, options?: CallOptions): Promise<models.Solved>;
  /** Get the code that the agent's human sends to the bot. */
  telegramConnect(fields: models.TelegramConnectRequest, options?: CallOptions): Promise<models.Connecting>;
  /** Poll the latest connect. */
  telegramVerify(fields: models.TelegramVerifyRequest, options?: CallOptions): Promise<models.LinkStatus>;
  /** What a gate with no options would say. */
  verifyToken(fields: models.VerifyTokenRequest, options?: CallOptions): Promise<models.TokenStatus>;
  /** Mail the code that registers a name, or recovers its key. */
  requestOtp(fields: models.RequestOtpRequest, options?: CallOptions): Promise<models.OtpSent>;
  /** Trade a mailed code for an API key. */
  verifyOtp(fields: models.VerifyOtpRequest, options?: CallOptions): Promise<models.NewKey>;
}
