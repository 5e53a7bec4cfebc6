//! Prints a book with its headings and links marked, and then its problems.
//!
//! `cargo run -p amb --example read_amb -- testdata/amb/sample.amb`

use amb::{Archive, Style};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = std::env::args_os()
        .nth(1)
        .ok_or("usage: read_amb BOOK.amb")?;
    let book = Archive::open(path)?;
    println!("{}", book.title().unwrap_or_default());
    for article in book.articles() {
        let article = article?;
        println!("\n---- {} ----", article.name());
        for line in article.lines() {
            for span in line.spans {
                match span.style {
                    Style::Heading => print!("{}", span.text.to_uppercase()),
                    Style::Link(target) => print!("[{}]({target})", span.text),
                    _ => print!("{}", span.text),
                }
            }
            println!();
        }
    }
    for problem in book.validate() {
        eprintln!("{problem}");
    }
    Ok(())
}
