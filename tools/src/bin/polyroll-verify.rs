//! The `polyroll-verify` program.

fn main() -> std::process::ExitCode {
    polyroll_verify::main()
}
