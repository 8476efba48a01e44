use sfv::{InnerList, List, ListEntry, Parser};

use super::base::SignatureBase;
use super::*;
use crate::compat::wire::doors::SignedRequest;
use crate::samples::{NOW, just_before, passport_id, signing_key};
use crate::types::keys::{PublicKey, Signature};
use crate::types::origin::Origin;
use crate::types::text::Invalid;
use crate::types::time::{MINUTE, Timestamp};

const SITE: &str = "https://forum.example";
const COVERED: &str = r#""@authority" "signature-agent""#;

fn jwks_url(seed: u8) -> String {
    format!("https://id.example/agents/{}/jwks.json", passport_id(seed))
}

fn inner_list(text: &str) -> InnerList {
    match Parser::new(text).parse::<List>().unwrap().pop() {
        Some(ListEntry::InnerList(list)) => list,
        other => unreachable!("{other:?}"),
    }
}

fn message(headers: &[(&str, &str)]) -> HttpMessage {
    let mut message = HttpMessage::new("get", "forum.example", "/posts?page=2");
    for (name, value) in headers {
        message.add_header(name, value);
    }
    message
}

fn signature_base(message: &HttpMessage, input: &str) -> Result<String, Invalid> {
    SignatureBase::new(message, &inner_list(input))?.text(&SITE.parse().unwrap(), message.path())
}

/// A good member of `Signature-Input`. A parameter in `more` replaces the one of its name.
fn input(covered: &str, more: &str) -> String {
    let created = NOW.seconds();
    let keyid = PublicKey::of(&signing_key(1)).thumbprint();
    format!(
        r#"({covered});created={created};expires={};keyid="{keyid}";tag="web-bot-auth"{more}"#,
        created + 60
    )
}

/// A request that passport 1 has signed under the label `a`.
fn signed_as(agent: &str, input: &str) -> HttpMessage {
    let mut message = message(&[("Signature-Agent", agent)]);
    let base = signature_base(&message, input).unwrap();
    message.add_header("Signature-Input", &format!("a={input}"));
    message.add_header(
        "Signature",
        &format!("a=:{}:", Signature::of(&base, &signing_key(1))),
    );
    message
}

