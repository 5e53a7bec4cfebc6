//! Prints a book's title, contents, text and notes.
//!
//! `cargo run -p ereader-pdb --example read_ereader -- testdata/ereader-pdb/sample.pdb`

use std::{env, error::Error};

use ereader_pdb::Book;

fn main() -> Result<(), Box<dyn Error>> {
    let book = Book::open(
        env::args_os()
            .nth(1)
            .ok_or("usage: read_ereader BOOK.pdb")?,
    )?;
    println!("{}\n", book.title().unwrap_or_default());
    for chapter in book.outline()? {
        println!("{}- {}", "  ".repeat(chapter.depth.into()), chapter.title);
    }
    println!("\n{}", book.text()?);
    for note in book.notes() {
        println!("[{} {}] {}", note.kind(), note.name(), note.text()?);
    }
    Ok(())
}
