//! The `retrobook` command.

mod args;
mod check;
mod convert;
mod extract;
mod failure;
mod info;
mod library;
mod names;
mod notes;
mod output;
mod pack;
mod search;
mod terminal;
mod text;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use self::{
    args::{Cli, Command},
    failure::Outcome,
};

/// Runs the command that the process was started with.
pub fn main() -> ExitCode {
    match run(&Cli::parse().command) {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => failure.report(),
    }
}

fn run(command: &Command) -> Outcome {
    match command {
        Command::Info(args) => info::run(args),
        Command::Text(args) => text::run(args),
        Command::Extract(args) => extract::run(args),
        Command::Convert(args) => convert::run(args),
        Command::Notes(args) => notes::run(args),
        Command::Check(args) => check::run(args),
        Command::Search(args) => search::run(args),
        Command::Pack(args) => pack::run(args),
        Command::Completions { shell } => {
            // The generator panics on a closed pipe, so it writes to memory.
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Cli::command(), "retrobook", &mut script);
            terminal::print(&script)
        }
    }
}
