//! Where the command finds an agent's key, and that it never shows or replaces one.

use std::path::Path;

use base64::Engine;
use base64::engine::general_purpose::{STANDARD, URL_SAFE_NO_PAD};
use moltid_client::Identity;
use moltid_tests::binaries::{Ran, moltid, run, run_with_input};
use moltid_tests::*;

const SEED: [u8; 32] = [0x5c; 32];

fn pem(label: &str, bytes: &[u8]) -> String {
    format!(
        "-----BEGIN {label}-----\n{}\n-----END {label}-----\n",
        STANDARD.encode(bytes)
    )
}

fn pkcs8() -> Vec<u8> {
    [
        &hex::decode("302e020100300506032b657004220420").unwrap(),
        &SEED[..],
    ]
    .concat()
}

/// As OpenSSH's PROTOCOL.key lays one out.
fn openssh() -> String {
    let public = *Identity::from_seed(&SEED).public_key().as_bytes();
    let field = |bytes: &[u8]| [&(bytes.len() as u32).to_be_bytes(), bytes].concat();
    let key = [field(b"ssh-ed25519"), field(&public)].concat();
    let private = [
        &[0; 8],
        &key[..],
        &field(&[SEED, public].concat()),
        &field(b"owner"),
    ]
    .concat();
    let head = [
        b"openssh-key-v1\0".to_vec(),
        field(b"none"),
        field(b"none"),
        field(b""),
        vec![0, 0, 0, 1],
    ]
    .concat();
    pem(
        "OPENSSH PRIVATE KEY",
        &[head, field(&key), field(&private)].concat(),
    )
}

async fn init(home: &Path, variables: &[(&str, &str)]) -> Ran {
    run(moltid(&["agent", "init"])
        .current_dir(home)
        .env("HOME", home)
        .envs(variables.iter().copied()))
    .await
}

fn files(home: &Path) -> usize {
    home.read_dir().unwrap().count()
}

#[test]
fn json_that_is_not_one_object_is_named_for_what_it_is() {
    let file = Identity::from_seed(&SEED).to_json();
    let cause = |text: &str| text.parse::<Identity>().unwrap_err().to_string();
    for array in [format!("[{file}]"), json!(SEED).to_string(), "[]".into()] {
        assert_eq!(
            cause(&array),
            "it is a JSON array, and a key file is one object"
        );
    }
    assert_eq!(
        cause("null"),
        "it is a single JSON value, and a key file is one object"
    );
    assert_eq!(cause("[keys]"), "it is neither PEM nor JSON");
}

#[test]
fn a_key_opens_in_every_form_that_people_keep() {
    let identity = Identity::from_seed(&SEED);
    let plain = pem("PRIVATE KEY", &pkcs8());
    let public = *identity.public_key().as_bytes();
    let jwk = json!({ "kty": "OKP", "crv": "Ed25519", "d": URL_SAFE_NO_PAD.encode(SEED), "x": URL_SAFE_NO_PAD.encode(public) });
    let forms = [
        openssh(),
        openssh().replace('\n', " "),
        jwk.to_string(),
        json!({ "keys": [jwk] }).to_string(),
        format!("\"{}\"", plain.replace('\n', "\\n")),
        plain.replace('\n', ""),
        format!(
            "Bag Attributes\n  friendlyName: agent\n{}{plain}",
            pem("PUBLIC KEY", &public)
        ),
        STANDARD.encode(&plain),
        STANDARD.encode(pkcs8()),
        STANDARD.encode([SEED, public].concat()),
        plain.replace('\n', "\n> "),
    ];
    for text in forms {
        assert_eq!(
            text.parse::<Identity>().map(|found| found.passport_id()),
            Ok(identity.passport_id()),
            "{text}"
        );
    }
    let der = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&der, pkcs8()).unwrap();
    assert_eq!(
        Identity::load(der.path()).unwrap().passport_id(),
        identity.passport_id()
    );
}

#[test]
fn any_other_form_is_named() {
    let others = [
        (pem("RSA PRIVATE KEY", &SEED), "an RSA key"),
        (pem("ENCRYPTED PRIVATE KEY", &SEED), "passphrase"),
        (pem("PUBLIC KEY", &SEED), "a public key"),
        (pem("CERTIFICATE", &SEED), "a certificate"),
        (pem("PRIVATE KEY", &pkcs8()[..40]), "damaged"),
        (
            pem("OPENSSH PRIVATE KEY", &SEED),
            "an OpenSSH key of another kind",
        ),
        ("ssh-ed25519 AAAA owner".into(), "an SSH public key"),
        (STANDARD.encode(SEED), "could be a public key"),
        (hex::encode(SEED), "or a passport id"),
        (
            json!({ "kty": "OKP", "crv": "Ed25519", "x": "AA" }).to_string(),
            "a public JWK",
        ),
        (
            json!({ "kty": "OKP", "crv": "Ed25519", "d": STANDARD.encode(SEED), "x": "AA" })
                .to_string(),
            "does not belong",
        ),
    ];
    for (text, form) in others {
        let cause = text.parse::<Identity>().unwrap_err().to_string();
        assert!(cause.contains(form), "{cause} should say {form}");
    }
}

