//! What a format cannot say about a book.

use crate::model::{LossKind, Losses, Metadata};

/// Reports, as one loss, each field that is `given` and not `kept`.
pub(crate) fn report(given: &Metadata, kept: &Metadata, format: &str, losses: &mut Losses) {
    let fields = [
        ("whole title", &given.title, &kept.title),
        ("author", &given.author, &kept.author),
        ("language", &given.language, &kept.language),
        ("publisher", &given.publisher, &kept.publisher),
        ("rights", &given.rights, &kept.rights),
        ("identifier", &given.identifier, &kept.identifier),
        ("subject", &given.subject, &kept.subject),
        ("description", &given.description, &kept.description),
        ("date", &given.date, &kept.date),
    ];
    let lost: Vec<&str> = fields
        .into_iter()
        .filter_map(|(name, given, kept)| (given.is_some() && kept.is_none()).then_some(name))
        .collect();
    if !lost.is_empty() {
        let example = format_args!("{format} has no field for the {}", lost.join(", "));
        losses.add(LossKind::Metadata, example);
    }
}
