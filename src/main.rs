//! The `mekso` command.

fn main() -> std::process::ExitCode {
    mekso::cli::main()
}
