/**
 * @template T
 * @typedef {object} Route
 * @property {"GET" | "POST"} method
 * @property {string} path It may have one parameter, written `{name}`.
 * @property {number} status The status of a success.
 * @property {"safe" | "unsafe"} repeat Whether it may be sent again after a lost answer.
 * @property {"envelope" | "bare" | "oauth" | "text"} format `oauth` takes a form, and answers with no envelope.
 * @property {import("./http/decoding.js").Decoder<T>} answer
 */
/**
 * @template T
 * @param {string} path
 * @param {number} status
 * @param {Route<T>["repeat"]} repeat
 * @param {Route<T>["answer"]} answer
 * @param {Route<T>["format"]} [format]
 * @returns {Route<T>}
 */
export function post<T>(path: string, status: number, repeat: Route<T>["repeat"], answer: Route<T>["answer"], format?: Route<T>["format"]): Route<T>;
/**
 * @template T
 * @param {string} path
 * @param {Route<T>["answer"]} answer
 * @param {Route<T>["format"]} format
 * @returns {Route<T>}
 */
export function get<T>(path: string, answer: Route<T>["answer"], format: Route<T>["format"]): Route<T>;
export namespace platformRoutes {
    namespace verify {
        let method: "GET" | "POST";
        let path: string;
        let status: number;
        let repeat: "safe" | "unsafe";
        let format: "envelope" | "bare" | "oauth" | "text";
        let answer: import("./http/decoding.js").Decoder<{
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
    }
    namespace lookup { }
    namespace attest {
        let answer_1: import("./http/decoding.js").Decoder<{
            passport_id: string;
            platform: string;
            rating: 0 | 1 | -1;
            trust_score: number;
            abuse_flags: number;
            counted?: boolean | undefined;
        }>;
        export { answer_1 as answer };
    }
    namespace attestations {
        let answer_2: import("./http/decoding.js").Decoder<{
            attestations: {
                passport_id: string;
                rating: 0 | 1 | -1;
                metadata: Record<string, unknown> | null;
                updated_at: string;
                public_reason?: string | undefined;
            }[];
            next_cursor: string | null;
        }>;
        export { answer_2 as answer };
    }
    namespace revoke {
        let answer_3: import("./http/decoding.js").Decoder<{
            revoked: true;
            passport_id: string;
            reason: string;
        }>;
        export { answer_3 as answer };
    }
    namespace flags {
        let answer_4: import("./http/decoding.js").Decoder<{
            flags: {
                platform_id: string;
                flagged_at: string;
                public_reason?: string | undefined;
            }[];
            next_cursor: string | null;
        }>;
        export { answer_4 as answer };
    }
    namespace appeals {
        let answer_5: import("./http/decoding.js").Decoder<{
            appeals: {
                passport_id: string;
                text: string;
                appealed_at: string;
            }[];
            next_cursor: string | null;
        }>;
        export { answer_5 as answer };
    }
    namespace answerAppeal {
        let answer_6: import("./http/decoding.js").Decoder<{
            status: "upheld" | "lifted";
        }>;
        export { answer_6 as answer };
    }
    namespace block {
        let answer_7: import("./http/decoding.js").Decoder<{
            changed: number;
        }>;
        export { answer_7 as answer };
    }
    namespace blocks {
        let answer_8: import("./http/decoding.js").Decoder<{
            blocks: {
                passport_id: string;
                blocked_at: string;
            }[];
            next_cursor: string | null;
        }>;
        export { answer_8 as answer };
    }
    namespace directory {
        let answer_9: import("./http/decoding.js").Decoder<{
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
        export { answer_9 as answer };
    }
    namespace me {
        let answer_10: import("./http/decoding.js").Decoder<{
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
        export { answer_10 as answer };
    }
    namespace configure { }
    namespace rotateKey {
        let answer_11: import("./http/decoding.js").Decoder<{
            platform_id: string;
            api_key: string;
            keys: {
                name: string;
                role: "gate" | "moderate" | "admin";
                created_at: string;
            }[];
        }>;
        export { answer_11 as answer };
    }
    namespace createKey {
        let answer_12: import("./http/decoding.js").Decoder<{
            name: string;
            role: "gate" | "moderate" | "admin";
            api_key: string;
        }>;
        export { answer_12 as answer };
    }
    namespace deleteKey {
        let answer_13: import("./http/decoding.js").Decoder<{
            deleted: true;
        }>;
        export { answer_13 as answer };
    }
    namespace changeContact {
        let answer_14: import("./http/decoding.js").Decoder<{
            email_hint: string;
        }>;
        export { answer_14 as answer };
    }
    namespace confirmContact { }
    namespace forwardAuth {
        let answer_15: import("./http/decoding.js").Decoder<{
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
        export { answer_15 as answer };
    }
    namespace introspect {
        let answer_16: import("./http/decoding.js").Decoder<{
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
        export { answer_16 as answer };
    }
}
export namespace serviceRoutes {
    namespace requestOtp {
        let answer_17: import("./http/decoding.js").Decoder<{
            platform_id: string;
            email_hint: string;
        }>;
        export { answer_17 as answer };
    }
    namespace verifyOtp {
        let answer_18: import("./http/decoding.js").Decoder<{
            platform_id: string;
            api_key: string;
        }>;
        export { answer_18 as answer };
    }
    namespace challenge {
        let answer_19: import("./http/decoding.js").Decoder<{
            challenge_id: string;
            nonce: string;
            difficulty: number;
            expires_in: number;
            algorithm: string;
            sign: string;
        }>;
        export { answer_19 as answer };
    }
    namespace solve {
        let answer_20: import("./http/decoding.js").Decoder<{
            trust_score: number;
            age_days: number;
            passport_token: string;
            expires: string;
            expires_in: number;
        }>;
        export { answer_20 as answer };
    }
    namespace verifyToken {
        let answer_21: import("./http/decoding.js").Decoder<{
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
        export { answer_21 as answer };
    }
    namespace heartbeat {
        let answer_22: import("./http/decoding.js").Decoder<{
            trust_score: number;
            credited: boolean;
            next_credit_in: number;
            abuse_flags?: number | undefined;
        }>;
        export { answer_22 as answer };
    }
    namespace scopeToken {
        let answer_23: import("./http/decoding.js").Decoder<{
            passport_token: string;
            expires: string;
            expires_in: number;
        }>;
        export { answer_23 as answer };
    }
    namespace revokeTokens {
        let answer_24: import("./http/decoding.js").Decoder<{
            revoked: true;
        }>;
        export { answer_24 as answer };
    }
    namespace telegramConnect {
        let answer_25: import("./http/decoding.js").Decoder<{
            code: string;
            expires_in: number;
            instructions: string;
            link: string;
        }>;
        export { answer_25 as answer };
    }
    namespace telegramVerify {
        let answer_26: import("./http/decoding.js").Decoder<{
            status: "pending" | "verified";
            telegram_handle: string;
            expires_in?: number | undefined;
        }>;
        export { answer_26 as answer };
    }
    namespace agentFlags {
        let answer_27: import("./http/decoding.js").Decoder<{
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
        export { answer_27 as answer };
    }
    namespace appeal {
        let answer_28: import("./http/decoding.js").Decoder<{
            status: "upheld" | "open" | "dismissed";
        }>;
        export { answer_28 as answer };
    }
    namespace rotateAgentKey {
        let answer_29: import("./http/decoding.js").Decoder<{
            passport_id: string;
            public_key: string;
            key_changed_at: string | null;
        }>;
        export { answer_29 as answer };
    }
    namespace guardian {
        let answer_30: import("./http/decoding.js").Decoder<{
            guardian: "key" | "telegram" | null;
        }>;
        export { answer_30 as answer };
    }
    namespace accessToken {
        let answer_31: import("./http/decoding.js").Decoder<{
            access_token: string;
            token_type: string;
            expires_in: number;
            scope?: string | undefined;
        }>;
        export { answer_31 as answer };
    }
    namespace issuerMetadata {
        let answer_32: import("./http/decoding.js").Decoder<{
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
        export { answer_32 as answer };
    }
    namespace authorize {
        let status_1: number;
        export { status_1 as status };
        let answer_33: import("./http/decoding.js").Decoder<{
            error: string;
            error_description: string;
        }>;
        export { answer_33 as answer };
    }
    namespace jwks {
        let answer_34: import("./http/decoding.js").Decoder<{
            keys: {
                kty: string;
                crv: string;
                alg: string;
                use: string;
                kid: string;
                x: string;
            }[];
        }>;
        export { answer_34 as answer };
    }
    namespace agentJwks { }
    namespace health {
        let answer_35: import("./http/decoding.js").Decoder<{
            status: string;
        }>;
        export { answer_35 as answer };
    }
    namespace openApi {
        let answer_36: import("./http/decoding.js").Decoder<Record<string, unknown>>;
        export { answer_36 as answer };
    }
    namespace skill {
        let answer_37: import("./http/decoding.js").Decoder<string>;
        export { answer_37 as answer };
    }
}
export type Route<T> = {
    method: "GET" | "POST";
    /**
     * It may have one parameter, written `{name}`.
     */
    path: string;
    /**
     * The status of a success.
     */
    status: number;
    /**
     * Whether it may be sent again after a lost answer.
     */
    repeat: "safe" | "unsafe";
    /**
     * `oauth` takes a form, and answers with no envelope.
     */
    format: "envelope" | "bare" | "oauth" | "text";
    answer: import("./http/decoding.js").Decoder<T>;
};
