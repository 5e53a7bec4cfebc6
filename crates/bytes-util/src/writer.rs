use alloc::vec::Vec;

use byteorder::{BigEndian, ByteOrder, LittleEndian};

/// A growing buffer with the same field names as [`Reader`](crate::Reader).
#[derive(Clone, Debug, Default)]
pub struct Writer {
    data: Vec<u8>,
}

macro_rules! integers {
    ($($name:ident: $type:ty = $write:expr;)*) => {$(
        #[doc = concat!("Writes a `", stringify!($type), "` in the byte order that the name gives.")]
        #[inline]
        pub fn $name(&mut self, value: $type) {
            let mut bytes = [0; size_of::<$type>()];
            $write(&mut bytes, value);
            self.bytes(&bytes);
        }
    )*};
}

impl Writer {
    /// An empty buffer.
    pub fn new() -> Self {
        Self::default()
    }

    /// An empty buffer with room for `capacity` bytes.
    pub fn with_capacity(capacity: usize) -> Self {
        Self {
            data: Vec::with_capacity(capacity),
        }
    }

    /// The offset of the next byte.
    pub fn position(&self) -> usize {
        self.data.len()
    }

    /// Writes bytes as they are.
    #[inline]
    pub fn bytes(&mut self, bytes: &[u8]) {
        self.data.extend_from_slice(bytes);
    }

    /// Writes `len` zero bytes, as padding or as room for a later [`patch`](Self::patch).
    pub fn zeros(&mut self, len: usize) {
        self.data.resize(self.data.len() + len, 0);
    }

    /// Writes bytes and a NUL.
    pub fn c_string(&mut self, bytes: &[u8]) {
        self.bytes(bytes);
        self.u8(0);
    }

    /// Writes one byte.
    #[inline]
    pub fn u8(&mut self, value: u8) {
        self.data.push(value);
    }

    integers! {
        u16_be: u16 = BigEndian::write_u16;
        u16_le: u16 = LittleEndian::write_u16;
        u32_be: u32 = BigEndian::write_u32;
        u32_le: u32 = LittleEndian::write_u32;
        i32_be: i32 = BigEndian::write_i32;
    }

    /// Overwrites bytes written earlier.
    ///
    /// # Panics
    ///
    /// If they have not all been written yet.
    pub fn patch(&mut self, offset: usize, bytes: &[u8]) {
        self.data[offset..][..bytes.len()].copy_from_slice(bytes);
    }

    /// What has been written so far.
    pub fn as_bytes(&self) -> &[u8] {
        &self.data
    }

    /// Gives up the buffer.
    pub fn into_bytes(self) -> Vec<u8> {
        self.data
    }
}

/// Fills a field of fixed size with `bytes` and then NULs, or gives `None` if they do not fit.
pub fn nul_padded<const N: usize>(bytes: &[u8]) -> Option<[u8; N]> {
    let mut field = [0; N];
    field.get_mut(..bytes.len())?.copy_from_slice(bytes);
    Some(field)
}
