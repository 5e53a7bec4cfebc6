//! Where images stand in the text and on the page.

use alloc::vec::Vec;

use bytes_util::{Reader, Writer};

use super::{Alignment, ByteOrder, Field, Padding, record};
use crate::{Fault, Kind};

record! {
    /// One use of an image in the text.
    pub struct ImageRun {
        /// Always all ones.
        unknown: [u8; 8],
        /// The width at which it is shown, in pixels.
        width: u16,
        /// The height at which it is shown, in pixels.
        height: u16,
        /// Always 0.
        unknown_2: [u16; 2],
        /// Left and right make it float. The default is [`Alignment::BOTTOM`].
        alignment: Alignment,
        /// Alignment of the next field.
        padding: Padding,
        /// The offset of its control code in the text.
        offset: u32,
        /// Left over from the writer's memory.
        reserved: u32,
        /// The type of the image's resource.
        kind: Kind,
        /// The id of the image's resource.
        id: u16,
        /// Alignment of the next record.
        padding_2: Padding,
    }

    /// `Pcz0` (small font) and `PcZ0` (large font): where an image is drawn.
    pub struct ImagePosition: Big {
        /// Always `imgp`.
        tag: [u8; 4],
        /// From the left edge of the page, in pixels.
        left: i32,
        /// From the top of the page, in pixels.
        top: i32,
        /// The width at which it is shown.
        width: u32,
        /// The height at which it is shown.
        height: u32,
        /// As in its [`ImageRun`].
        alignment: Alignment,
        /// The offset of its control code in the text.
        offset: u32,
        /// Always 1.
        unknown: u32,
        /// The type of the image's resource.
        kind: Kind,
        /// Always 1.
        unknown_2: u16,
        /// In its low 16 bits, the id of the image's resource.
        id: i32,
        /// Always 0.
        unknown_3: [u8; 6],
    }
}

/// `ImRn`: every use of an image, in the order of the text.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ImageRuns(pub Vec<ImageRun>);

impl Field for ImageRuns {
    fn read(input: &mut Reader<'_>, order: ByteOrder) -> Result<Self, Fault> {
        Field::read(input, order).map(Self)
    }

    fn write(&self, out: &mut Writer, order: ByteOrder) {
        // The last record is not padded.
        let bytes = self.0.to_bytes(order);
        let padding = Padding::default().to_bytes(order).len();
        out.bytes(&bytes[..bytes.len().saturating_sub(padding)]);
    }
}
