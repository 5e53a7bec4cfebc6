//! Says what the caller gave a book that its format has no place for.

use crate::files::Sources;

/// Warns of each option among the author, the language and the cover that is set and not `kept`.
pub(super) fn warn(sources: &mut Sources<'_>, kept: &[&str]) {
    let options = sources.options;
    let given = [
        ("author", options.author.is_some()),
        ("language", options.language.is_some()),
        ("cover", options.cover.is_some()),
    ];
    for (option, _) in given.iter().filter(|(o, is)| *is && !kept.contains(o)) {
        sources.warn_of_book(format_args!(
            "this format has no use for the option `{option}`"
        ));
    }
}
