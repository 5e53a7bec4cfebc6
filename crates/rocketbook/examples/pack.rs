//! Makes a book from HTML and PNG files, the first of which is the root page.
//!
//! `cargo run --example pack -- book.rb "A Title" "An Author" index.html picture.png`

use std::{env, error::Error, fs};

use rocketbook::{Book, Html};

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let [output, title, author, paths @ ..] = &arguments[..] else {
        return Err("usage: pack OUTPUT TITLE AUTHOR FILE...".into());
    };

    let mut builder = Book::builder().title(title).author(author);
    for path in paths {
        builder = if path.ends_with(".png") {
            builder.image(path, fs::read(path)?)
        } else {
            let html = Html::from(&*fs::read_to_string(path)?).simplify();
            let builder = if html.contains("<P><BIG><B>") {
                builder.dictionary(true)
            } else {
                builder
            };
            builder.page(path, html)
        };
    }
    let book = builder.build()?;
    for problem in book.validate() {
        eprintln!("{problem}");
    }
    Ok(fs::write(output, book.serialize()?)?)
}