fn signed(covered: &str, more: &str) -> HttpMessage {
    signed_as(&format!(r#"a="{}""#, jwks_url(1)), &input(covered, more))
}

/// `own`, `elsewhere`, `unsigned`, or the fault.
fn verdict_at(message: &HttpMessage, site: &str, now: Timestamp) -> String {
    let key = PublicKey::of(&signing_key(1));
    let checked = PassportSignature::find(message, now).and_then(|found| {
        found
            .map(|found| found.verify(message, &key, &[site.parse().unwrap()]))
            .transpose()
    });
    match checked {
        Ok(Some(true)) => "own".into(),
        Ok(Some(false)) => "elsewhere".into(),
        Ok(None) => "unsigned".into(),
        Err(fault) => fault.to_string(),
    }
}

fn verdict(message: &HttpMessage) -> String {
    verdict_at(message, SITE, NOW)
}

#[test]
fn our_own_signature_holds_for_its_method_host_and_path_for_a_minute() {
    let url = format!("{SITE}/posts");
    let headers = sign_request(&signing_key(1), &jwks_url(1), ("GET", &url), [0; 16], NOW).unwrap();
    let sent = |method: &str, url: &str| {
        let headers = headers
            .iter()
            .map(|(name, value)| (name.to_string(), value.clone()));
        HttpMessage::of(
            &SignedRequest::builder()
                .method(method)
                .url(url)
                .headers(headers.collect())
                .build(),
        )
        .unwrap()
    };
    let message = sent("GET", &url);
    assert_eq!(
        PassportSignature::find(&message, NOW)
            .unwrap()
            .unwrap()
            .passport_id,
        passport_id(1)
    );
    assert_eq!(verdict_at(&message, SITE, just_before(NOW + MINUTE)), "own");
    assert!(verdict_at(&message, SITE, NOW + MINUTE).starts_with("it has expired"));
    assert_eq!(
        verdict_at(&message, "https://shop.example", NOW),
        "elsewhere"
    );
    for altered in [
        sent("POST", &url),
        sent("GET", SITE),
        sent("GET", "https://shop.example/posts"),
    ] {
        assert!(verdict(&altered).starts_with("it does not match"));
    }
    assert_eq!(format!("{message:?}"), "HttpMessage(3 headers)");
}

#[test]
fn each_parameter_is_checked() {
    let ahead = |seconds| format!(";created={}", NOW.seconds() + seconds);
    for (more, expected) in [
        (r#";alg="ed25519""#, "own"),
        (&ahead(60), "own"),
        (&ahead(61), "created is over 60 seconds ahead"),
        (";expires=1.5", "it must have created and expires"),
        (r#";alg="hmac-sha256""#, "alg must be ed25519"),
        (r#";tag="other""#, "tag must be web-bot-auth"),
        (r#";keyid="other""#, "keyid is not the thumbprint"),
    ] {
        let verdict = verdict(&signed(COVERED, more));
        assert!(verdict.starts_with(expected), "{more}: {verdict}");
    }
}

#[test]
fn no_signature_lasts_over_five_minutes() {
    let message = signed(COVERED, &format!(";expires={}", NOW.seconds() + 3_600));
    let end = NOW + MINUTE * 5;
    assert_eq!(verdict_at(&message, SITE, just_before(end)), "own");
    assert!(verdict_at(&message, SITE, end).starts_with("it has expired"));
}

#[test]
fn it_must_cover_the_host_and_the_member_that_names_the_passport() {
    let agent = format!(r#"other="https://bots.example", a="{}""#, jwks_url(1));
    let uncovered = "no signature covers the Signature-Agent that names the passport";
    for (covered, expected) in [
        (r#""@target-uri" "signature-agent";key="a""#, "own"),
        (
            r#""@path" "signature-agent""#,
            "it must cover @authority or @target-uri",
        ),
        (r#""@authority" "signature-agent";key="other""#, uncovered),
        (r#""@authority""#, uncovered),
    ] {
        assert_eq!(verdict(&signed_as(&agent, &input(covered, ""))), expected);
    }
}

#[test]
fn signature_agent_names_at_most_one_passport() {
    let as_agent = |agent: &str| verdict(&signed_as(agent, &input(COVERED, "")));
    let url = jwks_url(1);
    assert_eq!(as_agent(&format!(r#""{url}?v=1""#)), "own");
    assert_eq!(
        as_agent(&format!(r#"a="{url}", b="{}""#, jwks_url(2))),
        "Signature-Agent names two passports"
    );
    for stranger in [
        "not /agents/ at all",
        "not /jwks.json either",
        r#""https://bots.example/agents/bot/jwks.json""#,
    ] {
        assert_eq!(as_agent(stranger), "unsigned");
    }
    let padded = |length: usize| format!(r#""{url}?{}""#, "a".repeat(length - url.len() - 3));
    assert_eq!(as_agent(&padded(8_192)), "own");
    assert_eq!(as_agent(&padded(8_193)), "Signature-Agent is over 8 KiB");
}

#[test]
fn a_proxy_may_add_signatures_of_its_own_up_to_eight_in_all() {
    let with_more = |members: &str| {
        let mut message = signed(COVERED, "");
        message.add_header("signature-input", members);
        verdict(&message)
    };
    let others =
        |count: usize| Vec::from_iter((0..count).map(|number| format!("other{number}"))).join(", ");
    assert_eq!(
        with_more(&format!("b={}", input(COVERED, r#";tag="proxy""#))),
        "own"
    );
    assert_eq!(
        with_more(&format!("b={}", input(COVERED, ""))),
        "two signatures name a passport"
    );
    assert_eq!(with_more(&others(7)), "own");
    assert_eq!(
        with_more(&others(8)),
        "Signature-Input has more than 8 members"
    );
    let room = 8_192 - format!("a={}, ", input(COVERED, "")).len();
    assert_eq!(with_more(&"b".repeat(room)), "own");
    assert_eq!(
        with_more(&"b".repeat(room + 1)),
        "Signature-Input is over 8 KiB"
    );
}

fn base(message: &HttpMessage, covered: &str) -> Result<String, String> {
    signature_base(message, &format!("({covered})")).map_err(|fault| fault.to_string())
}

#[test]
fn each_component_has_the_value_that_rfc_9421_gives_it() {
    let message = message(&[
        ("Host", "gate.example"),
        ("X-List", " a=1\t"),
        ("x-list", "b=(2  3)"),
    ]);
    for (component, value) in [
        (r#""@method""#, "GET"),
        (r#""@authority""#, "forum.example"),
        (r#""@scheme""#, "https"),
        (r#""@target-uri""#, "https://forum.example/posts?page=2"),
        (r#""@request-target""#, "/posts?page=2"),
        (r#""@path""#, "/posts"),
        (r#""@query""#, "?page=2"),
        (r#""@query-param";name="page""#, "2"),
        (r#""host""#, "forum.example"),
        (r#""x-list""#, "a=1, b=(2  3)"),
        (r#""x-list";key="b""#, "(2 3)"),
    ] {
        let expected = format!("{component}: {value}\n\"@signature-params\": ({component})");
        assert_eq!(base(&message, component), Ok(expected));
    }
}

#[test]
fn a_component_that_is_unknown_absent_or_ambiguous_is_a_fault() {
    let message = message(&[("x-list", "a=1"), ("x-broken", "a\nb")]);
    for (covered, expected) in [
        (r#""@status""#, "it covers a derived component"),
        (
            r#""x-absent""#,
            "it covers a header that the gate was not given",
        ),
        (
            r#""x-list";key="b""#,
            "it covers a member that its header does not have",
        ),
        (r#""content-length""#, "it covers content-length, a header"),
        (r#""cookie""#, "it covers cookie, a header"),
        (r#""@query-param""#, "@query-param has no name"),
        (
            r#""@query-param";name="q""#,
            "it covers a query parameter that the request does not",
        ),
        (r#""x-list";sf"#, "a covered component has a parameter"),
        (r#""@path";key="a""#, "a covered component has a parameter"),
        (r#""x-broken""#, "a covered component has a line break"),
        (&r#""@path" "#.repeat(32), "it covers a component twice"),
        (
            &r#""@path" "#.repeat(33),
            "it covers more than 32 components",
        ),
    ] {
        let fault = base(&message, covered).unwrap_err();
        assert!(fault.starts_with(expected), "{covered}: {fault}");
    }
}

#[test]
fn a_host_matches_each_scheme_that_the_platform_lists() {
    let origins: [Origin; 3] =
        [SITE, "http://forum.example", "https://shop.example"].map(|url| url.parse().unwrap());
    assert_eq!(message(&[]).origins_among(&origins), origins[..2]);
    let mut hostless = signed(COVERED, "");
    hostless.authority.clear();
    assert_eq!(
        verdict(&hostless),
        "the gate was not told the request's host"
    );
}

#[test]
fn a_query_parameter_is_decoded_and_encoded_again() {
    let message = HttpMessage::new("GET", "forum.example", "/?q=a+b%2bc&caf%c3%a9=&n=1&n=2");
    let line = |name: &str| {
        let text = base(&message, &format!(r#""@query-param";name="{name}""#))?;
        Ok(text
            .lines()
            .next()
            .unwrap()
            .rsplit_once(": ")
            .unwrap()
            .1
            .to_owned())
    };
    assert_eq!(line("q"), Ok("a%20b%2Bc".into()));
    assert_eq!(line("caf%C3%A9"), Ok("".into()));
    assert_eq!(
        line("n"),
        Err("it covers a query parameter that is given twice".to_owned())
    );
}

/// The verdict on our own signature for `signed`, when the gate is told `told`.
fn verdict_on_path(signed: &str, told: &str) -> String {
    let url = format!("{SITE}{signed}");
    let headers = sign_request(&signing_key(1), &jwks_url(1), ("GET", &url), [0; 16], NOW).unwrap();
    let mut message = HttpMessage::new("GET", "forum.example", told);
    for (name, value) in &headers {
        message.add_header(name, value);
    }
    verdict(&message)
}

#[test]
fn a_path_that_a_proxy_escaped_again_still_matches() {
    for (signed, told) in [
        ("/users/idp|42", "/users/idp%7C42"),
        ("/a^b/{c}", "/a%5Eb/%7Bc%7D"),
        ("/a|b%5Ec", "/a%7Cb%5Ec"),
        ("/a|b/(c)[0]/%C3%A9%20", "/a%7Cb/%28c%29%5B0%5D/%C3%A9%20"),
        ("/café", "/caf%C3%A9"),
        ("/a%2fb/caf%c3%a9", "/a%2Fb/caf%C3%A9"),
        ("//a", "//a"),
        ("/a#fragment", "/a"),
    ] {
        assert_eq!(verdict_on_path(signed, told), "own", "{signed}");
    }
}

#[test]
fn a_path_that_could_mean_something_else_does_not_match() {
    for (signed, told) in [
        ("/a/b", "/a%2Fb"),
        ("/a%2Fb", "/a/b"),
        ("//a", "/a"),
        ("/a/../b", "/a/%2E%2E/b"),
        ("/a|", "/a%257C"),
        ("/a*", "/a%2A"),
    ] {
        let verdict = verdict_on_path(signed, told);
        assert!(
            verdict.contains("A proxy may have rewritten the path"),
            "{told}: {verdict}"
        );
    }
    for told in ["/files/a#/../secret", "/files/a?q#", "/files/a#"] {
        assert!(verdict_on_path("/files/a", told).contains("has a #"));
    }
    assert_eq!(
        verdict_on_path("/", ""),
        "the gate was not told the request's path"
    );
}

#[test]
fn all_signed_input_together_is_bounded() {
    let too_large = "its headers, the URL and the headers that it covers are over 16 KiB";
    let large = "a".repeat(9_000);
    let message = message(&[("one", &large), ("two", &large)]);
    assert!(base(&message, r#""one""#).is_ok());
    assert_eq!(base(&message, r#""one" "two""#), Err(too_large.into()));

    let long_url = HttpMessage::new("GET", "forum.example", &format!("/{large}"));
    assert_eq!(
        base(&long_url, r#""@path" "@target-uri""#),
        Err("what it covers is over 16 KiB".into())
    );
    assert_eq!(verdict_on_path("/", &format!("/{large}{large}")), too_large);
}
