//! A text file, or a folder of them.

use super::plain;
use crate::{
    Result,
    compose::Composer,
    files::{Sources, extension, reading_order, stem, unicode_form},
    model::LossKind,
    structure::Text,
};

pub(super) fn read(sources: &mut Sources<'_>, out: &mut Composer) -> Result<()> {
    if let Some(path) = sources.main() {
        let bytes = sources.content(path)?;
        return read_file(path, &bytes, sources, out);
    }
    let mut paths = sources.all()?;
    paths.sort_by_cached_key(|path| reading_order(path));
    for path in paths {
        match text_in(&path, sources)? {
            Some(bytes) => {
                let is_plain = extension(&path) == "txt" && !path.contains('/');
                out.contents_entry(if is_plain { stem(&path) } else { &path }, 0, &path)?;
                out.anchor(&path)?;
                read_file(&path, &bytes, sources, out)?;
            }
            None => out.lose(LossKind::Other, format_args!("{path:?} is no text file")),
        }
    }
    Ok(())
}

/// The content of a `.txt` file, or of text under another name that was usual for it.
pub(crate) fn text_in(path: &str, sources: &mut Sources<'_>) -> Result<Option<Vec<u8>>> {
    const USUAL: [&str; 7] = ["", "1st", "asc", "diz", "doc", "me", "nfo"];
    let extension = extension(path);
    let is_certain = matches!(&*extension, "txt" | "text");
    let is_possible = is_certain || USUAL.contains(&&*extension);
    let Some(path) = sources.find(path).filter(|_| is_possible) else {
        return Ok(None);
    };
    let bytes = sources.bytes(&path)?;
    let is_text = is_certain || !bytes.contains(&0) || unicode_form(&bytes).is_some();
    Ok(is_text.then_some(bytes))
}

fn read_file(
    path: &str,
    bytes: &[u8],
    sources: &mut Sources<'_>,
    out: &mut Composer,
) -> Result<()> {
    out.spend_source(bytes)?;
    let (text, _) = sources.decode(path, bytes, None)?;
    plain::import(&Text::from(&*text), out)?;
    out.end_section(path)
}
