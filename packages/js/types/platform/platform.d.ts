/**
 * Every page of a list, as in `for await (const { blocks } of pages((page) => platform.blocks(page)))`.
 * @template {{ next_cursor: string | null }} T
 * @param {(page: Page) => Promise<T>} getPage
 * @returns {AsyncGenerator<T, void>}
 */
export function pages<T extends {
    next_cursor: string | null;
}>(getPage: (page: Page) => Promise<T>): AsyncGenerator<T, void>;
/** @import { CallOptions, ConnectionOptions } from "../http/transport.js" */
/** @typedef {"gate" | "moderate" | "admin"} Role */
/** @typedef {{ limit?: number, cursor?: string | null }} Page */
/** @typedef {{ method: string, url: string, headers: Record<string, string> }} SignedRequest */
/**
 * @typedef {object} PassportPolicy What a gate asks of a passport.
 * @property {number} [min_trust] At least this score, from 0 to 100.
 * @property {number} [min_age_days] This many whole days since the first solve.
 * @property {number} [min_positive_ratings] This many platforms whose rating is +1.
 * @property {string[]} [require_linked] `["telegram"]`: an account that vouches for the passport.
 * @property {string[]} [trusted_platforms] Only these platforms' ratings and flags count, and yours.
 */
/**
 * @typedef {object} CredentialPolicy What a gate asks of the credential.
 * @property {boolean} [require_audience] A token that is scoped to you, or a signature.
 * @property {boolean} [require_signature] A signed request, and no token.
 */
/** @typedef {PassportPolicy & CredentialPolicy} Policy */
/** @typedef {{ passport_token: string } | { signed_request: SignedRequest, passport_token?: string }} Credential */
/**
 * @typedef {object} Rating
 * @property {string} passport_id
 * @property {-1 | 0 | 1} rating 1 gives 5 points, -1 flags the passport, and 0 withdraws your rating.
 * @property {string} [public_reason] The agent and other platforms can read it while the flag counts.
 * @property {string} [reason] For the operator's audit log.
 * @property {Record<string, unknown>} [metadata] Only you can read it.
 */
/**
 * @typedef {object} SettingsChange Each field that is given is replaced whole.
 * @property {Policy} [policy]
 * @property {string[]} [origins]
 * @property {{ description: string, url: string } | false} [listing] `false` leaves the directory.
 * @property {number} [if_version] The `settings_version` that you read. If it is stale, the call is refused with
 *   `settings_changed`.
 */
