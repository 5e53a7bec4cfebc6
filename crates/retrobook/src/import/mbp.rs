//! MBP: no book, but its text is what the reader quoted and wrote.

use mbp_annotations::Annotations;

use crate::{Result, compose::Composer};

pub(crate) fn read(file: &Annotations<'_>, out: &mut Composer) -> Result<()> {
    for annotation in file.annotations() {
        for text in [&annotation.quote, &annotation.note].into_iter().flatten() {
            for line in text.lines() {
                out.text(line)?;
                out.line_break()?;
            }
            out.end_paragraph()?;
        }
        out.end_section(&format!("location {}", annotation.location()))?;
    }
    Ok(())
}
