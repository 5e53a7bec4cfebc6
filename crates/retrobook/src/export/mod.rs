//! One writer for each output. They know the document model and no reader.

mod about;
pub(crate) mod amb;
mod bare;
mod css;
mod epub;
mod ereader;
mod flow;
mod html;
mod imp;
mod ink;
mod language;
mod lines;
pub(crate) mod markdown;
mod markup;
pub(crate) mod palmdoc;
mod rocketbook;
mod text;
mod xhtml;

use std::io::{BufWriter, Write};

use crate::{
    Output, Result, WriteOptions,
    model::{Document, ImageKind, Loss, Losses},
};

impl Document {
    /// Writes the document, and gives what `output` had no place for.
    ///
    /// The same document always gives the same bytes. What was already lost in reading the book is
    /// in [`losses`](Self::losses).
    ///
    /// # Errors
    ///
    /// If `out` fails, the output cannot hold the book, or the work passes the limits under which
    /// the book was read.
    pub fn export(&self, output: Output, out: impl Write) -> Result<Vec<Loss>> {
        self.export_with(output, &WriteOptions::default(), out)
    }

    /// Writes the document with `options`.
    ///
    /// # Errors
    ///
    /// As for [`export`](Self::export), and if an option does not suit the output.
    pub fn export_with(
        &self,
        output: Output,
        options: &WriteOptions,
        mut out: impl Write,
    ) -> Result<Vec<Loss>> {
        let mut losses = Losses::default();
        let document = self.well_formed(&mut losses)?;
        write(&document, output, options, &mut out, &mut losses)?;
        Ok(losses.0)
    }

    /// The name and content of each file that belongs in [`WriteOptions::image_folder`].
    pub fn image_files(&self) -> impl Iterator<Item = (String, &[u8])> {
        // An export numbers the images that it can use, in their order.
        let usable = self
            .images
            .iter()
            .filter_map(|image| Some((ImageKind::of(&image.data)?, &*image.data)));
        usable
            .enumerate()
            .map(|(index, (kind, data))| (markup::image_file_name(index, kind), data))
    }
}

fn write(
    document: &Document,
    output: Output,
    options: &WriteOptions,
    out: &mut dyn Write,
    losses: &mut Losses,
) -> Result<()> {
    let mut buffered = BufWriter::with_capacity(64 * 1024, out);
    let out = &mut buffered;
    match output {
        Output::Epub => epub::write(document, options, out, losses)?,
        Output::Html => html::write(document, out)?,
        Output::Markdown => markdown::write(document, options, out, losses)?,
        Output::Text => text::write(document, out, losses)?,
        Output::Amb => amb::write(document, options, out, losses)?,
        Output::Palmdoc => palmdoc::write(document, options, out, losses)?,
        Output::Rocketbook => rocketbook::write(document, options, out, losses)?,
        Output::Ereader => ereader::write(document, options, out, losses)?,
        Output::SoftbookImp => imp::write(document, options, out, losses)?,
    }
    Ok(out.flush()?)
}
