"""Programs that call the service: third-party libraries, the examples and the code in the docs."""
