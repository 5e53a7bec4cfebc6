//! Prints a document's title, bookmarks and text.
//!
//! `cargo run -p palmdoc --example read_palmdoc -- testdata/palmdoc/sample.pdb [ENCODING]`

use std::{env, error::Error, fs};

use palmdoc::{Document, encoding_rs::Encoding};

fn main() -> Result<(), Box<dyn Error>> {
    let mut arguments = env::args().skip(1);
    let bytes = fs::read(
        arguments
            .next()
            .ok_or("usage: read_palmdoc FILE [ENCODING]")?,
    )?;
    let mut document = Document::parse(&bytes)?;
    if let Some(label) = arguments.next() {
        document.set_encoding(Encoding::for_label(label.as_bytes()).ok_or("unknown encoding")?);
    }
    for problem in document.validate() {
        eprintln!("{problem}");
    }
    document.repair()?;

    println!("{}", document.title().unwrap_or_default());
    for bookmark in [document.bookmarks(), document.text_bookmarks()?].concat() {
        println!("{:>8}  {}", bookmark.offset, bookmark.name);
    }
    println!("\n{}", document.text()?);
    Ok(())
}
