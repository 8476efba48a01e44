//! The generated parts of `template.yaml`.

use moltid_shared::api::workers::{DEPLOY_CANARY, Trigger, WORKERS, WorkerSpec};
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

/// The lines that every function starts with. All but the canary wait for the deploy check.
pub fn function_head(binary: &str, rights: &[&str]) -> Vec<String> {
    let mut lines = vec![
        format!("  {}:", logical_id(binary)),
        "    Type: AWS::Serverless::Function".to_owned(),
    ];
    if binary != DEPLOY_CANARY.binary {
        lines.push("    DependsOn: DeployCheck".to_owned());
    }
    lines.extend([
        format!(
            "    Metadata: {{BuildMethod: rust-cargolambda, BuildProperties: {{Binary: {binary}}}}}"
        ),
        "    Properties:".to_owned(),
    ]);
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
    lines.extend(events(spec).iter().map(Event::line));
    lines.join("\n") + "\n\n"
}

/// One of the gateway's routes.
struct Event {
    name: String,
    method: &'static str,
    path: String,
}

fn events(spec: &Spec) -> Vec<Event> {
    let mut events = Vec::new();
    for (index, path) in spec.paths().enumerate() {
        let suffix = if index == 0 {
            String::new()
        } else {
            (index + 1).to_string()
        };
        let event = |name, method| Event {
            name: format!("{name}{suffix}"),
            method,
            // The gateway's word for a parameter that takes the rest of the path.
            path: path.replace('}', if spec.has_nested_path { "+}" } else { "}" }),
        };
        events.push(event("Route", spec.method));
        if spec.method == "GET" {
            events.push(event("Head", "HEAD"));
        }
    }
    events
}

impl Event {
    fn line(&self) -> String {
        let Self { name, method, path } = self;
        let path = if path.contains('{') {
            format!("\"{path}\"")
        } else {
            path.to_owned()
        };
        format!(
            "        {name}: {{Type: HttpApi, Properties: {{ApiId: !Ref Api, Method: {method}, Path: {path}}}}}"
        )
    }
}

/// The generated resources that nothing else waits for, by the names that SAM gives them, as items of a `DependsOn`.
pub fn before_the_stage(alarms: impl Iterator<Item = String>) -> String {
    let permissions = Route::ALL.iter().flat_map(|route| {
        let function = logical_id(route.binary());
        let events = events(route.spec()).into_iter();
        events.map(move |event| format!("{function}{}Permission", event.name))
    });
    let names = permissions
        .chain(alarms)
        .chain(WORKERS.iter().map(last_resource));
    names.map(|name| format!("      - {name}\n")).collect()
}

/// The last of a worker's resources to be made.
fn last_resource(spec: &WorkerSpec) -> String {
    let suffix = match spec.trigger {
        Trigger::Log { .. } | Trigger::Stream { .. } | Trigger::Queue => "Trigger",
        Trigger::Schedule { .. } => "TriggerPermission",
        Trigger::Deploy => "Aliaslive",
    };
    logical_id(spec.binary) + suffix
}

/// A function's `ZipFile`.
pub fn inline_code(source: &str) -> String {
    let indent = |line| format!("          {line}").trim_end().to_owned() + "\n";
    "        ZipFile: |\n".to_owned() + &source.lines().map(indent).collect::<String>()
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
