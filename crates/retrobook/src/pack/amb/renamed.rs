//! Undoes the renaming by which `extract` makes a name safe, since the links still have the old one.

use std::collections::{HashMap, HashSet};

use amb::{CodePage, EntryKind, Style};

use crate::pack::names::{is_device, safe};

/// The name that each file has in the book.
pub(super) fn names_in_book(files: &[(Vec<u8>, String)]) -> Vec<String> {
    let mut names: Vec<String> = files.iter().map(|(_, name)| name.clone()).collect();
    if !names.iter().any(|name| name.contains('_')) {
        return names;
    }
    let targets = link_targets(files);
    let linked: HashSet<String> = targets.iter().map(|target| key(target)).collect();
    let mut taken: HashSet<String> = names.iter().map(|name| key(name)).collect();
    let can_be_name = |stem: &&str| {
        stem.bytes()
            .all(|b| b.is_ascii_graphic() && !b"/\\".contains(&b))
    };
    let stems = targets
        .iter()
        .map(|target| split(target).0)
        .filter(can_be_name);
    let dead = stems.filter(|stem| !stem.is_empty() && !taken.contains(&key(stem)));
    // Version 1.0 took more names for devices than Windows does, such as `com`.
    let renamings =
        dead.flat_map(|stem| [safe(stem), format!("_{stem}")].map(|new| (key(&new), stem)));
    let renamed: HashMap<String, &str> = renamings.collect();

    for name in &mut names {
        if linked.contains(&key(name)) {
            continue;
        }
        let (stem, extension) = split(name);
        let device = stem.strip_prefix('_').filter(|rest| is_device(rest));
        if let Some(old) = device.or(renamed.get(&key(name)).copied())
            && taken.insert(key(old))
        {
            let is_prefixed = stem
                .strip_prefix('_')
                .filter(|rest| rest.eq_ignore_ascii_case(old));
            *name = format!("{}{extension}", is_prefixed.unwrap_or(old));
        }
    }
    names
}

fn link_targets(files: &[(Vec<u8>, String)]) -> Vec<String> {
    let (page, mut targets) = (CodePage::default(), Vec::new());
    for (bytes, _) in files.iter().filter(|(_, name)| is_article(name)) {
        for span in amb::lines(bytes, &page).flat_map(|line| line.spans) {
            if let Style::Link(target) = span.style {
                targets.push(target.into_owned());
            }
        }
    }
    targets
}

fn is_article(name: &str) -> bool {
    EntryKind::of(name) == EntryKind::Article
}

/// A name without and with only the extension of an article, which a link need not get right.
fn split(name: &str) -> (&str, &str) {
    name.split_at(name.len() - if is_article(name) { ".ama".len() } else { 0 })
}

fn key(name: &str) -> String {
    split(name).0.to_ascii_lowercase()
}
