//! The benchmark's floor: a `lambda_http` function that does nothing. It is here to be built as the doors are.

use lambda_http::{Error, Request, service_fn};

fn main() -> Result<(), Error> {
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_io()
        .enable_time()
        .build()?;
    runtime.block_on(lambda_http::run(service_fn(|_: Request| async {
        Ok::<_, Error>("{}")
    })))
}
