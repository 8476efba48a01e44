// Written by `cargo generate-routes`.
fn main() -> std::process::ExitCode {
    moltid_functions::lambda::worker_main::<moltid_functions::workers::WorkerLateEvents>()
}
