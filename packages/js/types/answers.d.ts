export namespace policyFields {
    export { number as min_trust };
    export { count as min_age_days };
    export { count as min_positive_ratings };
    export let require_linked: import("./http/decoding.js").Decoder<string[]>;
    export { boolean as require_audience };
    export { boolean as require_signature };
    export let trusted_platforms: import("./http/decoding.js").Decoder<string[]>;
}
export const admission: import("./http/decoding.js").Decoder<{
    allowed: true;
    passport_id: string;
    platform_id: string;
    trust_score: number;
    trust_breakdown: {
        base: number;
        challenges: number;
        heartbeats: number;
        attestations: number;
        linked_accounts: number;
    };
    age_days: number;
    challenge_count: number;
    linked_accounts?: {
        telegram?: string | undefined;
    } | undefined;
    key_changed_at?: string | undefined;
    warnings?: string[] | undefined;
}>;
export const denial: import("./http/decoding.js").Decoder<{
    allowed: false;
    denial_code: string;
    denial_reason: string;
    enrol?: string | undefined;
    warnings?: string[] | undefined;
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
    passport_id?: string | undefined;
}>;
export const decision: import("./http/decoding.js").Decoder<{
    allowed: true;
    passport_id: string;
    platform_id: string;
    trust_score: number;
    trust_breakdown: {
        base: number;
        challenges: number;
        heartbeats: number;
        attestations: number;
        linked_accounts: number;
    };
    age_days: number;
    challenge_count: number;
    linked_accounts?: {
        telegram?: string | undefined;
    } | undefined;
    key_changed_at?: string | undefined;
    warnings?: string[] | undefined;
} | {
    allowed: false;
    denial_code: string;
    denial_reason: string;
    enrol?: string | undefined;
    warnings?: string[] | undefined;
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
    passport_id?: string | undefined;
}>;
export const codeSent: import("./http/decoding.js").Decoder<{
    platform_id: string;
    email_hint: string;
}>;
export const newKey: import("./http/decoding.js").Decoder<{
    platform_id: string;
    api_key: string;
}>;
export const rotatedKey: import("./http/decoding.js").Decoder<{
    platform_id: string;
    api_key: string;
    keys: {
        name: string;
        role: "gate" | "moderate" | "admin";
        created_at: string;
    }[];
}>;
export const createdKey: import("./http/decoding.js").Decoder<{
    name: string;
    role: "gate" | "moderate" | "admin";
    api_key: string;
}>;
export const keyDeleted: import("./http/decoding.js").Decoder<{
    deleted: true;
}>;
export const contactCodesSent: import("./http/decoding.js").Decoder<{
    email_hint: string;
}>;
export const settings: import("./http/decoding.js").Decoder<{
    platform_id: string;
    name: string | null;
    status: string;
    email_hint: string | null;
    issuer: string;
    policy: {
        min_trust?: number | undefined;
        min_age_days?: number | undefined;
        min_positive_ratings?: number | undefined;
        require_linked?: string[] | undefined;
        require_audience?: boolean | undefined;
        require_signature?: boolean | undefined;
        trusted_platforms?: string[] | undefined;
    };
    origins: string[];
    listing: false | {
        description: string;
        url: string;
    };
    role: "gate" | "moderate" | "admin";
    keys?: {
        name: string;
        role: "gate" | "moderate" | "admin";
        created_at: string;
    }[] | undefined;
    settings_version?: number | undefined;
}>;
export const attested: import("./http/decoding.js").Decoder<{
    passport_id: string;
    platform: string;
    rating: 0 | 1 | -1;
    trust_score: number;
    abuse_flags: number;
    counted?: boolean | undefined;
}>;
export const attestations: import("./http/decoding.js").Decoder<{
    attestations: {
        passport_id: string;
        rating: 0 | 1 | -1;
        metadata: Record<string, unknown> | null;
        updated_at: string;
        public_reason?: string | undefined;
    }[];
    next_cursor: string | null;
}>;
export const revoked: import("./http/decoding.js").Decoder<{
    revoked: true;
    passport_id: string;
    reason: string;
}>;
export const passportFlags: import("./http/decoding.js").Decoder<{
    flags: {
        platform_id: string;
        flagged_at: string;
        public_reason?: string | undefined;
    }[];
    next_cursor: string | null;
}>;
export const appeals: import("./http/decoding.js").Decoder<{
    appeals: {
        passport_id: string;
        text: string;
        appealed_at: string;
    }[];
    next_cursor: string | null;
}>;
export const appealAnswered: import("./http/decoding.js").Decoder<{
    status: "upheld" | "lifted";
}>;
export const blocksChanged: import("./http/decoding.js").Decoder<{
    changed: number;
}>;
export const blocks: import("./http/decoding.js").Decoder<{
    blocks: {
        passport_id: string;
        blocked_at: string;
    }[];
    next_cursor: string | null;
}>;
export const directory: import("./http/decoding.js").Decoder<{
    platforms: {
        platform_id: string;
        name: string;
        description: string;
        url: string;
        age_days: number;
        email_domain: string;
        trusts?: string[] | undefined;
    }[];
    next_cursor: string | null;
}>;
export const challenge: import("./http/decoding.js").Decoder<{
    challenge_id: string;
    nonce: string;
    difficulty: number;
    expires_in: number;
    algorithm: string;
    sign: string;
}>;
export const issuedToken: import("./http/decoding.js").Decoder<{
    passport_token: string;
    expires: string;
    expires_in: number;
}>;
export const solved: import("./http/decoding.js").Decoder<{
    trust_score: number;
    age_days: number;
    passport_token: string;
    expires: string;
    expires_in: number;
}>;
export const tokenReport: import("./http/decoding.js").Decoder<{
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
export const heartbeat: import("./http/decoding.js").Decoder<{
    trust_score: number;
    credited: boolean;
    next_credit_in: number;
    abuse_flags?: number | undefined;
}>;
export const tokensRevoked: import("./http/decoding.js").Decoder<{
    revoked: true;
}>;
export const linkCode: import("./http/decoding.js").Decoder<{
    code: string;
    expires_in: number;
    instructions: string;
    link: string;
}>;
export const linkStatus: import("./http/decoding.js").Decoder<{
    status: "pending" | "verified";
    telegram_handle: string;
    expires_in?: number | undefined;
}>;
export const keyChanged: import("./http/decoding.js").Decoder<{
    passport_id: string;
    public_key: string;
    key_changed_at: string | null;
}>;
export const guardianChanged: import("./http/decoding.js").Decoder<{
    guardian: "key" | "telegram" | null;
}>;
export const ownFlags: import("./http/decoding.js").Decoder<{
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
export const appealed: import("./http/decoding.js").Decoder<{
    status: "upheld" | "open" | "dismissed";
}>;
export const accessToken: import("./http/decoding.js").Decoder<{
    access_token: string;
    token_type: string;
    expires_in: number;
    scope?: string | undefined;
}>;
export const introspection: import("./http/decoding.js").Decoder<{
    active: true;
    sub: string;
    client_id: string;
    iss: string;
    iat: number;
    exp: number;
    jti: string;
    trust_score: number;
    age_days: number;
    aud?: string | undefined;
    linked_accounts?: {
        telegram?: string | undefined;
    } | undefined;
    key_changed_at?: string | undefined;
} | {
    active: false;
    denial_code: string;
    denial_reason: string;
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
export const noBrowserFlow: import("./http/decoding.js").Decoder<{
    error: string;
    error_description: string;
}>;
export const issuerMetadata: import("./http/decoding.js").Decoder<{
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
export const keySet: import("./http/decoding.js").Decoder<{
    keys: {
        kty: string;
        crv: string;
        alg: string;
        use: string;
        kid: string;
        x: string;
    }[];
}>;
export const health: import("./http/decoding.js").Decoder<{
    status: string;
}>;
import { number } from "./http/decoding.js";
import { count } from "./http/decoding.js";
import { boolean } from "./http/decoding.js";
