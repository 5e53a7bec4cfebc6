//! Standard output, and files that appear whole or not at all.

use std::{
    collections::HashSet,
    fs,
    io::{self, BufWriter, IsTerminal, Write},
    path::{Path, PathBuf},
};

use crate::{
    failure::{Context, Failure, Outcome},
    temporary,
};

/// How output is written.
#[derive(clap::Args)]
pub(crate) struct Writing {
    /// Overwrite existing files
    #[arg(short, long)]
    force: bool,
}

/// Whether `path` stands for standard input or output.
pub(crate) fn is_standard(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// Refuses to send a binary file to a terminal.
pub(crate) fn check_binary(path: &Path) -> Outcome {
    if is_standard(path) && io::stdout().is_terminal() {
        return Err(Failure::Usage(
            "the output is binary; name a file with -o".to_owned(),
        ));
    }
    Ok(())
}

/// The files that a command reads, which it never replaces.
#[derive(Default)]
pub(crate) struct Inputs(HashSet<PathBuf>);

impl Inputs {
    pub(crate) fn of(paths: impl IntoIterator<Item = impl AsRef<Path>>) -> Self {
        Self(
            paths
                .into_iter()
                .filter_map(|path| path.as_ref().canonicalize().ok())
                .collect(),
        )
    }

    pub(crate) fn check(&self, output: &Path) -> Outcome {
        if !is_standard(output)
            && output
                .canonicalize()
                .is_ok_and(|real| self.0.contains(&real))
        {
            return Err(Failure::file(
                output,
                "this is part of the input, which is never overwritten",
            ));
        }
        Ok(())
    }
}

impl Writing {
    pub(crate) const IN_PLACE: Self = Self { force: true };

    /// Fails if writing `path` would destroy one of the `inputs`, or anything else without `--force`.
    pub(crate) fn check(&self, path: &Path, inputs: &Inputs) -> Outcome {
        inputs.check(path)?;
        let cause = if is_standard(path) || path.symlink_metadata().is_err() {
            return Ok(());
        } else if path.exists() && !path.is_file() {
            // Renaming over a device would remove it.
            "exists and is not a file (-o - writes to standard output)"
        } else if !self.force {
            "already exists (--force overwrites it)"
        } else {
            return Ok(());
        };
        Err(Failure::file(path, cause))
    }

    pub(crate) fn write(&self, path: &Path, inputs: &Inputs, bytes: &[u8]) -> Outcome {
        self.stream(path, inputs, |out| out.write_all(bytes).map(Ok))
    }

    /// Writes a temporary file beside `path` and renames it. The path `-` is standard output.
    ///
    /// A file that is replaced keeps its mode, and a symbolic link keeps leading to it. The outer
    /// error of `fill` is the output's.
    pub(crate) fn stream<T>(
        &self,
        path: &Path,
        inputs: &Inputs,
        fill: impl FnOnce(&mut dyn Write) -> io::Result<Outcome<T>>,
    ) -> Outcome<T> {
        if is_standard(path) {
            return with_stdout(fill)?;
        }
        self.check(path, inputs)?;
        let real = through_links(path).about(path)?;
        let folder = real.parent().unwrap_or(&real);
        fs::create_dir_all(folder).about(path)?;
        temporary::with_file(folder, |mut file| {
            let old = real.metadata().ok();
            if let Some(old) = &old {
                file.as_file()
                    .set_permissions(old.permissions())
                    .about(path)?;
            }
            let value = fill(file.as_file_mut()).about(path)??;
            if old.is_some() {
                // Otherwise a power cut could leave neither the old content nor the new.
                file.as_file().sync_all().about(path)?;
            }
            let renamed = if self.force {
                file.persist(&real)
            } else {
                file.persist_noclobber(&real)
            };
            renamed.map_err(io::Error::from).about(path)?;
            Ok(value)
        })
        .about(path)?
    }
}

/// Tells an error of the output from one of the book at `input`.
pub(crate) fn blame<T>(written: retrobook::Result<T>, input: &Path) -> io::Result<Outcome<T>> {
    match written {
        Err(retrobook::Error::Io(error)) => Err(error),
        other => Ok(other.about(input)),
    }
}

/// Where `path` leads, even if nothing is there yet.
fn through_links(path: &Path) -> io::Result<PathBuf> {
    const MOST_LINKS: usize = 40;
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        match path.read_link() {
            Ok(target) => path.set_file_name(target),
            Err(_) => return Ok(path),
        }
    }
    Err(io::Error::other("its symbolic links lead in a circle"))
}

pub(crate) fn with_stdout<T>(write: impl FnOnce(&mut dyn Write) -> io::Result<T>) -> Outcome<T> {
    let mut out = BufWriter::new(io::stdout().lock());
    let written = write(&mut out).and_then(|value| out.flush().map(|()| value));
    written.map_err(|error| match error.kind() {
        io::ErrorKind::BrokenPipe => Failure::ClosedPipe,
        _ => Failure::file("standard output".as_ref(), error),
    })
}

pub(crate) fn print(bytes: impl AsRef<[u8]>) -> Outcome {
    with_stdout(|out| out.write_all(bytes.as_ref()))
}
