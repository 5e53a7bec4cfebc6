//! Files that appear whole or not at all.

use std::{
    fs,
    io::{self, BufWriter, IsTerminal, Write},
    path::Path,
};

use crate::failure::{Context, Failure, Outcome};

/// How output is written.
#[derive(clap::Args)]
pub(crate) struct Writing {
    /// Overwrite existing files
    #[arg(short, long)]
    force: bool,
}

pub(crate) fn is_stdout(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// Refuses to send a binary file to a terminal.
pub(crate) fn check_binary(path: &Path) -> Outcome {
    if is_stdout(path) && io::stdout().is_terminal() {
        return Err(Failure::Usage(
            "the output is binary; name a file with -o".to_owned(),
        ));
    }
    Ok(())
}

impl Writing {
    /// Fails if writing `path` would destroy `input`, or anything else without `--force`.
    pub(crate) fn check(&self, path: &Path, input: &Path) -> Outcome {
        if is_stdout(path) || path.symlink_metadata().is_err() {
            return Ok(());
        }
        let cause = if path.canonicalize().ok() == Some(input.canonicalize().about(input)?) {
            "this is the input, which is never overwritten"
        } else if !path.is_file() {
            // Renaming over a device would remove it.
            "exists and is not a file (-o - writes to standard output)"
        } else if !self.force {
            "already exists (--force overwrites it)"
        } else {
            return Ok(());
        };
        Err(Failure::file(path, cause))
    }

    /// Writes a temporary file beside `path` and renames it. The path `-` is standard output.
    pub(crate) fn write<T>(
        &self,
        path: &Path,
        input: &Path,
        write: impl FnOnce(&mut dyn Write) -> retrobook::Result<T>,
    ) -> Outcome<T> {
        if is_stdout(path) {
            return with_stdout(write);
        }
        self.check(path, input)?;
        let folder = path.parent().unwrap_or(path);
        fs::create_dir_all(folder).about(folder)?;

        let mut temporary = tempfile::Builder::new();
        // A temporary file is private by default. The umask should decide, as for any new file.
        #[cfg(unix)]
        temporary.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
        let mut file = temporary.tempfile_in(folder).about(path)?;
        let value = write(file.as_file_mut()).map_err(|error| match error {
            retrobook::Error::Io(_) => Failure::file(path, error),
            _ => Failure::file(input, error),
        })?;
        let renamed = if self.force {
            file.persist(path)
        } else {
            file.persist_noclobber(path)
        };
        renamed.map_err(io::Error::from).about(path)?;
        Ok(value)
    }

    pub(crate) fn write_bytes(&self, path: &Path, input: &Path, bytes: &[u8]) -> Outcome {
        self.write(path, input, |out| Ok(out.write_all(bytes)?))
    }
}

pub(crate) fn with_stdout<T>(
    write: impl FnOnce(&mut dyn Write) -> retrobook::Result<T>,
) -> Outcome<T> {
    let mut out = BufWriter::new(io::stdout().lock());
    let written = write(&mut out).and_then(|value| Ok(out.flush().map(|()| value)?));
    written.map_err(|error| match error {
        retrobook::Error::Io(error) if error.kind() == io::ErrorKind::BrokenPipe => {
            Failure::ClosedPipe
        }
        error => Failure::file("standard output".as_ref(), error),
    })
}

pub(crate) fn print(bytes: &[u8]) -> Outcome {
    with_stdout(|out| Ok(out.write_all(bytes)?))
}
