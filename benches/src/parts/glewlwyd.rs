//! Debian's Glewlwyd on SQLite, with ES256 tokens, which are as strong as Ed25519's. All else is as cheap as it can be:
//! a bearer token instead of a hashed client secret, a refresh token instead of an assertion, and no log.

use std::fs::File;
use std::path::Path;
use std::process::Stdio;
use std::time::Duration;

use anyhow::{Context, Result};
use moltid_tests::{Text, Value, json};
use tokio::process::{Child, Command};

use crate::process::{free_port, output};

const SCHEMA: &str = "/usr/share/dbconfig-common/data/glewlwyd/install/sqlite3";

pub struct Glewlwyd {
    pub tokens: Vec<String>,
    pub refresh_token: String,
    url: String,
    _child: Child,
}

impl Glewlwyd {
    pub async fn start(folder: &Path) -> Result<Self> {
        let database = folder.join("glewlwyd.sqlite");
        let config = folder.join("glewlwyd.conf");
        let openssl = async |arguments: &str| {
            output(
                Command::new("openssl")
                    .args(arguments.split(' '))
                    .current_dir(folder),
            )
            .await
        };
        openssl("genpkey -algorithm EC -pkeyopt ec_paramgen_curve:P-256 -out es256.key").await?;
        let private_key = std::fs::read_to_string(folder.join("es256.key"))?;
        let public_key = openssl("pkey -in es256.key -pubout").await?;
        let plugin = json!({
            "jwt-type": "ecdsa", "jwt-key-size": "256", "key": private_key, "cert": public_key, "scope": [],
            "access-token-duration": 3600, "refresh-token-duration": 3600, "code-duration": 600, "refresh-token-rolling": false,
            "auth-type-password-enabled": true, "auth-type-refresh-enabled": true, "auth-type-code-enabled": false,
            "auth-type-implicit-enabled": false, "auth-type-client-enabled": false,
            "introspection-revocation-allowed": true, "introspection-revocation-auth-scope": ["g_profile"],
        });
        let columns = "gpmi_module, gpmi_name, gpmi_display_name, gpmi_parameters";
        let insert = format!(
            "INSERT INTO g_plugin_module_instance ({columns}) VALUES ('oauth2-glewlwyd', 'glwd', 'OAuth', '{plugin}')"
        );
        let schema = File::open(SCHEMA).context("install Debian's glewlwyd")?;
        output(Command::new("sqlite3").arg(&database).stdin(schema)).await?;
        output(Command::new("sqlite3").arg(&database).arg(insert)).await?;

        let port = free_port()?;
        let url = format!("http://127.0.0.1:{port}");
        let modules = [
            ("user", "user"),
            ("client", "client"),
            ("user_auth_scheme", "scheme"),
            ("plugin", "plugin"),
        ];
        let modules = modules
            .map(|(kind, folder)| format!("{kind}_module_path=\"/usr/lib/glewlwyd/{folder}\"\n"))
            .concat();
        let settings = format!(
            "port={port}\nbind_address=\"127.0.0.1\"\nexternal_url=\"{url}\"\napi_prefix=\"api\"\nlogin_url=\"login.html\"\n\
             log_mode=\"console\"\nlog_level=\"ERROR\"\nhash_algorithm=\"SHA256\"\n{modules}database={{type=\"sqlite3\"; path={database:?};}};\n"
        );
        std::fs::write(&config, settings)?;
        let child = Command::new("glewlwyd")
            .arg("-c")
            .arg(config)
            .stdout(Stdio::null())
            .kill_on_drop(true)
            .spawn()?;

        let http = moltid_client::http_client(&url)?;
        let grant = async |form: &str| -> Result<Value> {
            let request = http
                .post(format!("{url}/api/glwd/token"))
                .header("content-type", "application/x-www-form-urlencoded");
            Ok(serde_json::from_slice(
                &request
                    .body(form.to_owned())
                    .send()
                    .await?
                    .error_for_status()?
                    .bytes()
                    .await?,
            )?)
        };
        // The account that Debian's schema comes with, in this run's own database.
        let log_in =
            || grant("grant_type=password&username=admin&password=password&scope=g_profile");
        for _ in 0..50 {
            tokio::time::sleep(Duration::from_millis(100)).await;
            if log_in().await.is_ok() {
                break;
            }
        }
        let refresh = log_in().await?["refresh_token"].text();
        let mut tokens = Vec::new();
        for _ in 0..1_000 {
            tokens.push(
                grant(&format!("grant_type=refresh_token&refresh_token={refresh}")).await?["access_token"].text(),
            );
        }
        Ok(Self {
            tokens,
            refresh_token: refresh,
            url,
            _child: child,
        })
    }

    pub fn url_of(&self, route: &str) -> String {
        format!("{}/api/glwd/{route}", self.url)
    }
}
