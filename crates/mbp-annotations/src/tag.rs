use core::fmt;

use crate::Field;

/// The four letters that start a record, such as `DATA`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Tag(pub [u8; 4]);

impl Tag {
    pub(crate) const BPAR: Self = Self(*b"BPAR");
    pub(crate) const BKMK: Self = Self(*b"BKMK");
    pub(crate) const DATA: Self = Self(*b"DATA");

    pub(crate) fn of(record: &[u8]) -> Option<Self> {
        let tag = record.first_chunk::<4>()?;
        let printable = tag.iter().all(|byte| matches!(byte, b' '..=b'~'));
        printable.then_some(Self(*tag))
    }

    pub(crate) fn is_known(self) -> bool {
        matches!(self, Self::BPAR | Self::BKMK | Self::DATA) || self.field().is_some()
    }

    pub(crate) fn for_field(field: Field) -> Self {
        Self(*field.tag_and_name().0)
    }

    /// The detail of the book that a record with this tag overrides.
    pub(crate) fn field(self) -> Option<Field> {
        let mut fields = Field::ALL.iter().copied();
        fields.find(|&field| Self::for_field(field) == self)
    }
}

impl fmt::Display for Tag {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.escape_ascii().fmt(f)
    }
}

impl fmt::Debug for Tag {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Tag({self})")
    }
}
