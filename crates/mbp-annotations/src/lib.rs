#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod annotation;
mod annotations;
mod bkmk;
mod block;
mod bpar;
mod builder;
mod color;
mod drawing;
mod edit;
mod error;
mod group;
mod metadata;
mod position;
mod problem;
mod resolve;
mod state;
mod table;
mod tag;
mod unlisted;

pub use annotation::{Annotation, Kind};
pub use annotations::{Annotations, sniff};
pub use builder::Builder;
pub use bytes_util::{
    Foreign, LimitExceeded, Limits, Severity, Truncated,
    palm::{Error as PalmError, Record},
};
pub use color::Color;
pub use drawing::{Drawing, Point, Stroke};
pub use error::{Error, Result};
pub use metadata::Field;
pub use position::Position;
pub use problem::{Fault, Place, Problem, Warning};
pub use tag::Tag;
