//! IMP records, bitmaps and key files: whatever decodes encodes to the same bytes.
//!
//! An input is a type, a big-endian id, a byte that is odd for little-endian, and the resource.
#![no_main]

use softbook_imp::{
    Book, KeyFile, Kind, Limits,
    records::{ByteOrder, Contents},
};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    if let Ok(key) = KeyFile::parse(input) {
        assert_eq!(key.serialize(), input);
    }
    let &[a, b, c, d, high, low, order, ref bytes @ ..] = input else {
        return;
    };
    let id = Kind([a, b, c, d]).id(u16::from_be_bytes([high, low]));
    let order = [ByteOrder::Big, ByteOrder::Little][usize::from(order % 2)];
    if let Ok(Some(contents)) = Contents::decode(id, bytes, order) {
        let encoded = contents.encode(order).unwrap();
        // The last image run may come with padding, but is written without.
        let padding = bytes.strip_prefix(&encoded[..]).unwrap().len();
        assert!(padding == 0 || (id.kind == Kind::IMAGE_RUNS && padding == 2));
    }
    if id.kind == Kind::PICT {
        let header = [&b"\0\x01BOOKDOUG\0\x18"[..], &[0; 24]].concat();
        let mut book = Book::from_files("", [("RSRC.INF", header)], Limits::default()).unwrap();
        book.add_resource(id, bytes).unwrap();
        if let Ok(bitmap) = book.image(id).unwrap().bitmap() {
            assert_eq!(
                bitmap.pixels.len(),
                bitmap.width as usize * bitmap.height as usize
            );
        }
    }
});
