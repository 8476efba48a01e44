//! How the pages are served. What they do in a browser is in `tests/e2e`.

use std::path::{Path, PathBuf};

use moltid_tests::binaries::checkout;
use moltid_tests::*;

#[tokio::test]
async fn each_page_is_filled_in_and_confined() {
    for host in [Host::LocalServer, Host::Lambda] {
        let app = TestApp::on(host).await;
        for path in ["/", "/dashboard", "/reference"] {
            let page = app.get(path).await;
            assert_eq!(
                (page.status, page.header("content-type")),
                (200, "text/html; charset=utf-8"),
                "{path}"
            );
            assert!(
                page.text.contains("<html") && !page.text.contains("{{"),
                "{path}"
            );
            let policy = page.header("content-security-policy");
            assert!(
                policy.starts_with("default-src 'none'; script-src 'self';")
                    && !policy.contains("unsafe")
            );
            let with_data =
                Vec::from_iter(policy.split("; ").filter(|rule| rule.contains("data:")));
            assert_eq!(with_data, ["img-src 'self' data:"]);
        }
    }
}

#[tokio::test]
async fn the_front_page_has_this_deployments_url_and_its_contact_as_text() {
    let settings = [
        ("PUBLIC_URL", "https://id.example.org"),
        ("SUPPORT_CONTACT", "<b>\"help\" {{local}}"),
    ];
    let page = TestApp::with(&settings).await.get("/").await.text;
    assert!(page.contains("https://id.example.org"));
    assert!(page.contains("&#60;b&#62;&#34;help&#34; &#123;&#123;local&#125;&#125;"));
}

fn files_under(path: &Path) -> Vec<PathBuf> {
    match path.read_dir() {
        Ok(entries) => entries
            .flat_map(|entry| files_under(&entry.unwrap().path()))
            .collect(),
        Err(_) => vec![path.to_owned()],
    }
}

#[tokio::test]
async fn every_script_style_and_image_is_served_and_no_other_file() {
    let app = TestApp::new().await;
    for (folder, served_at) in [
        ("functions/assets/pages", "/assets/pages"),
        ("packages/js/src", "/assets/moltid"),
        ("cli/assets/console", "/dev/assets"),
    ] {
        let folder = checkout().join(folder);
        for file in files_under(&folder) {
            let name = file.strip_prefix(&folder).unwrap();
            let reply = app.get(&format!("{served_at}/{}", name.display())).await;
            let content_type = match file.extension().and_then(|ending| ending.to_str()) {
                Some("js") if !name.starts_with("node") => "text/javascript; charset=utf-8",
                Some("css") => "text/css; charset=utf-8",
                Some("svg") => "image/svg+xml",
                _ => {
                    reply.fails(404, "not_found");
                    continue;
                }
            };
            assert_eq!(
                (reply.status, reply.header("content-type")),
                (200, content_type),
                "{file:?}"
            );
        }
    }
    for path in [
        "/assets/pages/none.js",
        "/assets/pages/platform.js%00",
        "/assets/moltid/node/index.js",
        "/assets/moltid/gate/../node/index.js",
        "/assets/pages/ui",
        "/dev/assets/",
    ] {
        app.get(path).await.fails(404, "not_found");
    }
}

#[tokio::test]
async fn a_stray_slash_is_told_the_pages_path() {
    let reply = TestApp::new().await.get("/dashboard/").await;
    assert!(
        reply
            .fails(404, "not_found")
            .text
            .contains("Did you mean /dashboard?")
    );
}
