//! Prints a book, or what it says about a word.
//!
//! `cargo run --example read -- book.rb [WORD]`

use std::{env, error::Error, fs};

use rocketbook::Book;

fn main() -> Result<(), Box<dyn Error>> {
    let mut arguments = env::args().skip(1);
    let bytes = fs::read(arguments.next().ok_or("usage: read BOOK [WORD]")?)?;
    let book = Book::parse(&bytes)?;

    if let Some(word) = arguments.next() {
        let dictionary = book.dictionary()?.ok_or("the book is not a dictionary")?;
        for entry in dictionary.lookup(&word)? {
            print!("{}", entry.html.text());
        }
        return Ok(());
    }
    for (key, value) in book.info().pairs() {
        println!("{key}: {value}");
    }
    for entry in book.menu()? {
        println!("Go to: {} ({})", entry.label, entry.href);
    }
    print!("\n{}", book.text()?);
    Ok(())
}
