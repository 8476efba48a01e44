//! `cargo generate-routes` writes the files that follow from `shared/src/api/routes.rs`: the OpenAPI file, the
//! template's functions, throttles and alarms, the binaries and the sample events. It then runs `../clients`, which
//! writes the packages' generated files and the docs' tables from the OpenAPI file.

mod alarms;
mod events;
mod examples;
mod mappings;
mod openapi;
mod template;
mod workers;

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use moltid_shared::api::Route;
use moltid_shared::api::workers::WORKERS;

fn checkout() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// Each generated file, and the text that it should have.
fn files() -> Result<Vec<(String, String)>> {
    let read = |path: &str| std::fs::read_to_string(checkout().join(path)).context(path.to_owned());
    let template = replace_part(&read("template.yaml")?, "functions", &template::functions())?;
    let template = replace_part(&template, "throttles", &template::throttles())?;
    let resources: String = WORKERS.iter().map(workers::resources).collect();
    let template = replace_part(&template, "workers", &resources)?;
    let template = replace_part(&template, "stream", workers::stream(WORKERS))?;
    let template = replace_part(&template, "door alarms", &alarms::of_doors())?;
    let template = replace_part(&template, "event alarms", &alarms::of_events())?;
    let last = template::before_the_stage(alarms::names());
    let template = replace_part(&template, "before the stage", &last)?;
    let deploy_check = template::inline_code(&read("functions/deploy_check.py")?);
    let template = replace_part(&template, "deploy check", &deploy_check)?;
    let manifest = replace_part(&read("functions/Cargo.toml")?, "binaries", &binaries())?;
    let doors = replace_part(
        &read("functions/doors/Cargo.toml")?,
        "binaries",
        &door_binaries(),
    )?;
    let mut files = vec![
        (
            "functions/assets/openapi.json".to_owned(),
            format!("{:#}\n", openapi::document()?),
        ),
        ("template.yaml".to_owned(), template),
        ("functions/Cargo.toml".to_owned(), manifest),
        ("functions/doors/Cargo.toml".to_owned(), doors),
    ];
    for &route in Route::ALL {
        let operation = format!("main::<moltid_shared::api::operations::{route:?}>");
        files.push(main_of(route.binary(), &operation));
        files.push((
            format!("events/{}.json", route.binary()),
            format!("{:#}\n", events::sample(route)?),
        ));
    }
    for spec in WORKERS {
        let worker = format!(
            "worker_main::<moltid_functions::workers::{}>",
            template::logical_id(spec.binary)
        );
        files.push(main_of(spec.binary, &worker));
        let event = format!("{:#}\n", workers::sample(spec)?);
        files.push((format!("events/{}.json", spec.binary), event));
    }
    Ok(files)
}

/// The source file of a binary whose `main` is `start`.
fn main_of(binary: &str, start: &str) -> (String, String) {
    let text = format!(
        "// Written by `cargo generate-routes`.\n\
         fn main() -> std::process::ExitCode {{\n    moltid_functions::lambda::{start}()\n}}\n"
    );
    (format!("functions/src/bin/{binary}.rs"), text)
}

fn binaries() -> String {
    let routes = Route::ALL.iter().filter(|route| !route.spec().is_door());
    let names = routes
        .map(|route| route.binary())
        .chain(WORKERS.iter().map(|spec| spec.binary));
    names
        .map(|name| format!("    {{ name = \"{name}\", test = false, doc = false }},\n"))
        .collect()
}

fn door_binaries() -> String {
    let line = |route: &Route| {
        let name = route.binary();
        format!(
            "    {{ name = \"{name}\", path = \"../src/bin/{name}.rs\", test = false, doc = false }},\n"
        )
    };
    Route::ALL
        .iter()
        .filter(|route| route.spec().is_door())
        .map(line)
        .collect()
}

/// Replaces the lines between `# BEGIN generated <part>` and `# END generated <part>`.
fn replace_part(text: &str, part: &str, lines: &str) -> Result<String> {
    let begin = format!("# BEGIN generated {part}\n");
    let (before, rest) = text
        .split_once(&begin)
        .with_context(|| format!("there is no line {begin}"))?;
    let end = rest
        .find(&format!("# END generated {part}"))
        .with_context(|| format!("the {part} have no end"))?;
    let end_line = rest[..end].rfind('\n').map_or(0, |newline| newline + 1);
    Ok(format!("{before}{begin}{lines}{}", &rest[end_line..]))
}

fn has_drifted(path: &str, text: &str) -> bool {
    std::fs::read_to_string(checkout().join(path))
        .ok()
        .as_deref()
        != Some(text)
}

fn main() -> Result<()> {
    for (path, text) in files()? {
        if has_drifted(&path, &text) {
            std::fs::write(checkout().join(&path), text).context(path.clone())?;
            println!("Wrote {path}");
        }
    }
    let mut clients = Command::new("python3");
    clients.arg(checkout().join("scripts/generate/clients"));
    let status = clients
        .status()
        .context("running python3, to write the packages' files")?;
    ensure!(status.success(), "the packages' files were not written");
    Ok(())
}

#[test]
fn the_committed_files_are_what_the_declarations_generate() {
    for (path, text) in files().unwrap() {
        assert!(
            !has_drifted(&path, &text),
            "{path} has drifted: run `cargo generate-routes`"
        );
    }
}
