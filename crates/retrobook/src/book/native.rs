//! The entry types of the format crates, as one type.

use super::adapter::Adapter;
use crate::{Error, Format, Limits, Result};

/// One finding of [`Book::validate`](crate::Book::validate), with its place and its fault as the format words them.
pub type Problem = bytes_util::Problem<String, String>;

/// Ties each format to the entry type of its crate.
macro_rules! formats {
    ($($format:ident: $module:ident::$entry:ident,)*) => {
        /// A file as the entry type of its format's own crate.
        #[derive(Clone, Debug)]
        #[non_exhaustive]
        pub enum Native<'a> {
            $(
                #[doc = concat!("A file of [`Format::", stringify!($format), "`].")]
                $format($module::$entry<'a>),
            )*
        }

        impl<'a> Native<'a> {
            pub(super) fn parse(format: Format, bytes: &'a [u8], limits: Limits) -> Result<Self> {
                Ok(match format {
                    $(Format::$format => Self::$format($module::$entry::parse_with(bytes, limits)?),)*
                })
            }

            pub(super) fn into_owned(self) -> Native<'static> {
                match self { $(Self::$format(inner) => Native::$format(inner.into_owned()),)* }
            }

            pub(super) fn format(&self) -> Format {
                match self { $(Self::$format(_) => Format::$format,)* }
            }

            pub(super) fn adapter(&self) -> &dyn Adapter {
                match self { $(Self::$format(inner) => inner,)* }
            }

            pub(super) fn adapter_mut(&mut self) -> &mut dyn Adapter {
                match self { $(Self::$format(inner) => inner,)* }
            }

            pub(super) fn warnings(&self) -> Vec<String> {
                match self {
                    $(Self::$format(inner) => inner.warnings().iter().map(ToString::to_string).collect(),)*
                }
            }

            pub(super) fn serialize(&self) -> Result<Vec<u8>> {
                match self { $(Self::$format(inner) => inner.serialize().map_err(Error::refused),)* }
            }

            pub(super) fn validate(&self) -> Vec<Problem> {
                match self {
                    $(Self::$format(inner) => inner.validate().into_iter().map(worded).collect(),)*
                }
            }
        }
    };
}

formats! {
    Amb: amb::Archive,
    Rocketbook: rocketbook::Book,
    SoftbookImp: softbook_imp::Book,
    Ereader: ereader_pdb::Book,
    Palmdoc: palmdoc::Document,
    Mbp: mbp_annotations::Annotations,
}

fn worded(problem: bytes_util::Problem<impl ToString, impl ToString>) -> Problem {
    let (place, fault) = (problem.place.to_string(), problem.fault.to_string());
    Problem::new(problem.severity, place, fault)
}
