//! The generated parts of `template.yaml`.

use moltid_shared::api::{Route, Spec, Throttle};

/// A function for each route.
pub fn functions() -> String {
    Route::ALL
        .iter()
        .map(|route| function(route.spec()))
        .collect()
}

/// The resource's name: `PlatformVerify` for `platform-verify`.
pub fn logical_id(binary: &str) -> String {
    binary.split('-').map(capitalised).collect()
}

/// The lines that every function starts with.
pub fn function_head(binary: &str, rights: &[&str]) -> Vec<String> {
    let mut lines = vec![
        format!("  {}:", logical_id(binary)),
        "    Type: AWS::Serverless::Function".to_owned(),
        format!(
            "    Metadata: {{BuildMethod: rust-cargolambda, BuildProperties: {{Binary: {binary}}}}}"
        ),
        "    Properties:".to_owned(),
    ];
    if !rights.is_empty() {
        lines.push(format!("      Policies: [!Ref {}]", rights.join(", !Ref ")));
    }
    lines
}

fn function(spec: &Spec) -> String {
    let mut lines = function_head(spec.binary, spec.rights);
    if spec.is_door() {
        lines.push("      CodeUri: functions/doors".to_owned());
    }
    lines.push("      Events:".to_owned());
    for (index, path) in spec.paths().enumerate() {
        let suffix = if index == 0 {
            String::new()
        } else {
            (index + 1).to_string()
        };
        // The gateway's word for a parameter that takes the rest of the path.
        let path = &path.replace('}', if spec.has_nested_path { "+}" } else { "}" });
        lines.push(event(&format!("Route{suffix}"), spec.method, path));
        if spec.method == "GET" {
            lines.push(event(&format!("Head{suffix}"), "HEAD", path));
        }
    }
    lines.join("\n") + "\n\n"
}

fn event(name: &str, method: &str, path: &str) -> String {
    let path = if path.contains('{') {
        format!("\"{path}\"")
    } else {
        path.to_owned()
    };
    format!(
        "        {name}: {{Type: HttpApi, Properties: {{ApiId: !Ref Api, Method: {method}, Path: {path}}}}}"
    )
}

fn capitalised(word: &str) -> String {
    let (first, rest) = word.split_at(1);
    first.to_uppercase() + rest
}

/// The routes whose rate limit is not the default.
pub fn throttles() -> String {
    let line = |route: &Route| {
        let (rate, burst) = match route.spec().throttle {
            Throttle::Gate => ("!Ref GateRateLimit".to_owned(), "!Ref BurstLimit"),
            Throttle::PerSecond(rate) => (rate.to_string(), "20"),
            _ => return None,
        };
        let limits = format!("{{ThrottlingRateLimit: {rate}, ThrottlingBurstLimit: {burst}}}");
        Some(format!(
            "        {} {}: {limits}\n",
            route.method(),
            route.path()
        ))
    };
    Route::ALL.iter().filter_map(line).collect()
}
