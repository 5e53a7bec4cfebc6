//! The layouts of the records, in both byte orders.

mod common;

use proptest::{collection::vec, prelude::*};
use softbook_imp::{
    Kind, ResourceId,
    records::{
        ByteOrder::{Big, Little},
        Contents, Line, LineGeometry, Page, Pagination, Region, ShapeRun,
    },
};

/// Each layout of fixed size: its size in a big-endian and in a little-endian book.
const SIZES: [(ResourceId, usize, usize); 24] = [
    (Kind::COMPRESSION.id(0x64), 10, 10),
    (Kind::COMPRESSION.id(0x65), 10, 10),
    (Kind::KEY.id(1), 36, 36),
    (Kind::HYPHENS.id(0x8001), 48, 48),
    (Kind::HYPHENS.id(0x8002), 8, 8),
    (Kind::STYLES.id(128), 46, 48),
    (Kind::STYLE_RUNS.id(128), 8, 8),
    (Kind::LONG_STYLE_RUNS.id(0x8001), 24, 24),
    (Kind::LONG_STYLE_RUNS.id(0x8002), 8, 8),
    (Kind::EXTENDED_STYLES.id(1), 10, 10),
    (Kind::BACKGROUND.id(128), 8, 8),
    (Kind::MARGINS.id(128), 2, 2),
    (Kind::RULES.id(128), 12, 12),
    (Kind::LINKS.id(128), 34, 36),
    (Kind::TABLES.id(128), 24, 28),
    (Kind::ROWS.id(1), 16, 16),
    (Kind::CELLS.id(1), 26, 28),
    (Kind::IMAGE_RUNS.id(128), 32, 34),
    (Kind::SMALL_IMAGES.id(0), 46, 46),
    (Kind::PAGE_INFO.id(0), 10, 10),
    (Kind::DRAWING_INFO.id(0), 18, 18),
    (Kind::SWAP_LAYOUTS.id(128), 10, 10),
    (Kind::DEVICE_MASK.id(128), 1, 1),
    (Kind::READING_POSITION.id(128), 10, 10),
];

fn page() -> impl Strategy<Value = Page> {
    let shape = (0..0x4000u16, any::<bool>(), proptest::option::of(1..5u8));
    let shapes = vec(
        shape.prop_map(|(geometry, wide, count)| ShapeRun {
            geometry: if wide { geometry } else { geometry % 64 },
            wide,
            count,
        }),
        0..5,
    );
    let numbers = || vec(any::<u32>(), 0..3);
    (
        any::<[u32; 4]>(),
        shapes,
        (0..16u8, 0..4096u16, any::<u8>()),
        numbers(),
        numbers(),
        any::<i32>(),
    )
        .prop_map(
            |(
                [first, last, header, footer],
                shapes,
                (flags, offset, len),
                borders,
                images,
                top,
            )| {
                let count = shapes
                    .iter()
                    .map(|shape| usize::from(shape.count.unwrap_or(1)))
                    .sum();
                let lines = vec![Line { flags, offset, len }; count];
                let regions = vec![Region {
                    top,
                    ..Region::default()
                }];
                Page {
                    first,
                    last,
                    header,
                    footer,
                    regions,
                    lines,
                    shapes,
                    borders,
                    images,
                }
            },
        )
}

proptest! {
    #![proptest_config(common::seeded(64))]

    #[test]
    fn any_record_comes_back_and_means_the_same_in_the_other_order(bytes in vec(any::<u8>(), 48)) {
        for (id, big_len, little_len) in SIZES {
            let decode = |bytes: &[u8], order| Contents::decode(id, bytes, order).unwrap().unwrap();
            let (big, little) = (&bytes[..big_len], &bytes[..little_len]);
            prop_assert_eq!(decode(big, Big).encode(Big).unwrap(), big);
            prop_assert_eq!(decode(little, Little).encode(Little).unwrap(), little);

            let swapped = decode(big, Big).encode(Little).unwrap();
            prop_assert_eq!(swapped.len(), little_len);
            prop_assert_eq!(decode(&swapped, Little), decode(big, Big));
        }
    }

    #[test]
    fn any_pagination_comes_back(pages in vec(page(), 0..4), top in any::<i16>()) {
        let geometry = vec![LineGeometry { top, ..LineGeometry::default() }];
        let contents = Contents::Pagination(Pagination { version: [1, 3, 0, 0], geometry, pages });
        for order in [Big, Little] {
            let bytes = contents.encode(order).unwrap();
            let decode = |bytes| Contents::decode(Kind::LARGE_PAGES.id(1), bytes, order);
            prop_assert_eq!(decode(&bytes).unwrap().unwrap(), contents.clone());
            prop_assert!(decode(&bytes[..bytes.len() - 1]).is_err());
        }
    }

    #[test]
    fn borders_and_anchors_come_back(bytes in vec(any::<u8>(), 34)) {
        let borders = [b"borp", &bytes[..26], b"bakp", &bytes].concat();
        let anchors = [&[0, 0, 0, 4], &bytes[..32]].concat();
        for (kind, bytes) in [(Kind::SMALL_BORDERS, borders), (Kind::ANCHORS, anchors)] {
            let contents = Contents::decode(kind.id(0), &bytes, Big).unwrap().unwrap();
            prop_assert_eq!(contents.encode(Big).unwrap(), bytes);
        }
    }
}

#[test]
fn refuses_bytes_that_do_not_fill_a_layout() {
    assert!(Contents::decode(Kind::STYLES.id(128), &[0; 47], Big).is_err());
    assert!(Contents::decode(Kind::PAGE_INFO.id(0), &[0; 11], Big).is_err());
    assert_eq!(
        Contents::decode(Kind(*b"Glos").id(1), &[0; 11], Big).unwrap(),
        None
    );
}

#[test]
fn refuses_a_line_that_does_not_fit_its_bits() {
    let lines = vec![Line {
        offset: 4096,
        ..Line::default()
    }];
    let pages = vec![Page {
        lines,
        shapes: vec![ShapeRun::default()],
        ..Page::default()
    }];
    assert!(
        Contents::Pagination(Pagination {
            pages,
            ..Pagination::default()
        })
        .encode(Big)
        .is_err()
    );
}
