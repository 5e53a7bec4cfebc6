//! The Palm record table: whatever parses comes back byte for byte.
#![no_main]

use bytes_util::palm::{Database, Kind};

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    let kind = Kind::of(file);
    let Ok(database) = Database::parse(file) else {
        return;
    };
    assert!(kind.is_none_or(|kind| kind == database.header.kind));
    assert!(database.header.name().len() <= 32);
    assert_eq!(database.into_owned().serialize().unwrap(), file);
});
