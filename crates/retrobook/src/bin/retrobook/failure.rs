//! Why a command stopped, and the exit status for it.

use std::{
    fmt::Display,
    path::{Path, PathBuf},
    process::ExitCode,
};

use retrobook::{Book, Error};

use crate::terminal;

pub(crate) type Outcome<T = ()> = Result<T, Failure>;

#[derive(Debug)]
pub(crate) enum Failure {
    File {
        path: PathBuf,
        cause: String,
    },
    Usage(String),
    /// Some of several files were bad, and the command has already said which.
    Reported,
    /// The reader of standard output has seen enough, as `head` does.
    ClosedPipe,
}

impl Failure {
    pub(crate) fn file(path: &Path, cause: impl Display) -> Self {
        let mut cause = terminal::with_flags(cause);
        if cause.contains("input limit") || cause.contains("decoded-size limit") {
            cause += " (--max-size raises it)";
        }
        Self::File {
            path: path.to_owned(),
            cause,
        }
    }

    pub(crate) fn report(&self) -> ExitCode {
        match self {
            Self::File { path, cause } => {
                terminal::say(format_args!(
                    "retrobook: {}: {cause}",
                    terminal::spelled(path)
                ));
                ExitCode::FAILURE
            }
            Self::Usage(message) => {
                terminal::say(format_args!("retrobook: {message}"));
                ExitCode::from(2)
            }
            Self::Reported => ExitCode::FAILURE,
            Self::ClosedPipe => ExitCode::SUCCESS,
        }
    }
}

/// Fails for a book that is cut short. Commands give what is left of it first.
pub(crate) fn check_whole(path: &Path, book: &Book<'_>) -> Outcome {
    book.damage()
        .map_or(Ok(()), |damage| Err(Failure::file(path, damage)))
}

pub(crate) trait Context<T> {
    /// Names the file that an error is about.
    fn about(self, path: &Path) -> Outcome<T>;
}

impl<T, E: Into<Error>> Context<T> for Result<T, E> {
    fn about(self, path: &Path) -> Outcome<T> {
        self.map_err(|error| match error.into() {
            Error::BadOption(message) => Failure::Usage(terminal::with_flags(message)),
            Error::BadFile { file, cause, .. } => {
                Failure::file(&terminal::path_within(path, &file), cause)
            }
            error => Failure::file(path, error),
        })
    }
}
