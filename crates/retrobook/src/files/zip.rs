//! Files in a ZIP archive.

use std::{
    cell::RefCell,
    collections::BTreeMap,
    io::{self, Cursor, Read},
};

use zip::ZipArchive;

use super::{
    origin::Origin,
    provider::{Files, names_in},
    sources::Sources,
};
use crate::{Error, Limits, Result};

pub(crate) struct Zip<'a> {
    archive: RefCell<ZipArchive<Cursor<&'a [u8]>>>,
    /// The place of each file in the archive, by its path.
    entries: BTreeMap<String, usize>,
}

impl<'a> Zip<'a> {
    pub(crate) fn sniff(bytes: &[u8]) -> bool {
        bytes.starts_with(b"PK\x03\x04")
    }

    /// Reads the directory. A path that climbs out of the archive loses those steps.
    pub(crate) fn new(bytes: &'a [u8], limits: Limits) -> Result<Self> {
        check_directory(bytes, limits)?;
        let archive = ZipArchive::new(Cursor::new(bytes)).map_err(|error| {
            Error::Damaged(format!("the ZIP archive is truncated or damaged ({error})").into())
        })?;
        let names = archive.file_names_raw().zip(archive.file_names());
        let entries = names.enumerate().filter_map(|(index, (raw, legacy))| {
            // Many writers store UTF-8 without the flag that says so.
            let name = str::from_utf8(raw).ok().or(legacy.as_deref().ok())?;
            Some((file_path(name)?, index))
        });
        Ok(Self {
            entries: entries.collect(),
            archive: RefCell::new(archive),
        })
    }

    /// The first `len` bytes of a file, as far as they can be read.
    pub(crate) fn start(&self, path: &str, len: u64) -> Vec<u8> {
        let (mut archive, mut start) = (self.archive.borrow_mut(), Vec::new());
        if let Some(Ok(entry)) = self.entries.get(path).map(|&index| archive.by_index(index)) {
            let _ = entry.take(len).read_to_end(&mut start);
        }
        start
    }

    /// The path of every file, in order.
    pub(crate) fn paths(&self) -> impl Iterator<Item = &str> {
        self.entries.keys().map(String::as_str)
    }
}

impl Files for Zip<'_> {
    fn list(&self, folder: &str) -> Result<Vec<String>> {
        Ok(names_in(&self.entries, folder))
    }

    fn read(&self, path: &str, limits: Limits) -> Result<Vec<u8>> {
        let missing = || io::Error::from(io::ErrorKind::NotFound);
        let index = *self.entries.get(path).ok_or_else(missing)?;
        let mut archive = self.archive.borrow_mut();
        if archive.by_index_raw(index).is_ok_and(|raw| raw.encrypted()) {
            return Err(Error::Encrypted);
        }
        let entry = archive.by_index(index).map_err(io::Error::from)?;
        let check = |len| limits.budget().spend(len).and(limits.check_input(len));
        check(usize::try_from(entry.size()).unwrap_or(usize::MAX))?;

        // The stated size may be a lie.
        let most = limits.max_input.min(limits.max_decoded) as u64;
        let mut bytes = Vec::with_capacity(entry.size().min(1 << 20) as usize);
        entry.take(most.saturating_add(1)).read_to_end(&mut bytes)?;
        check(bytes.len())?;
        Ok(bytes)
    }
}

impl Sources<'_> {
    /// Runs `read` on what the main file holds if that is an archive, and else on these files.
    pub(crate) fn unzipped<T>(
        &mut self,
        read: impl FnOnce(&mut Sources<'_>) -> Result<T>,
    ) -> Result<T> {
        let Some(bytes) = self.main_bytes().filter(|bytes| Zip::sniff(bytes)) else {
            return read(self);
        };
        let origin = Origin::given(self.name(), None, Zip::new(bytes, self.options.limits)?);
        let mut inner = Sources::new(&origin, self.options);
        let result = read(&mut inner);
        self.warnings.append(&mut inner.warnings);
        result
    }
}

/// Refuses an archive whose directory alone would fill the memory.
fn check_directory(bytes: &[u8], limits: Limits) -> Result<()> {
    const SMALLEST_ENTRY: usize = 46;
    const ENTRY_IN_MEMORY: usize = 512;
    let charge = |entries: usize| {
        let size = entries.saturating_mul(ENTRY_IN_MEMORY);
        limits.budget().spend(size)
    };
    let count = || bytes.windows(4).filter(|at| at == b"PK\x01\x02").count();
    Ok(charge(bytes.len() / SMALLEST_ENTRY).or_else(|_| charge(count()))?)
}

fn file_path(name: &str) -> Option<String> {
    const LONGEST: usize = 1024;
    let steps = name.split(['/', '\\']);
    let steps: Vec<&str> = steps
        .filter(|step| !matches!(*step, "" | "." | ".."))
        .collect();
    let is_file = !name.ends_with(['/', '\\']) && !steps.is_empty();
    (is_file && name.len() <= LONGEST).then(|| steps.join("/"))
}
