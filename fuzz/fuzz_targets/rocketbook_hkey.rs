//! Takes the input both as a `.hkey` page and as HTML to make a dictionary from.
#![no_main]

use libfuzzer_sys::fuzz_target;
use rocketbook::{Book, Html, index::KeyIndex};

fuzz_target!(|bytes: &[u8]| {
    if let Ok(index) = KeyIndex::parse(bytes) {
        assert_eq!(KeyIndex::parse(&index.serialize()).unwrap(), index);
    }
    let builder = Book::builder().dictionary(true);
    let Ok(book) = builder.page("a", String::from_utf8_lossy(bytes)).build() else {
        return;
    };
    let index = KeyIndex::parse(&book.page("a.hkey").unwrap().data().unwrap()).unwrap();
    let dictionary = book.dictionary().unwrap().unwrap();
    for key in index.keys().iter().take(8) {
        let entries = dictionary.lookup(&Html::from(&*key.word).text()).unwrap();
        assert!(
            entries
                .iter()
                .any(|entry| entry.offset == key.offset as usize),
            "{key:?}"
        );
    }
});
