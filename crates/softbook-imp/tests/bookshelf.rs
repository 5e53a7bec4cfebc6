//! The list of the online bookshelf.

use softbook_imp::bookshelf::{Entry, List};

const LIST: &[u8] = b"1\n\
    3:B:notes\tCaf\xe9 Notes\tThe retrobook developers\tSamples\t8656\thttp://example.com/?ID=1\t1\t17\n\
    3:B:daily\tThe Daily\t\tNews\t512\thttp://example.com/?ID=2\t1\t21\n\n";

#[test]
fn a_list_comes_back_byte_for_byte() {
    let list = List::parse(LIST).unwrap();
    let [book, issue] = &list.entries[..] else {
        panic!()
    };
    assert_eq!(
        (&*book.title, book.size, book.file_type),
        ("Café Notes", 8656, Entry::BOOK)
    );
    assert_eq!((&*issue.author, issue.file_type), ("", Entry::PERIODICAL));
    assert_eq!(list.serialize().unwrap(), LIST);
}

#[test]
fn every_truncation_is_an_error_that_says_so() {
    for len in 0..LIST.len() {
        assert!(
            List::parse(&LIST[..len])
                .unwrap_err()
                .to_string()
                .contains("truncated")
        );
    }
}

#[test]
fn accepts_carriage_returns() {
    assert_eq!(
        List::parse(b"1\r\na\tb\tc\td\t5\tf\t1\t17\r\n\r\n")
            .unwrap()
            .entries[0]
            .size,
        5
    );
}

#[test]
fn names_the_line_that_is_wrong() {
    let cases = [
        ("2\n\n", 1),
        ("1\na\tb\n\n", 2),
        ("1\na\tb\tc\td\tbig\tf\t1\t17\n\n", 2),
        ("1\n\nmore", 2),
    ];
    for (list, line) in cases {
        let message = List::parse(list.as_bytes()).unwrap_err().to_string();
        assert!(
            message.starts_with(&format!("bookshelf line {line}: ")),
            "{message}"
        );
    }
}

#[test]
fn refuses_a_field_that_would_break_its_line() {
    let mut list = List::default();
    list.entries.push(Entry {
        title: "two\nlines".into(),
        ..Entry::default()
    });
    assert!(list.serialize().is_err());
}
