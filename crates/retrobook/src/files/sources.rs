//! One reading of a book's files, which are named in any letter case and share one size limit.

use std::{borrow::Cow, collections::HashMap, fmt::Display};

use bytes_util::Budget;

use super::{
    origin::Origin,
    path::{composed, is_clutter, join, reading_order, stem},
};
use crate::{Error, ReadOptions, Result, Warning, model::Losses};

pub(crate) struct Sources<'a> {
    origin: &'a Origin<'a>,
    pub(crate) options: &'a ReadOptions,
    budget: Budget,
    /// The names in each folder that has been searched, as they are and folded.
    listings: HashMap<String, HashMap<String, String>>,
    /// Whether each file that has been found lies outside the folder.
    outside: HashMap<String, bool>,
    pub(crate) warnings: Vec<Warning>,
}

impl<'a> Sources<'a> {
    pub(crate) fn new(origin: &'a Origin<'a>, options: &'a ReadOptions) -> Self {
        Self {
            origin,
            options,
            budget: options.limits.budget(),
            listings: HashMap::new(),
            outside: HashMap::new(),
            warnings: Vec::new(),
        }
    }

    /// The path of the file that was named, or `None` if a whole folder was.
    pub(crate) fn main(&self) -> Option<&'a str> {
        self.origin.main.as_ref().map(|_| &*self.origin.name)
    }

    /// The content of the file that was named.
    pub(crate) fn main_bytes(&self) -> Option<&'a [u8]> {
        self.origin.main.as_deref()
    }

    /// The name of the file or folder.
    pub(crate) fn name(&self) -> &'a str {
        &self.origin.name
    }

    /// The title of a book that has no other, cut to `most` characters.
    pub(crate) fn default_title(&self, most: usize) -> String {
        composed(stem(self.name())).chars().take(most).collect()
    }

    pub(crate) fn warn(&mut self, path: &str, message: impl Display) {
        self.warnings.push(Warning {
            file: Some(path.to_owned()),
            message: message.to_string(),
        });
    }

    pub(crate) fn warn_of_book(&mut self, message: impl Display) {
        self.warnings.push(Warning::of_book(message));
    }

    pub(crate) fn warn_of_losses(&mut self, losses: &Losses) {
        self.warnings.extend(losses.0.iter().map(Warning::of_book));
    }

    /// The names in `folder` in their order. Those of folders end in `/`.
    pub(crate) fn list(&self, folder: &str) -> Result<Vec<String>> {
        let mut names = self.origin.files().list(folder)?;
        names.sort_by(|a, b| a.trim_end_matches('/').cmp(b.trim_end_matches('/')));
        Ok(names)
    }

    /// Every file in the order of its path, without those that systems leave around.
    pub(crate) fn all(&mut self) -> Result<Vec<String>> {
        let mut budget = self.options.limits.budget();
        let (mut files, mut pending) = (Vec::new(), vec![String::from("/")]);
        while let Some(path) = pending.pop() {
            let Some(folder) = path.strip_suffix('/') else {
                files.push(path);
                continue;
            };
            self.options
                .limits
                .check_depth(folder.matches('/').count())?;
            let names = self.list(folder)?;
            for name in names.iter().rev().filter(|name| !is_clutter(name)) {
                // Links between folders can make a few files into countless paths.
                budget.spend(path.len() + name.len() + 1024)?;
                pending.push(join(folder, name));
            }
        }
        Ok(files)
    }

    /// The file that was named, or else those of the folder that are `wanted`, in reading order.
    pub(crate) fn named_or_all(&mut self, wanted: impl Fn(&str) -> bool) -> Result<Vec<String>> {
        if let Some(main) = self.main() {
            return Ok(vec![main.to_owned()]);
        }
        let mut paths = self.all()?;
        paths.retain(|path| wanted(path) && self.find(path).is_some());
        paths.sort_by_cached_key(|path| reading_order(path));
        Ok(paths)
    }

    /// The file that a book means by `path`, in any letter case. It is never outside the folder.
    pub(crate) fn find(&mut self, path: &str) -> Option<String> {
        let mut steps = Vec::new();
        for step in path.split(['/', '\\']) {
            match step {
                "" | "." => {}
                ".." => drop(steps.pop()?),
                _ => steps.push(step),
            }
        }
        let (file, mut found) = (steps.pop()?, String::new());
        for step in steps {
            let name = self.find_name(&found, &format!("{step}/"))?;
            found = join(&found, name.trim_end_matches('/'));
        }
        let name = self.find_name(&found, file)?;
        let found = join(&found, &name);
        let known = self.outside.entry(found.clone());
        let is_outside = *known.or_insert_with(|| self.origin.leads_out(&found));
        (!is_outside).then_some(found)
    }

    fn find_name(&mut self, folder: &str, name: &str) -> Option<String> {
        let folded = |name: &str| composed(name).to_lowercase();
        if !self.listings.contains_key(folder) {
            let names = self.list(folder).unwrap_or_default();
            let loose = names.iter().map(|name| (folded(name), name.clone()));
            let exact = names.iter().map(|name| (name.clone(), name.clone()));
            self.listings
                .insert(folder.to_owned(), loose.chain(exact).collect());
        }
        let listing = &self.listings[folder];
        listing
            .get(name)
            .or_else(|| listing.get(&folded(name)))
            .cloned()
    }

    pub(crate) fn bytes(&mut self, path: &str) -> Result<Vec<u8>> {
        self.content(path).map(Cow::into_owned)
    }

    /// As [`bytes`](Self::bytes), without a copy of the file that was named.
    pub(crate) fn content(&mut self, path: &str) -> Result<Cow<'a, [u8]>> {
        let read = match self.main_bytes().filter(|_| self.main() == Some(path)) {
            Some(main) => Ok(main.into()),
            None => self
                .origin
                .files()
                .read(path, self.options.limits)
                .map(Cow::Owned),
        };
        let bytes = read.map_err(|error| match error {
            Error::Io(error) => Error::bad_file(path, error),
            other => other,
        })?;
        self.budget.spend(bytes.len())?;
        Ok(bytes)
    }
}
