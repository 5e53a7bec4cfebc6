//! How an EPUB is cut into files.

use std::num::NonZeroUsize;

use retrobook::{Output, WriteOptions, model::Document};

use crate::{
    books::{Epub, FERRY, bytes, html, single_blocks, testdata, written},
    random,
};

const LARGEST: usize = 250_000;

/// The first word of each file.
fn openings(document: &Document) -> Vec<String> {
    let first = |text: &String| text.split(' ').next().unwrap().to_owned();
    Epub::of(document).texts().iter().map(first).collect()
}

/// HTML in which `~` stands for a paragraph.
fn outline(body: &str) -> Document {
    html(&body.replace('~', &format!("<p>{FERRY}</p>")))
}

#[test]
fn chapters_open_files_and_their_sections_do_not() {
    let chapter = |name| format!("<h1>{name}</h1>~<h2>a</h2>~<h2>b</h2>~");
    let book = outline(&format!(
        "<p>Front{}",
        ["A", "B", "C"].map(chapter).concat()
    ));
    assert_eq!(openings(&book), ["Front", "A", "B", "C"]);
}

#[test]
fn the_chapters_of_parts_open_files_and_the_first_stays_with_the_title_of_its_part() {
    let book = outline("<h1>I</h1><h2>A</h2>~<h2>B</h2>~<h1>II</h1><h2>C</h2>~<h2>D</h2>~");
    assert_eq!(openings(&book), ["I", "B", "II", "D"]);
    let titled = outline("<h1>Title</h1>~~<h2>A</h2>~<h2>B</h2>~");
    assert_eq!(openings(&titled), ["Title", "A", "B"]);
}

#[test]
fn a_run_of_headings_stays_together_wherever_the_contents_lead() {
    let mut book = Document::builder().paragraph("Front");
    for name in ["A", "B", "C"] {
        book = book.heading(2, name).heading(3, "Subtitle").anchor(name);
        book = book.paragraph(FERRY).contents_entry(name, 0, name);
    }
    assert_eq!(openings(&book.build().unwrap()), ["Front", "A", "B", "C"]);
}

#[test]
fn a_chapter_that_the_contents_leave_out_opens_a_file_too() {
    let mut book = outline("<h2>A</h2>~<h2>B</h2>~<h2>C</h2>~<h2>D</h2>~");
    book.contents.remove(2);
    assert_eq!(openings(&book), ["A", "B", "C", "D"]);
}

#[test]
fn chapters_open_files_within_a_quotation_a_lone_cell_or_a_paragraph() {
    for around in ["<hr>", "<blockquote>", "<table><tr><td><td>"] {
        let book = outline(&format!("{around}<h2>A</h2>~<h2>B</h2>~"));
        assert_eq!(openings(&book), ["A", "B"], "{around}");
    }
    let book = Document::builder()
        .paragraph("Front\n")
        .anchor("a")
        .text("A\nmore");
    let book = book.contents_entry("A", 0, "a").build().unwrap();
    assert_eq!(openings(&book), ["Front", "A"]);
}

#[test]
fn thousands_of_entries_share_files() {
    let book = html(&"<h2>word</h2><p>its meaning<mbp:pagebreak/>".repeat(2500));
    assert_eq!(book.contents.len(), 2500);
    assert!((2..20).contains(&Epub::of(&book).pages().count()));
}

#[test]
fn no_block_makes_a_file_too_large_and_no_cut_costs_a_word() {
    for (index, book) in single_blocks().iter().enumerate() {
        let epub = Epub::of(book);
        assert!(epub.pages().count() > 1, "{index}");
        assert!(epub.pages().all(|page| page.len() < LARGEST), "{index}");
        let text = epub.texts().join(" ");
        let original = written(book, Output::Text);
        let words = original
            .split_whitespace()
            .filter(|w| w.contains(|c: char| c == '&' || c.is_alphabetic()));
        assert!(text.split_whitespace().eq(words), "{index}");
    }
    let unbroken = Document::builder().paragraph(&"渡".repeat(100_000)).build();
    let epub = Epub::of(&unbroken.unwrap());
    assert!(epub.pages().all(|page| page.len() < LARGEST));
    assert_eq!(epub.texts().concat(), "渡".repeat(100_000));
}

#[test]
fn a_list_that_is_cut_counts_on() {
    let epub = Epub::of(&html(&format!(
        "<ol>{}",
        format!("<li>{FERRY}").repeat(2000)
    )));
    let pages: Vec<&str> = epub.pages().collect();
    let next = pages[0].matches("<li>").count() + 1;
    assert!(pages[1].contains(&format!("<ol type=\"1\" start=\"{next}\"><li>")));
}

#[test]
fn notes_are_cut_too_and_links_land_in_both_directions() {
    let mut book = Document::builder();
    for number in 0..2000 {
        book = book.paragraph(FERRY).link("*", &format!("n{number}"));
    }
    for number in 0..2000 {
        let count = if number == 7 { 3000 } else { 1 };
        book = book
            .note(&format!("n{number}"))
            .paragraph(&FERRY.repeat(count));
    }
    let epub = Epub::of(&book.build().unwrap());
    assert!(epub.pages().all(|page| page.len() < LARGEST));
    let backlinks = epub
        .pages()
        .map(|page| page.matches("doc-backlink").count());
    assert_eq!(backlinks.sum::<usize>(), 2000);
}

#[test]
fn a_heading_of_several_lines_is_one_heading_and_one_entry() {
    let titles = |book: Document| Vec::from_iter(book.contents.into_iter().map(|e| e.title));
    let book = testdata("rocketbook/broken-heading.rb");
    assert_eq!(
        titles(book),
        ["THE KEEPER OF THE LAMP", "Chapter 1", "Chapter 2"]
    );
    let book = html("<h1>A<br><br>B</h1><h1>C<br></h1><h1>D</h1>");
    assert_eq!(titles(book), ["A B", "C", "D"]);
}

#[test]
fn the_bytes_do_not_depend_on_the_threads() {
    let book = outline(&"<h1>A</h1>~~~".repeat(200));
    let mut options = WriteOptions::default();
    let alone = bytes(&book, Output::Epub, &options);
    for threads in [1, 2, 7, usize::MAX] {
        options.threads = NonZeroUsize::new(threads);
        assert!(bytes(&book, Output::Epub, &options) == alone, "{threads}");
    }
}

#[test]
fn random_documents_are_well_formed_and_keep_their_words() {
    for seed in 0..150 {
        let document = random::document(seed);
        random::assert_words_survive(&document, &Epub::of(&document).texts().join(" "));
        crate::books::xml(&written(&document, Output::Html));
    }
}
