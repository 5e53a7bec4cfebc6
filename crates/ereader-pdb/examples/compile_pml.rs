//! Compiles PML source, with its images in `<name>_img/`, into a book.
//!
//! `cargo run -p ereader-pdb --example compile_pml -- BOOK.pml BOOK.pdb [zlib|palmdoc|makebook]`

use std::{env, error::Error, fs, path::Path};

use ereader_pdb::{Book, Compression, Form};

fn main() -> Result<(), Box<dyn Error>> {
    const USAGE: &str = "usage: compile_pml BOOK.pml BOOK.pdb [zlib|palmdoc|makebook]";
    let mut args = env::args().skip(1);
    let (input, output) = args.next().zip(args.next()).ok_or(USAGE)?;

    let mut builder = Book::builder().source(fs::read_to_string(&input)?);
    builder = match args.next().as_deref() {
        None | Some("zlib") => builder,
        Some("palmdoc") => builder.compression(Compression::PalmDoc),
        Some("makebook") => builder.form(Form::MakeBook),
        Some(_) => return Err(USAGE.into()),
    };

    let folder = format!("{}_img", input.trim_end_matches(".pml"));
    if Path::new(&folder).is_dir() {
        let mut images = fs::read_dir(folder)?.collect::<Result<Vec<_>, _>>()?;
        images.sort_by_key(fs::DirEntry::file_name);
        for image in images {
            builder = builder.image(image.file_name().to_string_lossy(), fs::read(image.path())?);
        }
    }

    let book = builder.build()?;
    for problem in book.validate() {
        eprintln!("{problem}");
    }
    Ok(fs::write(output, book.serialize()?)?)
}
