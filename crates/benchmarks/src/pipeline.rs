//! How each reader of a modern format, and each writer of an old one, grows with the book.

use anyhow::{Context, Result};
use retrobook::{
    Book, Output, ReadOptions, Source,
    model::{Document, Style},
};

use crate::{
    manuscript::{Manuscript, TITLE},
    measure::{peak_heap, race},
    table::{Table, size, time, times},
};

/// The most that time and memory may grow for a book of ten times the size.
const MOST: f64 = 13.0;

/// Each gives the file that the reader of its extension takes.
type Writer = fn(&Document) -> Result<Vec<u8>>;

const READERS: [(&str, &str, Writer); 5] = [
    ("EPUB", "epub", |document| export(document, Output::Epub)),
    ("HTML", "html", |document| export(document, Output::Html)),
    ("Markdown", "md", |document| {
        export(document, Output::Markdown)
    }),
    ("text", "txt", |document| export(document, Output::Text)),
    ("PML", "pml", |document| {
        Ok(
            ereader_pdb::Book::parse(&export(document, Output::Ereader)?)?
                .source()?
                .into_bytes(),
        )
    }),
];

const WRITERS: [(&str, Output); 5] = [
    ("AMB", Output::Amb),
    ("Rocket", Output::Rocketbook),
    ("IMP", Output::SoftbookImp),
    ("eReader", Output::Ereader),
    ("PalmDoc", Output::Palmdoc),
];

pub fn growth(text: &[u8]) -> Result<Table> {
    let mut table = Table::new(&["step", "book", "time", "peak heap"]);
    for (shape, manuscripts) in Manuscript::shapes(text) {
        let documents = [document(&manuscripts[0])?, document(&manuscripts[1])?];
        for (name, extension, write) in READERS {
            let files = [write(&documents[0])?, write(&documents[1])?];
            let file_name = format!("book.{extension}");
            let read =
                |at: usize| Source::bytes(&file_name, &*files[at], ReadOptions::default())?.read();
            manuscripts[1]
                .check_text(&String::from_utf8(export(&read(1)?.0, Output::Text)?)?)
                .context(name)?;
            measure(&format!("from {name}"), shape, read, &mut table);
        }
        for (name, output) in WRITERS {
            let write = |at: usize| export(&documents[at], output);
            manuscripts[1]
                .check_text(&Book::parse(&write(1)?)?.text()?)
                .context(name)?;
            measure(&format!("to {name}"), shape, write, &mut table);
        }
    }
    Ok(table)
}

/// `step` takes 0 for the smaller book and 1 for the larger.
fn measure<T>(name: &str, shape: &str, step: impl Fn(usize) -> T, table: &mut Table) {
    let [short, long] = race(|| step(0), || step(1));
    let [small, large] = [0, 1].map(|at| peak_heap(|| step(at)).1);
    let (slower, larger) = (long / short, large as f64 / small as f64);
    let cells = [
        format!("{} ({})", time(long), times(slower)),
        format!("{} ({})", size(large), times(larger)),
    ];
    table.row(
        &[name, shape, &cells[0], &cells[1]],
        slower <= MOST && larger <= MOST,
    );
}

fn export(document: &Document, output: Output) -> Result<Vec<u8>> {
    let mut file = Vec::new();
    document.export(output, &mut file)?;
    Ok(file)
}

fn document(manuscript: &Manuscript) -> Result<Document> {
    let (mut builder, mut italic) = (Document::builder().title(TITLE), Style::default());
    italic.italic = true;
    for (number, chapter) in manuscript.chapters.iter().enumerate() {
        builder = builder
            .section(&number.to_string())
            .heading(1, &format!("Chapter {}", number + 1));
        for paragraph in chapter {
            builder = builder.paragraph(&paragraph.text);
            if let Some(target) = paragraph.link {
                builder = builder
                    .styled(" see ", italic)
                    .link("there", &target.to_string());
            }
        }
        if chapter.iter().any(|paragraph| paragraph.link.is_some()) {
            let name = format!("note {number}");
            builder = builder.link("*", &name).note(&name).paragraph("A note.");
        }
    }
    Ok(builder.build()?)
}
