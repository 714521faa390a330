//! The `scatter` command.

fn main() -> std::process::ExitCode {
    scatter::command_line()
}