/** One platform, with one of its API keys. Every call can throw a `MoltIDError`. */
export class Platform {
    /** @param {ConnectionOptions & { apiKey: string }} options */
    constructor({ apiKey, ...connection }: ConnectionOptions & {
        apiKey: string;
    });
    /** The platform's id, which agents give as the audience. */
    get id(): string;
    /** The service's URL. */
    get url(): string;
    /**
     * Decides on a token or a signed request. A denial is an answer, not an error: look at `allowed`.
     * @param {Credential & Policy} fields
     * @param {CallOptions} [options]
     */
    verify(fields: Credential & Policy, options?: CallOptions): Promise<{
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
    /**
     * Decides on a known member. An id is public, so this proves nothing about who is calling.
     * @param {{ passport_id: string } & PassportPolicy} fields
     * @param {CallOptions} [options]
     */
    lookup(fields: {
        passport_id: string;
    } & PassportPolicy, options?: CallOptions): Promise<{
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
    /**
     * Replaces your one rating of a passport.
     * @param {Rating} fields
     * @param {CallOptions} [options]
     */
    attest(fields: Rating, options?: CallOptions): Promise<{
        passport_id: string;
        platform: string;
        rating: 0 | 1 | -1;
        trust_score: number;
        abuse_flags: number;
        counted?: boolean | undefined;
    }>;
    /**
     * A page of your own ratings.
     * @param {Page & { passport_id?: string }} [fields]
     * @param {CallOptions} [options]
     */
    attestations(fields?: Page & {
        passport_id?: string;
    }, options?: CallOptions): Promise<{
        attestations: {
            passport_id: string;
            rating: 0 | 1 | -1;
            metadata: Record<string, unknown> | null;
            updated_at: string;
            public_reason?: string | undefined;
        }[];
        next_cursor: string | null;
    }>;
    /**
     * Revokes a token, and those scoped from it, for every platform. The agent can solve for another.
     * @param {{ passport_token: string, reason?: string }} fields
     * @param {CallOptions} [options]
     */
    revoke(fields: {
        passport_token: string;
        reason?: string;
    }, options?: CallOptions): Promise<{
        revoked: true;
        passport_id: string;
        reason: string;
    }>;
    /**
     * A page of the flags that count against a passport. Their reasons are other platforms' text.
     * @param {Page & { passport_id: string }} fields
     * @param {CallOptions} [options]
     */
    flags(fields: Page & {
        passport_id: string;
    }, options?: CallOptions): Promise<{
        flags: {
            platform_id: string;
            flagged_at: string;
            public_reason?: string | undefined;
        }[];
        next_cursor: string | null;
    }>;
    /**
     * A page of the open appeals against your flags. Their text is the agents' own.
     * @param {Page} [fields]
     * @param {CallOptions} [options]
     */
    appeals(fields?: Page, options?: CallOptions): Promise<{
        appeals: {
            passport_id: string;
            text: string;
            appealed_at: string;
        }[];
        next_cursor: string | null;
    }>;
    /**
     * Upholds your flag, or lifts it.
     * @param {{ passport_id: string, uphold: boolean, answer?: string }} fields
     * @param {CallOptions} [options]
     */
    answerAppeal(fields: {
        passport_id: string;
        uphold: boolean;
        answer?: string;
    }, options?: CallOptions): Promise<{
        status: "upheld" | "lifted";
    }>;
    /**
     * Keeps 1 to 50 passports out of this platform alone. `blocked: false` lets them back.
     * @param {{ passport_ids: string[], blocked?: boolean }} fields
     * @param {CallOptions} [options]
     */
    block(fields: {
        passport_ids: string[];
        blocked?: boolean;
    }, options?: CallOptions): Promise<{
        changed: number;
    }>;
    /**
     * A page of your blocks.
     * @param {Page} [fields]
     * @param {CallOptions} [options]
     */
    blocks(fields?: Page, options?: CallOptions): Promise<{
        blocks: {
            passport_id: string;
            blocked_at: string;
        }[];
        next_cursor: string | null;
    }>;
    /**
     * A page of the platforms that have listed themselves. Only `email_domain` is proven.
     * @param {Page} [fields]
     * @param {CallOptions} [options]
     */
    directory(fields?: Page, options?: CallOptions): Promise<{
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
    /**
     * The platform's settings, this key's role, and for an admin the keys.
     * @param {CallOptions} [options]
     */
    me(options?: CallOptions): Promise<{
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
    /**
     * @param {SettingsChange} fields
     * @param {CallOptions} [options]
     */
    configure(fields: SettingsChange, options?: CallOptions): Promise<{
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
    /**
     * Replaces this admin key. The object goes on with the new one; save it, since it is shown once.
     * @param {{ grace_seconds?: number, retire_old_keys?: boolean }} [fields]
     * @param {CallOptions} [options]
     */
    rotateKey(fields?: {
        grace_seconds?: number;
        retire_old_keys?: boolean;
    }, options?: CallOptions): Promise<{
        platform_id: string;
        api_key: string;
        keys: {
            name: string;
            role: "gate" | "moderate" | "admin";
            created_at: string;
        }[];
    }>;
    /**
     * Makes a named key, which is shown once.
     * @param {{ name: string, role: Role }} fields
     * @param {CallOptions} [options]
     */
    createKey(fields: {
        name: string;
        role: Role;
    }, options?: CallOptions): Promise<{
        name: string;
        role: "gate" | "moderate" | "admin";
        api_key: string;
    }>;
    /**
     * @param {{ name: string }} fields
     * @param {CallOptions} [options]
     */
    deleteKey(fields: {
        name: string;
    }, options?: CallOptions): Promise<{
        deleted: true;
    }>;
    /**
     * Mails one code to the present address and one to the new, for `confirmContact`.
     * @param {{ contact_email: string }} fields
     * @param {CallOptions} [options]
     */
    changeContact(fields: {
        contact_email: string;
    }, options?: CallOptions): Promise<{
        email_hint: string;
    }>;
    /**
     * @param {{ old_code: string, new_code: string }} fields
     * @param {CallOptions} [options]
     */
    confirmContact(fields: {
        old_code: string;
        new_code: string;
    }, options?: CallOptions): Promise<{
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
    /**
     * Asks about a token as a proxy does, under the stored policy alone.
     * @param {{ passport_token: string }} fields
     * @param {CallOptions} [options]
     */
    forwardAuth({ passport_token }: {
        passport_token: string;
    }, options?: CallOptions): Promise<{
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
    /**
     * The gate as OAuth token introspection: look at `active`.
     * @param {{ token: string }} fields
     * @param {CallOptions} [options]
     */
    introspect(fields: {
        token: string;
    }, options?: CallOptions): Promise<{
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
    #private;
}
export type Role = "gate" | "moderate" | "admin";
export type Page = {
    limit?: number;
    cursor?: string | null;
};
export type SignedRequest = {
    method: string;
    url: string;
    headers: Record<string, string>;
};
/**
 * What a gate asks of a passport.
 */
export type PassportPolicy = {
    /**
     * At least this score, from 0 to 100.
     */
    min_trust?: number | undefined;
    /**
     * This many whole days since the first solve.
     */
    min_age_days?: number | undefined;
    /**
     * This many platforms whose rating is +1.
     */
    min_positive_ratings?: number | undefined;
    /**
     * `["telegram"]`: an account that vouches for the passport.
     */
    require_linked?: string[] | undefined;
    /**
     * Only these platforms' ratings and flags count, and yours.
     */
    trusted_platforms?: string[] | undefined;
};
/**
 * What a gate asks of the credential.
 */
export type CredentialPolicy = {
    /**
     * A token that is scoped to you, or a signature.
     */
    require_audience?: boolean | undefined;
    /**
     * A signed request, and no token.
     */
    require_signature?: boolean | undefined;
};
export type Policy = PassportPolicy & CredentialPolicy;
export type Credential = {
    passport_token: string;
} | {
    signed_request: SignedRequest;
    passport_token?: string;
};
export type Rating = {
    passport_id: string;
    /**
     * 1 gives 5 points, -1 flags the passport, and 0 withdraws your rating.
     */
    rating: -1 | 0 | 1;
    /**
     * The agent and other platforms can read it while the flag counts.
     */
    public_reason?: string | undefined;
    /**
     * For the operator's audit log.
     */
    reason?: string | undefined;
    /**
     * Only you can read it.
     */
    metadata?: Record<string, unknown> | undefined;
};
/**
 * Each field that is given is replaced whole.
 */
export type SettingsChange = {
    policy?: Policy | undefined;
    origins?: string[] | undefined;
    /**
     * `false` leaves the directory.
     */
    listing?: false | {
        description: string;
        url: string;
    } | undefined;
    /**
     * The `settings_version` that you read. If it is stale, the call is refused with
     * `settings_changed`.
     */
    if_version?: number | undefined;
};
import type { CallOptions } from "../http/transport.js";
import type { ConnectionOptions } from "../http/transport.js";
