use alloc::string::String;

use bytes_util::Foreign;

use crate::records::{ByteOrder, record};

pub(crate) const SIGNATURE: [u8; 8] = *b"BOOKDOUG";
pub(crate) const FORMAT_NAME: &str = "a SoftBook IMP book";

/// Whether `bytes` start as an IMP book does.
pub fn sniff(bytes: &[u8]) -> bool {
    bytes.get(2..10) == Some(&SIGNATURE)
}

/// Refuses `bytes`, unless they are a book or could be the start of one.
pub(crate) fn check_signature(bytes: &[u8]) -> Result<(), Foreign> {
    let found: String = match bytes {
        _ if sniff(bytes) && is_info_file(bytes) => "the RSRC.INF of a .RES directory".into(),
        _ if sniff(bytes) => return Ok(()),
        [] | [0] => return Ok(()),
        [0, _, rest @ ..] if SIGNATURE.starts_with(rest) => return Ok(()),
        [0xB0, 0x0C, 0xB0, 0x0C, ..] => "a Rocket eBook".into(),
        [b'A', b'M', b'B', b'1', ..] => "an AMB archive".into(),
        _ => Foreign::identify(bytes)
            .unwrap_or_else(|| "a file without the signature BOOKDOUG".into()),
    };
    Err(Foreign::new(found, FORMAT_NAME))
}

/// `RSRC.INF` has a book's signature, and then counts the bytes that follow the count.
fn is_info_file(bytes: &[u8]) -> bool {
    match bytes.split_at_checked(10) {
        Some(([0, 1, ..], [high, low, 0, 0, 0, 1, 0, 0, 0, 7, rest @ ..])) => {
            usize::from(u16::from_be_bytes([*high, *low])) == rest.len() + 8
        }
        _ => false,
    }
}

/// The reader that a book was laid out for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Device {
    /// SoftBook 200 and 250. Early REB1200 books say this too.
    SoftBook,
    /// REB1200 and GEB2150, with a page of 472 by 595 pixels.
    Reb1200,
    /// eBookwise 1150 and GEB1150, with a page of 320 by 448 pixels.
    #[default]
    Ebw1150,
    /// A device of this unknown number.
    Other(u8),
}

impl Device {
    /// The byte order of the device's records.
    pub fn byte_order(self) -> ByteOrder {
        match self {
            Self::Ebw1150 => ByteOrder::Little,
            _ => ByteOrder::Big,
        }
    }

    pub(crate) fn number(self) -> u8 {
        match self {
            Self::SoftBook => 0,
            Self::Reb1200 => 1,
            Self::Ebw1150 => 2,
            Self::Other(number) => number,
        }
    }

    /// The size that the device's publishing program gives to body text.
    pub(crate) fn body_size(self) -> u16 {
        match self {
            Self::Ebw1150 => 3,
            _ => 2,
        }
    }
}

/// One of the two font sizes that a reader switches between. A book is paginated for each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Zoom {
    /// The small font.
    Small,
    /// The large font.
    Large,
}

record! {
    /// The first 22 bytes of a book. `RSRC.INF` has only the version and the signature.
    pub(crate) struct Preamble {
        version: u16,
        signature: [u8; 8],
        unknown: [u8; 8],
        members: u16,
        directory_name_len: u16,
    }

    /// What lies between the preamble's end and the properties, after the length of both.
    pub(crate) struct Settings {
        unknown: [u32; 2],
        compression: u32,
        encryption: u32,
        unknown_2: [u8; 3],
        device_and_zoom: u8,
        storage_estimate: u32,
    }
}

impl Settings {
    pub(crate) const LEN: usize = 24;

    pub(crate) fn device(&self) -> Device {
        let number = self.device_and_zoom >> 4;
        let known = [Device::SoftBook, Device::Reb1200, Device::Ebw1150];
        known
            .into_iter()
            .find(|device| device.number() == number)
            .unwrap_or(Device::Other(number))
    }

    pub(crate) fn pack(device: Device, fixed_zoom: Option<Zoom>) -> u8 {
        let zoom = match fixed_zoom {
            None => 0,
            Some(Zoom::Small) => 1,
            Some(Zoom::Large) => 2,
        };
        device.number() << 4 | zoom
    }

    pub(crate) fn fixed_zoom(&self) -> Option<Zoom> {
        match self.device_and_zoom & 0xF {
            1 => Some(Zoom::Small),
            2 => Some(Zoom::Large),
            _ => None,
        }
    }
}
