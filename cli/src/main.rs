/// With the system's allocator, the local server spends a fifth of its time allocating for the SDK and the emulator.
#[cfg(feature = "server")]
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    moltid::main()
}
