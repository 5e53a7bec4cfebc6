//! The files that a book is built from, and the short names that they get in it.

use alloc::{
    collections::{BTreeMap, BTreeSet},
    format,
    string::String,
    vec::Vec,
};

use crate::{
    Error, Result,
    href::{Href, Names, file_name, percent_decode},
    page::split_suffix,
};

/// The longest stem that rbmake writes, and so the longest known to work on a device.
const MAX_STEM_LEN: usize = 15;

#[derive(Default)]
pub(crate) struct Sources {
    paths: Names,
    names: Vec<String>,
    /// In lower case, because readers that unpack a book may do so where case does not count.
    taken: BTreeSet<String>,
    /// The last number tried after each name, so that many clashes do not each start from 2.
    numbers: BTreeMap<String, usize>,
}

impl Sources {
    /// Keeps `name` from being given out.
    pub(crate) fn reserve(&mut self, name: &str) {
        self.taken.insert(name.into());
    }

    /// Gives the file at `path` a name with this `suffix`. Files are numbered as they are added.
    pub(crate) fn add(&mut self, path: &str, suffix: &str) -> Result<()> {
        if !self.paths.insert(&join("", path), self.names.len()) {
            return Err(Error::DuplicatePage(path.into()));
        }
        let safe = |c: char| {
            if c.is_ascii_alphanumeric() || c == '-' {
                c
            } else {
                '_'
            }
        };
        let stem = split_suffix(file_name(path)).0;
        let mut stem: String = stem.chars().map(safe).take(MAX_STEM_LEN).collect();
        if stem.is_empty() {
            stem.push('_');
        }

        let mut name = format!("{stem}.{suffix}");
        // Long stems that differ only in their last letters share their numbered names.
        let family = format!("{stem:.8}.{suffix}").to_ascii_lowercase();
        let number = self.numbers.entry(family).or_insert(1);
        while !self.taken.insert(name.to_ascii_lowercase()) {
            *number += 1;
            let ending = format!("_{number}");
            let room = MAX_STEM_LEN.saturating_sub(ending.len());
            name = format!("{stem:.room$}{ending}.{suffix}");
        }
        self.names.push(name);
        Ok(())
    }

    /// The number of the file at `path`.
    pub(crate) fn find(&self, path: &str) -> Option<usize> {
        self.paths.get(&join("", path))
    }

    pub(crate) fn name(&self, number: usize) -> &str {
        &self.names[number]
    }

    pub(crate) fn rename(&mut self, number: usize, name: &str) {
        self.names[number] = name.into();
    }

    /// What `href`, in the file at `from`, must become. `None` if it leads to no source.
    pub(crate) fn relink(&self, from: &str, href: &str) -> Option<String> {
        let Href { path, fragment } = Href::parse(href)?;
        let mut link = String::new();
        if !path.is_empty() {
            let find = |path: &str| self.paths.get(&join(from, path));
            link.push_str(self.name(find(&percent_decode(path)).or_else(|| find(path))?));
        }
        if let Some(fragment) = fragment {
            // The device is not known to decode escapes, and anchors are named without them.
            link.extend(["#", &percent_decode(fragment)]);
        }
        Some(link).filter(|link| !link.is_empty())
    }
}

/// `path` as seen from the file at `from`, without `.` and `..`.
fn join(from: &str, path: &str) -> String {
    const SLASHES: [char; 2] = ['/', '\\'];
    let folder = match from.rsplit_once(SLASHES) {
        Some((folder, _)) if !path.starts_with(SLASHES) => folder,
        _ => "",
    };
    let mut parts = Vec::new();
    for part in folder.split(SLASHES).chain(path.split(SLASHES)) {
        match part {
            "" | "." => {}
            ".." => drop(parts.pop()),
            _ => parts.push(part),
        }
    }
    parts.join("/")
}
