//! File names that are never used twice.

use std::{
    collections::HashMap,
    ffi::OsString,
    path::{Path, PathBuf},
};

/// How a file system that ignores case sees `path`.
pub(crate) fn folded(path: &Path) -> String {
    path.to_string_lossy().to_lowercase()
}

/// The paths handed out so far, each with the last number tried after it.
#[derive(Default)]
pub(crate) struct Unique(HashMap<String, usize>);

impl Unique {
    /// `wanted`, or else the first free one of `name-2.ext`, `name-3.ext` and so on.
    pub(crate) fn claim(&mut self, wanted: &Path) -> PathBuf {
        let mut path = wanted.to_owned();
        while self.0.contains_key(&folded(&path)) {
            let number = self.0.entry(folded(wanted)).or_insert(1);
            *number += 1;
            let mut name = OsString::from(wanted.file_stem().unwrap_or_default());
            name.push(format!("-{number}"));
            if let Some(extension) = wanted.extension() {
                name.extend([".".as_ref(), extension]);
            }
            path.set_file_name(name);
        }
        self.0.insert(folded(&path), 1);
        path
    }
}
