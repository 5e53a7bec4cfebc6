//! Events become text and records (`compose`), lines (`galley`), pages (`pages`) and a book.

mod band;
mod builder;
mod columns;
mod compose;
mod draft;
mod galley;
mod grid;
mod members;
mod metrics;
mod pages;
mod swap;

pub use builder::Builder;
pub use metrics::{CautiousMetrics, Font, Metrics};
