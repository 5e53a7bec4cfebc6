//! Prints what a reader marked in a book.
//!
//! `cargo run -p mbp-annotations --example list_annotations -- testdata/mbp-annotations/sample.mbp`

use std::{env, error::Error, fs};

use mbp_annotations::Annotations;

fn main() -> Result<(), Box<dyn Error>> {
    let bytes = fs::read(
        env::args_os()
            .nth(1)
            .ok_or("usage: list_annotations FILE")?,
    )?;
    let file = Annotations::parse(&bytes)?;
    for warning in file.warnings() {
        eprintln!("warning: {warning}");
    }
    if let Some(position) = file.last_read() {
        println!("last read at location {}", position.location());
    }
    for annotation in file.annotations() {
        println!("{} at location {}", annotation.kind, annotation.location());
        if let Some(quote) = &annotation.quote {
            println!("    {quote:?}");
        }
        if let Some(note) = &annotation.note {
            println!("    {note}");
        }
    }
    Ok(())
}
