//! One statement of a layout serves both byte orders and both directions.

use alloc::vec::Vec;

use bytes_util::{Reader, Writer};

use crate::{Fault, Kind};

/// The order of the bytes in a record's numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ByteOrder {
    /// Most significant byte first, without padding: SoftBook and REB1200.
    Big,
    /// Least significant byte first, with 32-bit fields aligned: eBookwise 1150.
    Little,
}

pub(crate) trait Field: Sized {
    fn read(input: &mut Reader<'_>, order: ByteOrder) -> Result<Self, Fault>;

    fn write(&self, out: &mut Writer, order: ByteOrder);

    fn to_bytes(&self, order: ByteOrder) -> Vec<u8> {
        let mut out = Writer::new();
        self.write(&mut out, order);
        out.into_bytes()
    }
}

/// Declares a struct whose fields lie in the file in the order of their declaration.
///
/// `struct Name: Big` is big-endian on every device.
macro_rules! record {
    ($(
        $(#[$meta:meta])*
        $visibility:vis struct $name:ident $(: $order:ident)? {
            $($(#[$field_meta:meta])* $field:ident: $type:ty,)*
        }
    )*) => {$(
        $(#[$meta])*
        #[derive(Clone, Debug, Default, PartialEq, Eq)]
        $visibility struct $name {
            $($(#[$field_meta])* $visibility $field: $type,)*
        }

        const _: () = {
            use $crate::records::{ByteOrder, Field};

            const FIXED_ORDER: &[ByteOrder] = &[$(ByteOrder::$order)?];

            impl Field for $name {
                fn read(
                    input: &mut bytes_util::Reader<'_>,
                    order: ByteOrder,
                ) -> core::result::Result<Self, $crate::Fault> {
                    let order = *FIXED_ORDER.first().unwrap_or(&order);
                    Ok(Self { $($field: Field::read(input, order)?,)* })
                }

                fn write(&self, out: &mut bytes_util::Writer, order: ByteOrder) {
                    let order = *FIXED_ORDER.first().unwrap_or(&order);
                    $(self.$field.write(out, order);)*
                }
            }
        };
    )*};
}

/// Declares a number with a meaning, and the values of it that have names.
macro_rules! number {
    ($(
        $(#[$meta:meta])*
        pub struct $name:ident($type:ty) {
            $($(#[$value_meta:meta])* $value_name:ident = $value:expr,)*
        }
    )*) => {$(
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
        pub struct $name(pub $type);

        impl $name {
            $($(#[$value_meta])* pub const $value_name: Self = Self($value);)*
        }

        const _: () = {
            use $crate::records::{ByteOrder, Field};

            impl Field for $name {
                fn read(
                    input: &mut bytes_util::Reader<'_>,
                    order: ByteOrder,
                ) -> core::result::Result<Self, $crate::Fault> {
                    Field::read(input, order).map(Self)
                }

                fn write(&self, out: &mut bytes_util::Writer, order: ByteOrder) {
                    self.0.write(out, order);
                }
            }
        };
    )*};
}

pub(crate) use {number, record};

macro_rules! integers {
    ($($type:ty),*) => {$(
        impl Field for $type {
            fn read(input: &mut Reader<'_>, order: ByteOrder) -> Result<Self, Fault> {
                Ok(match order {
                    ByteOrder::Big => Self::from_be_bytes(input.array()?),
                    ByteOrder::Little => Self::from_le_bytes(input.array()?),
                })
            }

            fn write(&self, out: &mut Writer, order: ByteOrder) {
                out.bytes(&match order {
                    ByteOrder::Big => self.to_be_bytes(),
                    ByteOrder::Little => self.to_le_bytes(),
                });
            }
        }
    )*};
}

integers!(u8, u16, u32, i16, i32);

/// Within a record a type is a number, so a little-endian book spells it backwards.
impl Field for Kind {
    fn read(input: &mut Reader<'_>, order: ByteOrder) -> Result<Self, Fault> {
        u32::read(input, order).map(|code| Self(code.to_be_bytes()))
    }

    fn write(&self, out: &mut Writer, order: ByteOrder) {
        u32::from_be_bytes(self.0).write(out, order);
    }
}

impl<T: Field + Copy + Default, const N: usize> Field for [T; N] {
    fn read(input: &mut Reader<'_>, order: ByteOrder) -> Result<Self, Fault> {
        let mut array = [T::default(); N];
        for item in &mut array {
            *item = T::read(input, order)?;
        }
        Ok(array)
    }

    fn write(&self, out: &mut Writer, order: ByteOrder) {
        self.iter().for_each(|item| item.write(out, order));
    }
}

/// A list runs to the end of its resource.
impl<T: Field> Field for Vec<T> {
    fn read(input: &mut Reader<'_>, order: ByteOrder) -> Result<Self, Fault> {
        let mut items = Vec::new();
        read_to_end(input, order, &mut items)?;
        Ok(items)
    }

    fn write(&self, out: &mut Writer, order: ByteOrder) {
        self.iter().for_each(|item| item.write(out, order));
    }
}

/// On failure, `items` holds the records before the bad one.
pub(crate) fn read_to_end<T: Field>(
    input: &mut Reader<'_>,
    order: ByteOrder,
    items: &mut Vec<T>,
) -> Result<(), Fault> {
    while !input.is_empty() {
        items.push(T::read(input, order)?);
    }
    Ok(())
}

/// Reads a 32-bit count and that many items. The count is never allocated by.
pub(super) fn read_counted<T: Field>(
    input: &mut Reader<'_>,
    order: ByteOrder,
) -> Result<Vec<T>, Fault> {
    let count = u32::read(input, order)?;
    (0..count).map(|_| T::read(input, order)).collect()
}

pub(super) fn write_counted<T: Field>(items: &[T], out: &mut Writer, order: ByteOrder) {
    // A list too long for its count is too long for a resource, which refuses it.
    (items.len() as u32).write(out, order);
    items.iter().for_each(|item| item.write(out, order));
}

/// The two bytes that align the next field of a little-endian record. Big-endian ones have none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Padding(pub [u8; 2]);

impl Field for Padding {
    fn read(input: &mut Reader<'_>, order: ByteOrder) -> Result<Self, Fault> {
        // The last record of an `ImRn` stops before its padding.
        if order == ByteOrder::Big || input.is_empty() {
            return Ok(Self::default());
        }
        Ok(Self(input.array()?))
    }

    fn write(&self, out: &mut Writer, order: ByteOrder) {
        if order == ByteOrder::Little {
            out.bytes(&self.0);
        }
    }
}
