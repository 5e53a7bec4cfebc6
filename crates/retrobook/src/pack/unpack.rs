//! A book as files that any system can hold.

use std::{collections::HashMap, mem};

use super::manifest::{self, Manifest};
use crate::{Book, Part, Result, Warning};

impl Book<'_> {
    /// The [`parts`](Self::parts) under names that are safe to use as paths, and a warning for each
    /// name that had to change. No two are the same in any letter case.
    ///
    /// What a Rocket or eReader book says in none of its parts comes last, as `retrobook.json`.
    ///
    /// # Errors
    ///
    /// If together they pass the decoded-size limit.
    pub fn unpack(&self) -> Result<(Vec<Part<'_>>, Vec<Warning>)> {
        let (mut parts, mut warnings) = (self.parts()?, Vec::new());
        let mut taken = Taken::default();
        let (facts, mut files) = (self.facts(), Vec::new());
        if !facts.is_empty() {
            taken.claim(None, manifest::NAME);
        }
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
        if !facts.is_empty() {
            parts.push(Part {
                folder: None,
                name: manifest::NAME.to_owned(),
                data: Ok(Manifest::to_bytes(facts, files).into()),
            });
        }
        Ok((parts, warnings))
    }
}

/// `name` as one harmless path component.
pub(super) fn safe(name: &str) -> String {
    const LONGEST: usize = 60;
    const DEVICES: [&str; 6] = ["con", "prn", "aux", "nul", "com", "lpt"];
    let barred = |c: char| c.is_control() || r#"/\:*?"<>|"#.contains(c);
    let name: String = name.replace(barred, "_").chars().take(LONGEST).collect();
    // Windows drops these at the end of a name, and a name of dots alone is a folder.
    let name = name.trim_end_matches(['.', ' ']);
    let stem = name.split('.').next().unwrap_or(name).trim_end();
    let device = stem
        .strip_suffix(|c: char| c.is_ascii_digit())
        .unwrap_or(stem);
    if stem.is_empty()
        || DEVICES
            .iter()
            .any(|known| known.eq_ignore_ascii_case(device))
    {
        return format!("_{name}");
    }
    name.to_owned()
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
