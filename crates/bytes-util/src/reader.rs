use byteorder::{BigEndian, ByteOrder, LittleEndian};

/// The data ended before a field did.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "truncated: {needed} bytes are needed at byte {offset}, but the data ends at byte {available}"
)]
#[non_exhaustive]
pub struct Truncated {
    /// Where the field starts.
    pub offset: usize,
    /// The size of the field.
    pub needed: usize,
    /// The size of the data.
    pub available: usize,
}

/// A cursor over bytes that never reads past their end.
///
/// A read that does not fit gives [`Truncated`] and leaves the cursor where it was.
#[derive(Clone, Debug)]
pub struct Reader<'a> {
    data: &'a [u8],
    position: usize,
}

macro_rules! integers {
    ($($name:ident: $type:ty = $read:expr;)*) => {$(
        #[doc = concat!("Reads a `", stringify!($type), "` in the byte order that the name gives.")]
        #[inline]
        pub fn $name(&mut self) -> Result<$type, Truncated> {
            self.bytes(size_of::<$type>()).map($read)
        }
    )*};
}

#[expect(
    clippy::missing_errors_doc,
    reason = "the type documents its one error"
)]
impl<'a> Reader<'a> {
    /// Starts at the first byte.
    pub fn new(data: &'a [u8]) -> Self {
        Self::at(data, 0)
    }

    /// Starts at `position`. If that is past the end, every read fails.
    pub fn at(data: &'a [u8], position: usize) -> Self {
        Self { data, position }
    }

    /// The offset of the next byte.
    pub fn position(&self) -> usize {
        self.position
    }

    /// The bytes not yet read.
    pub fn rest(&self) -> &'a [u8] {
        self.data.get(self.position..).unwrap_or_default()
    }

    /// Whether every byte has been read.
    pub fn is_empty(&self) -> bool {
        self.rest().is_empty()
    }

    /// Reads `len` bytes.
    #[inline]
    pub fn bytes(&mut self, len: usize) -> Result<&'a [u8], Truncated> {
        let bytes = self
            .data
            .get(self.position..)
            .and_then(|rest| rest.get(..len))
            .ok_or_else(|| self.truncated(len))?;
        self.position += len;
        Ok(bytes)
    }

    /// Reads a table of `count` rows of `size` bytes. After that, `count` is safe to allocate by.
    pub fn table(&mut self, count: usize, size: usize) -> Result<Self, Truncated> {
        let start = self.position;
        self.bytes(count.saturating_mul(size))?;
        Ok(Self::at(&self.data[..self.position], start))
    }

    /// Reads a field of fixed size.
    #[inline]
    pub fn array<const N: usize>(&mut self) -> Result<[u8; N], Truncated> {
        let mut array = [0; N];
        array.copy_from_slice(self.bytes(N)?);
        Ok(array)
    }

    /// Reads up to the next NUL, which is consumed but not returned.
    pub fn c_string(&mut self) -> Result<&'a [u8], Truncated> {
        let string = until_nul(self.rest());
        self.bytes(string.len() + 1)?;
        Ok(string)
    }

    /// Reads one byte.
    #[inline]
    pub fn u8(&mut self) -> Result<u8, Truncated> {
        self.array().map(|[byte]| byte)
    }

    integers! {
        u16_be: u16 = BigEndian::read_u16;
        u16_le: u16 = LittleEndian::read_u16;
        u32_be: u32 = BigEndian::read_u32;
        u32_le: u32 = LittleEndian::read_u32;
        i32_be: i32 = BigEndian::read_i32;
    }

    #[cold]
    fn truncated(&self, needed: usize) -> Truncated {
        Truncated {
            offset: self.position,
            needed,
            available: self.data.len(),
        }
    }
}

/// The bytes before the first NUL, or all of them if there is none.
pub fn until_nul(bytes: &[u8]) -> &[u8] {
    bytes.split(|&byte| byte == 0).next().unwrap_or(bytes)
}
