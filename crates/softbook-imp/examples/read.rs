//! Prints the events of a book:  cargo run -p softbook-imp --example read -- BOOK.imp

use softbook_imp::{Book, Event};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = std::env::args_os().nth(1);
    let book = Book::open(path.ok_or("usage: read BOOK.imp | BOOK.RES")?)?;
    println!(
        "{:?} by {:?}, for {:?}",
        book.title(),
        book.author(),
        book.device()
    );

    let mut depth = 0;
    for event in book.events()? {
        if let Event::End(_) = event {
            depth -= 2;
            continue;
        }
        match &event {
            Event::Text { text, style } if *style == Default::default() => {
                println!("{:depth$}{text:?}", "");
            }
            other => println!("{:depth$}{other:?}", ""),
        }
        if let Event::Start(_) = event {
            depth += 2;
        }
    }
    for problem in book.validate() {
        eprintln!("{problem}");
    }
    Ok(())
}
