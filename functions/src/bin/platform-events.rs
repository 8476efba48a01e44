// Written by `cargo generate-routes`.
fn main() -> std::process::ExitCode {
    moltid_functions::lambda::main::<moltid_shared::api::operations::Events>()
}
