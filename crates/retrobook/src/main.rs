//! The `retrobook` command.

fn main() -> std::process::ExitCode {
    retrobook::__main()
}
