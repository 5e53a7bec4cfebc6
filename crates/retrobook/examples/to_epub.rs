//! Converts a book of any format: `cargo run --example to_epub -- BOOK OUT.epub`

use std::{env, error::Error, fs};

fn main() -> Result<(), Box<dyn Error>> {
    let [_, book, out] = &env::args_os().collect::<Vec<_>>()[..] else {
        return Err("usage: to_epub BOOK OUT.epub".into());
    };
    let document = retrobook::open(book)?.to_document()?;
    let mut epub = Vec::new();
    document.export(retrobook::Output::Epub, &mut epub)?;
    fs::write(out, epub)?;
    for loss in &document.losses {
        eprintln!("{loss}");
    }
    Ok(())
}
