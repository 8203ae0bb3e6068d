//! The `polyroll-bundle` program.

fn main() -> std::process::ExitCode {
    polyroll_bundle::internal::main()
}
