//! The image files of a book that is packed.

use crate::{
    Error, Result, WriteOptions,
    files::Sources,
    fit::{Screen, images::fit_files},
};

/// Each of `paths` as the device needs it. One that cannot be read costs a warning.
pub(super) fn fitted(
    paths: &[&str],
    screen: Screen,
    options: &WriteOptions,
    sources: &mut Sources<'_>,
) -> Result<Vec<Option<Vec<u8>>>> {
    let mut files = Vec::new();
    for path in paths {
        files.push(match sources.bytes(path) {
            Err(Error::BadFile { cause, .. }) => Err(cause),
            bytes => Ok(bytes?),
        });
    }
    let readable = Vec::from_iter(files.iter().map(|file| file.as_deref().unwrap_or_default()));
    let outcomes = fit_files(&readable, screen, options, sources.options.limits)?;
    let mut images = Vec::new();
    for ((path, file), outcome) in paths.iter().zip(files).zip(outcomes) {
        let image = file.and(outcome.map_err(|error| error.to_string()));
        if let Err(cause) = &image {
            sources.warn(path, format_args!("image left out: {cause}"));
        }
        images.push(image.ok().map(|image| image.data));
    }
    Ok(images)
}

/// The cover that the caller gave.
pub(super) fn cover(
    screen: Screen,
    options: &WriteOptions,
    sources: &Sources<'_>,
) -> Result<Option<Vec<u8>>> {
    let files = Vec::from_iter(sources.options.cover.as_deref());
    let outcome = fit_files(&files, screen, options, sources.options.limits)?.pop();
    let unreadable = |error| Error::Refused(format!("the cover cannot be read: {error}").into());
    Ok(outcome
        .transpose()
        .map_err(unreadable)?
        .map(|image| image.data))
}
