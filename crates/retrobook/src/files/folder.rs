//! Files on a disk.

use std::{
    cell::RefCell,
    ffi::OsStr,
    fmt::Write,
    path::{Path, PathBuf},
};

use super::provider::Files;
use crate::{Limits, Result};

pub(super) struct Folder {
    root: PathBuf,
    /// A file that is never listed, by its canonical path.
    pub(super) left_out: Option<PathBuf>,
    pub(super) read: RefCell<Vec<PathBuf>>,
}

impl Folder {
    pub(super) fn new(root: &Path) -> Self {
        Self {
            // The folder of a bare file name is the empty path, which cannot be listed.
            root: root.join("."),
            left_out: None,
            read: RefCell::default(),
        }
    }

    /// Whether symbolic links take `path` out of the folder.
    pub(super) fn leads_out(&self, path: &str) -> bool {
        match (self.root.canonicalize(), self.on_disk(path).canonicalize()) {
            (Ok(root), Ok(file)) => !file.starts_with(root),
            _ => true,
        }
    }

    fn on_disk(&self, path: &str) -> PathBuf {
        let mut found = self.root.clone();
        for step in path.split('/') {
            let is_spelled_out = step.contains(char::REPLACEMENT_CHARACTER);
            let entries = is_spelled_out.then(|| found.read_dir().ok()).flatten();
            let entries = entries.into_iter().flatten().flatten();
            let mut names = entries.map(|entry| entry.file_name());
            let name = names.find(|name| unicode_name(name) == step);
            found.push(name.unwrap_or(step.into()));
        }
        found
    }
}

impl Files for Folder {
    fn list(&self, folder: &str) -> Result<Vec<String>> {
        let folder = self.on_disk(folder).canonicalize()?;
        let mut names = Vec::new();
        for entry in folder.read_dir()? {
            let entry = entry?;
            let (name, mut path) = (unicode_name(&entry.file_name()), entry.path());
            if entry.file_type()?.is_symlink() {
                path = path.canonicalize().unwrap_or(path);
            }
            // A link back up the tree has no end, and opening a pipe could wait for ever.
            if path.is_dir() && !folder.starts_with(&path) {
                names.push(name + "/");
            } else if path.is_file() && self.left_out.as_ref() != Some(&path) {
                names.push(name);
            }
        }
        Ok(names)
    }

    fn read(&self, path: &str, limits: Limits) -> Result<Vec<u8>> {
        let path = self.on_disk(path);
        let bytes = limits.read_file(&path);
        self.read.borrow_mut().push(path);
        bytes
    }
}

/// `name` with each byte that is not UTF-8 spelled out, so that two such names stay apart.
pub(super) fn unicode_name(name: &OsStr) -> String {
    let mut text = String::new();
    for chunk in name.as_encoded_bytes().utf8_chunks() {
        text += chunk.valid();
        for byte in chunk.invalid() {
            let _ = write!(text, "\u{FFFD}{byte:02X}");
        }
    }
    text
}
