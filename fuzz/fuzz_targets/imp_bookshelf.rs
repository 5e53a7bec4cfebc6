//! The bookshelf list: whatever parses serializes and parses again to the same.
#![no_main]

use softbook_imp::bookshelf::List;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    if let Ok(list) = List::parse(input) {
        assert_eq!(List::parse(&list.serialize().unwrap()).unwrap(), list);
    }
});
