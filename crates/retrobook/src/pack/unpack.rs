//! A book as files that any system can hold.

use std::{collections::HashMap, mem};

use amb::{Archive, EntryKind};

use super::{ereader, manifest, names::safe, palmdoc, rocketbook};
use crate::{Book, Native, Part, Result, Warning};

impl Book<'_> {
    /// The [`parts`](Self::parts) under names that are safe to use as paths, and a warning for each
    /// name that had to change. No two are the same in any letter case.
    ///
    /// What a Rocket, eReader or PalmDoc book says in none of its parts comes last, as
    /// `retrobook.json`. An AMB book that needs a `unicode.map` and has none gets one.
    ///
    /// # Errors
    ///
    /// If together they pass the decoded-size limit.
    pub fn unpack(&self) -> Result<(Vec<Part<'_>>, Vec<Warning>)> {
        let (mut parts, mut warnings) = (self.parts()?, Vec::new());
        let further = match self.native() {
            Native::Amb(archive) => missing_map(archive),
            Native::Palmdoc(document) => palmdoc::header(document),
            _ => None,
        };
        parts.extend(further.map(|(name, data)| own_part(name, data)));
        let (mut taken, mut files) = (Taken::default(), Vec::new());
        taken.claim(None, manifest::NAME);
        for part in &mut parts {
            part.folder = part.folder.as_deref().map(safe);
            let name = taken.claim(part.folder.as_deref(), &safe(&part.name));
            if part.folder.is_none() && name != part.name {
                warnings.push(Warning::of_book(format_args!(
                    "{:?} is written as {name:?}",
                    part.name
                )));
            }
            files.push((name.clone(), mem::replace(&mut part.name, name)));
        }
        let facts = match self.native() {
            Native::Rocketbook(book) => rocketbook::facts(book, &files),
            Native::Ereader(book) => ereader::facts(book, &files),
            Native::Palmdoc(document) => palmdoc::facts(document),
            _ => return Ok((parts, warnings)),
        };
        parts.push(own_part(manifest::NAME, format!("{facts:#}\n").into()));
        Ok((parts, warnings))
    }
}

fn own_part(name: &str, data: Vec<u8>) -> Part<'static> {
    Part {
        folder: None,
        name: name.to_owned(),
        data: Ok(data.into()),
    }
}

/// The map of a book that needs one and has none. Without it, its code page would be guessed.
fn missing_map(archive: &Archive<'_>) -> Option<(&'static str, Vec<u8>)> {
    const NAME: &str = "unicode.map";
    let mut entries = archive.entries().iter();
    let needs_map = archive.entry(NAME).is_none()
        && entries.any(|entry| {
            matches!(entry.kind(), EntryKind::Article | EntryKind::Title)
                && entry.data().is_ok_and(|text| !text.is_ascii())
        });
    let map = archive.encoding().to_map().filter(|_| needs_map)?;
    Some((NAME, map.into()))
}

/// The paths handed out so far, in lower case, each with the last number tried after it.
#[derive(Default)]
struct Taken(HashMap<String, usize>);

impl Taken {
    /// `wanted`, or else the first free one of `name-2.ext`, `name-3.ext` and so on.
    fn claim(&mut self, folder: Option<&str>, wanted: &str) -> String {
        let key = |name: &str| format!("{}/{name}", folder.unwrap_or_default()).to_lowercase();
        let (stem, ending) = wanted.split_at(wanted.rfind('.').unwrap_or(wanted.len()));
        let mut name = wanted.to_owned();
        while self.0.contains_key(&key(&name)) {
            let number = self.0.entry(key(wanted)).or_insert(1);
            *number += 1;
            name = format!("{stem}-{number}{ending}");
        }
        self.0.insert(key(&name), 1);
        name
    }
}
