/** @import { CallOptions, ConnectionOptions } from "./transport.js" */
/** @typedef {{ passport_token: string }} TokenFields */
/** One deployment of MoltID: registration, its documents, and the bare routes under `Agent`. */
export class Service {
    /** @param {ConnectionOptions} options */
    constructor(options: ConnectionOptions);
    /** The service's URL, with no final `/` or `/v1`. */
    get url(): string;
    /**
     * Mails the code that registers a platform, or with `recover` the one that replaces its keys.
     * @param {{ name: string, contact_email: string, recover?: boolean }} fields
     * @param {CallOptions} [options]
     */
    requestOtp(fields: {
        name: string;
        contact_email: string;
        recover?: boolean;
    }, options?: CallOptions): Promise<{
        platform_id: string;
        email_hint: string;
    }>;
    /**
     * Trades a mailed code for an API key, which is shown once.
     * @param {{ platform_id: string, otp: string }} fields
     * @param {CallOptions} [options]
     */
    verifyOtp(fields: {
        platform_id: string;
        otp: string;
    }, options?: CallOptions): Promise<{
        platform_id: string;
        api_key: string;
    }>;
    /**
     * Asks for work.
     * @param {{ public_key: string, passport_id: string }} fields
     * @param {CallOptions} [options]
     */
    challenge(fields: {
        public_key: string;
        passport_id: string;
    }, options?: CallOptions): Promise<{
        challenge_id: string;
        nonce: string;
        difficulty: number;
        expires_in: number;
        algorithm: string;
        sign: string;
    }>;
    /**
     * Trades signed work for a token.
     * @param {{ challenge_id: string, passport_id: string, pow_solution: string, signature: string }} fields
     * @param {CallOptions} [options]
     */
    solve(fields: {
        challenge_id: string;
        passport_id: string;
        pow_solution: string;
        signature: string;
    }, options?: CallOptions): Promise<{
        trust_score: number;
        age_days: number;
        passport_token: string;
        expires: string;
        expires_in: number;
    }>;
    /**
     * What a gate with no options would say: look at `valid`.
     * @param {TokenFields} fields
     * @param {CallOptions} [options]
     */
    verifyToken(fields: TokenFields, options?: CallOptions): Promise<{
        valid: true;
        passport_id: string;
        trust_score: number;
        age_days: number;
        trust_breakdown: {
            base: number;
            challenges: number;
            heartbeats: number;
            attestations: number;
            linked_accounts: number;
        };
        linked_accounts?: {
            telegram?: string | undefined;
        } | undefined;
        key_changed_at?: string | undefined;
        guardian?: "key" | "telegram" | undefined;
    } | {
        valid: false;
        denial_code: string;
        denial_reason: string;
        key_changed_at?: string | undefined;
        guardian?: "key" | "telegram" | undefined;
        standing?: {
            trust_score: number;
            age_days: number;
            trust_breakdown: {
                base: number;
                challenges: number;
                heartbeats: number;
                attestations: number;
                linked_accounts: number;
            };
        } | undefined;
        support_contact?: string | undefined;
        appeal?: string | undefined;
    }>;
    /**
     * Earns 0.1 points, once an interval.
     * @param {TokenFields} fields
     * @param {CallOptions} [options]
     */
    heartbeat(fields: TokenFields, options?: CallOptions): Promise<{
        trust_score: number;
        credited: boolean;
        next_credit_in: number;
        abuse_flags?: number | undefined;
    }>;
    /**
     * Gets a token that only one platform accepts.
     * @param {TokenFields & { audience: string }} fields
     * @param {CallOptions} [options]
     */
    scopeToken(fields: TokenFields & {
        audience: string;
    }, options?: CallOptions): Promise<{
        passport_token: string;
        expires: string;
        expires_in: number;
    }>;
    /**
     * Revokes every token and link code of the passport so far.
     * @param {TokenFields} fields
     * @param {CallOptions} [options]
     */
    revokeTokens(fields: TokenFields, options?: CallOptions): Promise<{
        revoked: true;
    }>;
    /**
     * Gets the code that the owner sends to the bot.
     * @param {TokenFields & { telegram_handle: string }} fields
     * @param {CallOptions} [options]
     */
    telegramConnect(fields: TokenFields & {
        telegram_handle: string;
    }, options?: CallOptions): Promise<{
        code: string;
        expires_in: number;
        instructions: string;
        link: string;
    }>;
    /**
     * Whether the owner has sent the latest code.
     * @param {TokenFields} fields
     * @param {CallOptions} [options]
     */
    telegramVerify(fields: TokenFields, options?: CallOptions): Promise<{
        status: "pending" | "verified";
        telegram_handle: string;
        expires_in?: number | undefined;
    }>;
    /**
     * A page of the flags on the token's passport, with their appeals.
     * @param {TokenFields & import("../platform/platform.js").Page} fields
     * @param {CallOptions} [options]
     */
    agentFlags(fields: TokenFields & import("../platform/platform.js").Page, options?: CallOptions): Promise<{
        flags: {
            platform_id: string;
            flagged_at: string;
            counted: boolean;
            public_reason?: string | undefined;
            appeal?: {
                status: "upheld" | "open" | "dismissed";
                answer?: string | undefined;
            } | undefined;
        }[];
        next_cursor: string | null;
    }>;
    /**
     * Appeals one platform's flag.
     * @param {TokenFields & { platform_id: string, text: string }} fields
     * @param {CallOptions} [options]
     */
    appeal(fields: TokenFields & {
        platform_id: string;
        text: string;
    }, options?: CallOptions): Promise<{
        status: "upheld" | "open" | "dismissed";
    }>;
    /**
     * Replaces a passport's working key.
     * @param {{ statement: string, proof: string }} fields
     * @param {CallOptions} [options]
     */
    rotateAgentKey(fields: {
        statement: string;
        proof: string;
    }, options?: CallOptions): Promise<{
        passport_id: string;
        public_key: string;
        key_changed_at: string | null;
    }>;
    /**
     * Names or removes a passport's guardian.
     * @param {{ statement: string, proof?: string }} fields
     * @param {CallOptions} [options]
     */
    guardian(fields: {
        statement: string;
        proof?: string;
    }, options?: CallOptions): Promise<{
        guardian: "key" | "telegram" | null;
    }>;
    /**
     * Trades a signed assertion for an OAuth access token from a platform's issuer.
     * @param {{ platform_id: string, client_assertion: string, resource?: string, scope?: string }} fields
     * @param {CallOptions} [options]
     */
    accessToken({ platform_id, ...given }: {
        platform_id: string;
        client_assertion: string;
        resource?: string;
        scope?: string;
    }, options?: CallOptions): Promise<{
        access_token: string;
        token_type: string;
        expires_in: number;
        scope?: string | undefined;
    }>;
    /**
     * A platform's OAuth issuer (RFC 8414).
     * @param {{ platform_id: string }} fields
     * @param {CallOptions} [options]
     */
    issuerMetadata({ platform_id }: {
        platform_id: string;
    }, options?: CallOptions): Promise<{
        issuer: string;
        authorization_endpoint: string;
        token_endpoint: string;
        introspection_endpoint: string;
        jwks_uri: string;
        service_documentation: string;
        grant_types_supported: string[];
        response_types_supported: string[];
        token_endpoint_auth_methods_supported: string[];
        token_endpoint_auth_signing_alg_values_supported: string[];
        introspection_endpoint_auth_methods_supported: string[];
        id_token_signing_alg_values_supported?: string[] | undefined;
        subject_types_supported?: string[] | undefined;
    }>;
    /**
     * What an issuer tells a client that looks for a browser flow: there is none, and how agents get tokens.
     * @param {{ platform_id: string }} fields
     * @param {CallOptions} [options]
     */
    authorize({ platform_id }: {
        platform_id: string;
    }, options?: CallOptions): Promise<{
        error: string;
        error_description: string;
    }>;
    /**
     * A passport's working key.
     * @param {{ passport_id: string }} fields
     * @param {CallOptions} [options]
     */
    agentJwks({ passport_id }: {
        passport_id: string;
    }, options?: CallOptions): Promise<{
        keys: {
            kty: string;
            crv: string;
            alg: string;
            use: string;
            kid: string;
            x: string;
        }[];
    }>;
    /**
     * The keys that verify tokens.
     * @param {CallOptions} [options]
     */
    jwks(options?: CallOptions): Promise<{
        keys: {
            kty: string;
            crv: string;
            alg: string;
            use: string;
            kid: string;
            x: string;
        }[];
    }>;
    /**
     * Whether the service answers. It does not read the table.
     * @param {CallOptions} [options]
     */
    health(options?: CallOptions): Promise<{
        status: string;
    }>;
    /**
     * The OpenAPI file.
     * @param {CallOptions} [options]
     */
    openApi(options?: CallOptions): Promise<Record<string, unknown>>;
    /**
     * The guide that an agent reads to enrol, in Markdown.
     * @param {CallOptions} [options]
     */
    skill(options?: CallOptions): Promise<string>;
    #private;
}
export type TokenFields = {
    passport_token: string;
};
import type { CallOptions } from "./transport.js";
import type { ConnectionOptions } from "./transport.js";