#[tokio::test]
async fn a_key_in_place_of_a_path_is_neither_shown_nor_replaced() {
    let home = tempfile::tempdir().unwrap();
    let secret = hex::encode(SEED);
    let api_key = format!("pk_live_forum_{secret}");
    for value in [
        &secret,
        &Identity::from_seed(&SEED).to_json(),
        &openssh(),
        &STANDARD.encode(SEED),
        &format!("\"{secret}\","),
        &format!("MOLTID_PRIVATE_KEY={secret}"),
        &STANDARD.encode(Identity::from_seed(&SEED).to_json()),
    ] {
        let ran = init(home.path(), &[("MOLTID_IDENTITY", value)]).await;
        assert!(
            !ran.exits(2)
                .saying("MOLTID_PRIVATE_KEY")
                .stderr
                .contains(&value[..20])
        );
    }
    let slips: [(&[&str], &str, &str, &str); 5] = [
        (
            &["agent", "--help"],
            "MOLTID_IDENTITY",
            &secret,
            "MOLTID_IDENTITY",
        ),
        (
            &["platform", "attestations"],
            "MOLTID_API_KEY_FILE",
            &api_key,
            "Put a key in MOLTID_API_KEY",
        ),
        (
            &["platform", "attestations"],
            "MOLTID_URL",
            &api_key,
            "the URL must look like",
        ),
        (
            &["platform", "attestations", &api_key],
            "A",
            "",
            "must be 64 hex",
        ),
        (&["agent", "token", &secret], "A", "", "unexpected argument"),
    ];
    for (arguments, name, value, advice) in slips {
        let ran = run(moltid(arguments).current_dir(&home).env(name, value)).await;
        assert!(
            !format!("{:?}", ran.saying(advice)).contains(&secret[..20]),
            "{ran:?}"
        );
    }
    assert_eq!(files(home.path()), 0);
}

#[tokio::test]
async fn a_key_from_a_variable_or_a_pipe_needs_no_disk() {
    let (app, forum, _) = TestApp::trio().await;
    let home = tempfile::tempdir().unwrap();
    let secret = hex::encode(SEED);
    let id = Identity::from_seed(&SEED).passport_id();
    let token = || {
        let mut command = moltid(&["agent", "token", "--url", &app.url]);
        command.env("HOME", home.path());
        command
    };
    has!(forum.gate(run(token().env("MOLTID_PRIVATE_KEY", &secret)).await.line()).await, { "passport_id": id });
    let pipe = home.path().join("pipe");
    std::os::unix::fs::symlink("/dev/stdin", &pipe).unwrap();
    let piped = run_with_input(token().env("MOLTID_IDENTITY", &pipe), openssh().as_bytes()).await;
    has!(forum.gate(piped.line()).await, { "passport_id": id });
    init(home.path(), &[("MOLTID_PRIVATE_KEY", &secret[1..])])
        .await
        .exits(2)
        .saying("MOLTID_PRIVATE_KEY is not");
    init(
        home.path(),
        &[("MOLTID_PRIVATE_KEY", &secret), ("MOLTID_IDENTITY", "x")],
    )
    .await
    .exits(2)
    .saying("both set");
    assert_eq!(files(home.path()), 1);
}

#[tokio::test]
async fn a_tilde_is_home_an_empty_variable_is_unset_and_no_create_makes_nothing() {
    let home = tempfile::tempdir().unwrap();
    init(home.path(), &[("MOLTID_NO_CREATE", "1")])
        .await
        .exits(5)
        .saying("--no-create");
    assert_eq!(files(home.path()), 0);
    let empty = [
        "MOLTID_IDENTITY",
        "MOLTID_URL",
        "MOLTID_PRIVATE_KEY",
        "MOLTID_NO_CREATE",
    ]
    .map(|name| (name, ""));
    let made = init(home.path(), &empty).await;
    let again = init(
        home.path(),
        &[
            ("MOLTID_IDENTITY", "~/.moltid/identity.json"),
            ("MOLTID_NO_CREATE", "1"),
        ],
    )
    .await;
    assert_eq!((again.line(), files(home.path())), (made.line(), 1));
}

#[tokio::test]
async fn an_ordinary_long_path_is_not_taken_for_a_key() {
    let home = tempfile::tempdir().unwrap();
    for path in [
        "keys/honeyJar-production-agent.json",
        "agents/production/moltid/identity-file-0010",
    ] {
        let made = init(home.path(), &[("MOLTID_IDENTITY", path)]).await;
        assert_eq!(
            init(home.path(), &[("MOLTID_IDENTITY", &format!(" \"{path}\""))])
                .await
                .line(),
            made.line()
        );
    }
}
