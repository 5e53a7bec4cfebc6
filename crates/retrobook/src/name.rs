//! Enums by the names that people give them.

/// A name that stands for no [`Format`](crate::Format), [`Input`](crate::Input) or
/// [`Output`](crate::Output). Its message lists those that do.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{found:?} is not one of {}", .known.join(", "))]
pub struct UnknownName {
    found: String,
    known: Vec<&'static str>,
}

/// Looks `name` up in any letter case. The first name of each value is its proper one.
pub(crate) fn by_name<T: Copy>(
    name: &str,
    names: &[(&[&'static str], T)],
) -> Result<T, UnknownName> {
    let is_named = |aliases: &[&str]| aliases.iter().any(|alias| alias.eq_ignore_ascii_case(name));
    match names.iter().find(|(aliases, _)| is_named(aliases)) {
        Some(&(_, value)) => Ok(value),
        None => Err(UnknownName {
            found: name.to_owned(),
            known: names.iter().map(|(aliases, _)| aliases[0]).collect(),
        }),
    }
}
