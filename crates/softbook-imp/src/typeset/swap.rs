//! The `!!sw` member, which tells a device the fields of the types that we write.

use crate::{
    Kind, Result,
    records::{ByteOrder, Field, SOLE_ID, SwapLayout},
    resource_file::ResourceFile,
};

const BYTE: u16 = 1;
const SHORT: u16 = 2;
const LONG: u16 = 3;
const EIGHT_BYTES: u16 = 0x0A;
const END_REPEAT: u16 = 0x0B;
const REPEAT: u16 = 0x0C;
const REPEAT_COUNTED: u16 = 0x0D;
const LEAVE_REST: u16 = 0x12;

#[rustfmt::skip]
const PAGES: &[u16] = &[
    BYTE, BYTE, BYTE, BYTE,
    REPEAT_COUNTED, SHORT, SHORT, SHORT, SHORT, END_REPEAT,
    REPEAT_COUNTED, LONG, END_REPEAT,
    REPEAT_COUNTED, LONG, LONG, END_REPEAT,
    LEAVE_REST,
];

/// As real books have them, down to the two codes whose meaning is not known.
#[rustfmt::skip]
static LAYOUTS: [(Kind, &[u16]); 17] = [
    (Kind::STYLE_RUNS, &[REPEAT, LONG, LONG, END_REPEAT]),
    (Kind::STYLES, &[
        REPEAT, SHORT, SHORT, SHORT, SHORT, SHORT, SHORT, SHORT, BYTE, BYTE, BYTE, BYTE, BYTE, BYTE,
        SHORT, SHORT, SHORT, SHORT, SHORT, SHORT, SHORT, LONG, LONG, LONG, END_REPEAT,
    ]),
    (Kind::RULES, &[REPEAT, SHORT, SHORT, SHORT, BYTE, 4, LONG, END_REPEAT]),
    (Kind::CELLS, &[
        REPEAT, BYTE, BYTE, SHORT, SHORT, SHORT, SHORT, SHORT, SHORT, LONG, LONG, LONG, END_REPEAT,
    ]),
    (Kind::ROWS, &[REPEAT, SHORT, SHORT, LONG, LONG, LONG, END_REPEAT]),
    (Kind::TABLES, &[
        REPEAT, SHORT, SHORT, SHORT, SHORT, SHORT, LONG, LONG, SHORT, LONG, END_REPEAT,
    ]),
    (Kind::LINKS, &[REPEAT, LONG, LONG, LONG, LONG, LONG, LONG, LONG, SHORT, LONG, END_REPEAT]),
    (Kind::IMAGE_RUNS, &[
        REPEAT, EIGHT_BYTES, SHORT, SHORT, SHORT, SHORT, SHORT, LONG, LONG, LONG, SHORT, 0x10,
        END_REPEAT,
    ]),
    (Kind::PICT, &[SHORT, LONG, LONG, LONG, LONG, LONG, LONG, LEAVE_REST]),
    (Kind::READING_POSITION, &[SHORT, SHORT, LONG, SHORT]),
    (Kind::ANCHORS, &[REPEAT_COUNTED, LONG, LONG, END_REPEAT]),
    (Kind::SMALL_PAGES, PAGES),
    (Kind::LARGE_PAGES, PAGES),
    (Kind::SMALL_RUNNING, PAGES),
    (Kind::LARGE_RUNNING, PAGES),
    (Kind::HYPHENS, &[REPEAT, LONG, END_REPEAT]),
    (Kind::BACKGROUND, &[SHORT, SHORT, SHORT, SHORT]),
];

pub(super) fn layouts(order: ByteOrder) -> Result<ResourceFile<'static>> {
    let mut file = ResourceFile::new(Kind::SWAP_LAYOUTS, order);
    for (number, (kind, codes)) in (SOLE_ID..).zip(&LAYOUTS) {
        let layout = SwapLayout {
            version: 1,
            codes: codes.to_vec(),
        };
        file.add(number, &kind.0, layout.to_bytes(order).into())?;
    }
    Ok(file)
}
