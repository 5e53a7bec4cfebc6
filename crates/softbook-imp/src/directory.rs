//! A `.RES` directory: a book as the device keeps it, with a file for each member.

use alloc::{borrow::Cow, string::String, vec::Vec};

use bytes_util::{Reader, Writer};

use crate::{
    Book, Fault, Foreign, Kind, Limits, Place, Result, Warning,
    book::Info,
    error::fit,
    header::{self, FORMAT_NAME, SIGNATURE},
    properties,
    stored::{self, StoredMember, TEXT_FILE, Version},
};

const INFO_FILE: &str = "RSRC.INF";

/// The name of the member that a file with this name in capitals holds.
fn member_name(file_name: &str) -> Option<[u8; 4]> {
    if file_name == TEXT_FILE {
        return Some(Kind::TEXT.0);
    }
    let name: [u8; 4] = file_name.as_bytes().try_into().ok()?;
    name.iter().all(u8::is_ascii_alphanumeric).then_some(name)
}

fn parse_info(bytes: &[u8]) -> core::result::Result<Info, Fault> {
    let mut input = Reader::new(bytes);
    if !header::sniff(input.bytes(2 + SIGNATURE.len())?) {
        return Err(Fault::Malformed("RSRC.INF lacks the signature BOOKDOUG"));
    }
    let mut info = Info::read(&mut input)?;
    // The device appends the server block, and is not known to count it in the length.
    let block = [&info.properties.to_bytes(), input.rest()].concat();
    info.properties = properties::Properties::parse(&block);
    Ok(info)
}

impl<'a> Book<'a> {
    /// Makes a book of the files of a `.RES` directory, given by their names in any letter case.
    ///
    /// A file whose name is not a member's is skipped with a warning.
    ///
    /// # Errors
    ///
    /// If `RSRC.INF` is missing or damaged, or the files together go past the input limit.
    pub fn from_files<N: AsRef<str>, D: Into<Cow<'a, [u8]>>>(
        directory_name: &str,
        files: impl IntoIterator<Item = (N, D)>,
        limits: Limits,
    ) -> Result<Self> {
        let mut info = None;
        let mut named = Vec::new();
        let mut skipped = Vec::new();
        let mut total = 0usize;
        for (file_name, bytes) in files {
            let (capitals, bytes) = (file_name.as_ref().to_ascii_uppercase(), bytes.into());
            total = total.saturating_add(bytes.len());
            limits.check_input(total)?;
            if capitals == INFO_FILE && info.is_none() {
                info = Some(parse_info(&bytes).map_err(|fault| fault.at(Place::Header))?);
            } else if let Some(name) = member_name(&capitals) {
                named.push((capitals, name, bytes));
            } else {
                skipped.push(Warning::SkippedFile(file_name.as_ref().into()));
            }
        }
        let info = info.ok_or_else(|| Foreign::new("a directory without RSRC.INF", FORMAT_NAME))?;
        info.write(&mut Writer::new())?;
        fit::<u16>("the number of members", named.len())?;

        named.sort_by(|a, b| a.0.cmp(&b.0));
        let order = info.settings.device().byte_order();
        let parse = |(_, name, bytes)| StoredMember::new(name, bytes, order);
        let members = stored::gather(named.into_iter().map(parse))?;
        let name = properties::encode(directory_name, None);
        let name = name.unwrap_or(directory_name.as_bytes().into());
        let mut book = Self::assemble(Version::Two, info, name.into_owned(), members, limits);
        book.warnings.extend(skipped);
        Ok(book)
    }

    /// The files of the book's `.RES` directory: `RSRC.INF`, and then each of its
    /// [`members`](Self::members) as it is stored.
    ///
    /// # Errors
    ///
    /// If the properties are longer than the header can count.
    pub fn files(&self) -> Result<Vec<(String, Cow<'_, [u8]>)>> {
        let mut info = Writer::new();
        // This is 1 whatever the version of the book.
        info.u16_be(1);
        info.bytes(&SIGNATURE);
        self.info.write(&mut info)?;
        let members = self
            .members()
            .map(|member| (member.name().into(), member.stored().into()));
        let info = (INFO_FILE.into(), info.into_bytes().into());
        Ok([info].into_iter().chain(members).collect())
    }
}

