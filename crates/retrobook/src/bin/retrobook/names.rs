//! The names of the books that a run writes. None is used twice, in any letter case.

use std::{
    collections::HashMap,
    ffi::OsString,
    path::{Path, PathBuf},
};

use crate::terminal::spelled;

/// How a file system that ignores case sees `path`.
pub(crate) fn folded(path: &Path) -> String {
    spelled(path).to_lowercase()
}

/// `story.rb` or `story.rb.gz` as `story.epub`.
pub(crate) fn renamed(input: &Path, extension: &str) -> PathBuf {
    if input
        .extension()
        .is_some_and(|last| last.eq_ignore_ascii_case("gz"))
    {
        return input.with_extension("").with_extension(extension);
    }
    input.with_extension(extension)
}

/// Gives each input a name.
pub(crate) struct Names<'a> {
    extension: &'a str,
    /// The paths handed out so far, each with the last number tried after it.
    taken: HashMap<String, usize>,
}

impl<'a> Names<'a> {
    pub(crate) fn new(extension: &'a str) -> Self {
        Self {
            extension,
            taken: HashMap::new(),
        }
    }

    /// `story.rb` becomes `story.epub`, or `story.rb.epub` if another input wants or has that name.
    pub(crate) fn give(&mut self, inputs: &[&Path]) -> Vec<PathBuf> {
        let mut wanted: HashMap<String, usize> = HashMap::new();
        for input in inputs {
            *wanted
                .entry(folded(&renamed(input, self.extension)))
                .or_default() += 1;
        }
        let name = |input: &&Path| {
            let mut output = renamed(input, self.extension);
            let key = folded(&output);
            if wanted[&key] > 1 || self.taken.contains_key(&key) {
                output = input.to_path_buf();
                output
                    .as_mut_os_string()
                    .push(format!(".{}", self.extension));
            }
            self.claim(&output)
        };
        inputs.iter().map(name).collect()
    }

    /// `wanted`, or else the first free one of `name-2.ext`, `name-3.ext` and so on.
    fn claim(&mut self, wanted: &Path) -> PathBuf {
        let mut path = wanted.to_owned();
        while self.taken.contains_key(&folded(&path)) {
            let number = self.taken.entry(folded(wanted)).or_insert(1);
            *number += 1;
            let mut name = OsString::from(wanted.file_stem().unwrap_or_default());
            name.push(format!("-{number}.{}", self.extension));
            path.set_file_name(name);
        }
        self.taken.insert(folded(&path), 1);
        path
    }
}
