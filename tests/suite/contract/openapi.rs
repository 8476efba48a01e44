//! The committed OpenAPI file. The generator's own test checks it against the route table.

use moltid_shared::error::ErrorCode;
use moltid_tests::*;

fn committed() -> Value {
    serde_json::from_str(&binaries::committed("functions/assets/openapi.json")).unwrap()
}

#[test]
fn it_and_the_reference_have_every_route_and_error_code() {
    let paths = committed()["paths"].take();
    let routes_page = binaries::committed("docs/reference/routes.md");
    let errors_page = binaries::committed("docs/reference/errors.md");
    for route in Route::ALL {
        assert!(
            paths[route.path()][route.method().replace("ANY", "GET").to_lowercase()].is_object(),
            "{route:?}"
        );
        assert!(routes_page.contains(route.path()), "{route:?}");
    }
    for code in ErrorCode::ALL {
        let is_general = matches!(code, ErrorCode::NotFound | ErrorCode::MethodNotAllowed);
        assert!(
            is_general || paths.to_string().contains(code.as_str()),
            "{code:?}"
        );
        assert!(
            errors_page.contains(&format!("`{}`", code.as_str())),
            "{code:?}"
        );
    }
}

#[test]
fn error_and_denial_codes_are_open_strings() {
    let schemas = committed()["components"]["schemas"].take();
    for code in [
        &schemas["Error"]["properties"]["error"]["properties"]["code"],
        &schemas["DenialCode"],
    ] {
        has!(code, { "type": "string", "enum": null, "oneOf": null });
        assert!(
            code["examples"]
                .as_array()
                .unwrap()
                .contains(&"token_revoked".into())
        );
    }
}
