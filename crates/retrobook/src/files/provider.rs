use std::{collections::BTreeMap, io};

use crate::{Limits, Result};

/// A tree of files that the caller supplies, such as an archive or a browser's uploads.
///
/// Paths have `/` between their steps. Only those that [`list`](Self::list) gave and the one that the
/// caller named are ever asked for, so no book can lead out of the tree.
pub trait Files {
    /// The names in `folder`, in any order. Those of folders end in `/`. The top is `""`.
    ///
    /// # Errors
    ///
    /// If it cannot be read.
    fn list(&self, folder: &str) -> Result<Vec<String>>;

    /// The content of a file.
    ///
    /// # Errors
    ///
    /// If it cannot be read, or is larger than `limits` allow an input to be.
    fn read(&self, path: &str, limits: Limits) -> Result<Vec<u8>>;
}

/// Files in memory, by their paths.
impl<D: AsRef<[u8]>> Files for BTreeMap<String, D> {
    fn list(&self, folder: &str) -> Result<Vec<String>> {
        Ok(names_in(self, folder))
    }

    fn read(&self, path: &str, limits: Limits) -> Result<Vec<u8>> {
        let file = self
            .get(path)
            .ok_or(io::Error::from(io::ErrorKind::NotFound))?;
        limits.check_input(file.as_ref().len())?;
        Ok(file.as_ref().to_vec())
    }
}

/// What [`Files::list`] gives for files that are known by their whole paths.
pub(super) fn names_in<T>(paths: &BTreeMap<String, T>, folder: &str) -> Vec<String> {
    let prefix = if folder.is_empty() {
        String::new()
    } else {
        format!("{folder}/")
    };
    let below = paths
        .range(prefix.clone()..)
        .map_while(|(path, _)| path.strip_prefix(&prefix));
    let mut names: Vec<&str> = below
        .filter_map(|rest| rest.split_inclusive('/').next())
        .collect();
    names.dedup();
    names.into_iter().map(str::to_owned).collect()
}