#[cfg(feature = "std")]
mod paths {
    use alloc::{format, vec::Vec};
    use std::{
        fs, io,
        path::{Path, PathBuf},
    };

    use super::{INFO_FILE, member_name};
    use crate::{Book, Error, LimitExceeded, Limits, Result};

    impl Book<'static> {
        /// Reads an `.imp` file or a `.RES` directory under the default [`Limits`].
        ///
        /// # Errors
        ///
        /// If it cannot be read, and as [`parse`](Self::parse) and
        /// [`from_files`](Self::from_files).
        pub fn open(path: impl AsRef<Path>) -> Result<Self> {
            Self::open_with(path, Limits::default())
        }

        /// Reads an `.imp` file or a `.RES` directory under the given limits.
        ///
        /// # Errors
        ///
        /// As [`open`](Self::open).
        pub fn open_with(path: impl AsRef<Path>, limits: Limits) -> Result<Self> {
            let path = path.as_ref();
            if !path.is_dir() {
                let bytes = limits.read_file::<Error>(path)?;
                return Ok(Book::parse_with(&bytes, limits)?.into_owned());
            }
            let mut paths = fs::read_dir(path)?
                .map(|entry| Ok(entry?.path()))
                .collect::<io::Result<Vec<_>>>()?;
            paths.sort();
            let mut files = Vec::new();
            let mut room = limits.max_input;
            for path in &paths {
                let mut name = path.file_name().unwrap_or_default().to_string_lossy();
                let capitals = name.to_ascii_uppercase();
                let mut bytes = Vec::new();
                if !path.is_file() {
                    // With a slash it is no member's name, so it is skipped and reported.
                    name.to_mut().push('/');
                } else if capitals == INFO_FILE || member_name(&capitals).is_some() {
                    bytes = match limits.with_max_input(room).read_file(path) {
                        Err(Error::Limit(_)) => Err(LimitExceeded::Input(limits.max_input).into()),
                        other => other,
                    }?;
                    room -= bytes.len();
                }
                files.push((name, bytes));
            }
            let path = path.canonicalize()?;
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            Self::from_files(&name, files, limits)
        }
    }

    impl Book<'_> {
        /// Writes the book's [`files`](Self::files) as the new directory `path`.
        ///
        /// The directory appears whole or not at all.
        ///
        /// # Errors
        ///
        /// If `path` exists already, or the files cannot be written.
        pub fn write_directory(&self, path: impl AsRef<Path>) -> Result<()> {
            let path = path.as_ref();
            if path.symlink_metadata().is_ok() {
                return Err(io::Error::from(io::ErrorKind::AlreadyExists).into());
            }
            let files = self.files()?;
            let scratch = create_beside(path)?;
            let written = files
                .iter()
                .try_for_each(|(name, bytes)| fs::write(scratch.join(name), bytes))
                .and_then(|()| fs::rename(&scratch, path));
            if written.is_err() {
                // The first failure is the one to report.
                let _ = fs::remove_dir_all(&scratch);
            }
            Ok(written?)
        }
    }

    /// Creates an empty directory that can be renamed to `path`.
    fn create_beside(path: &Path) -> io::Result<PathBuf> {
        let mut attempt = 0u64;
        loop {
            let scratch = path.with_file_name(format!(".res-{attempt}.partial"));
            match fs::create_dir(&scratch) {
                Err(error) if error.kind() == io::ErrorKind::AlreadyExists => attempt += 1,
                other => return other.map(|()| scratch),
            }
        }
    }
}
