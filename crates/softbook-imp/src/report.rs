//! The list of problems that validation and the events give.

use alloc::{collections::BTreeMap, vec::Vec};

use crate::{Error, Fault, Place, Problem, Result, Severity, Warning};

/// Collects problems, each once. Past a bound they are only counted.
#[derive(Debug, Default)]
pub(crate) struct Report {
    problems: Vec<Problem>,
    by_place: BTreeMap<Place, Vec<Fault>>,
    unlisted: usize,
    worst_unlisted: Option<Severity>,
}

impl Report {
    const MAX_LISTED: usize = 1000;
    /// One ruined resource must not crowd out the problems of the others.
    const MAX_PER_PLACE: usize = 20;

    /// Starts with what parsing tolerated, if it is at least this severe.
    pub(crate) fn new(warnings: &[Warning], at_least: Severity) -> Self {
        let mut report = Self::default();
        for warning in warnings {
            let severity = match warning {
                Warning::NoText | Warning::DamagedIndex(_) => Severity::Error,
                _ => Severity::Warning,
            };
            if severity >= at_least {
                report.add(severity, Place::Book, Fault::Tolerated(warning.clone()));
            }
        }
        report
    }

    fn add(&mut self, severity: Severity, place: impl Into<Place>, fault: Fault) {
        let place = place.into();
        let known = self.by_place.get(&place).map_or(&[][..], Vec::as_slice);
        if known.contains(&fault) {
            return;
        }
        if known.len() == Self::MAX_PER_PLACE || self.problems.len() == Self::MAX_LISTED {
            self.unlisted += 1;
            self.worst_unlisted = self.worst_unlisted.max(Some(severity));
        } else {
            self.by_place.entry(place).or_default().push(fault.clone());
            self.problems.push(Problem::new(severity, place, fault));
        }
    }

    pub(crate) fn error(&mut self, place: impl Into<Place>, fault: Fault) {
        self.add(Severity::Error, place, fault);
    }

    pub(crate) fn warning(&mut self, place: impl Into<Place>, fault: Fault) {
        self.add(Severity::Warning, place, fault);
    }

    /// Notes damage and goes on without the value. Any other error is passed on.
    pub(crate) fn survive<T>(&mut self, result: Result<T>) -> Result<Option<T>> {
        match result {
            Err(Error::Damaged { place, fault }) => {
                self.error(place, fault);
                Ok(None)
            }
            other => other.map(Some),
        }
    }

    pub(crate) fn finish(mut self) -> Vec<Problem> {
        let more =
            |severity| Problem::new(severity, Place::Book, Fault::TooManyProblems(self.unlisted));
        self.problems.extend(self.worst_unlisted.map(more));
        self.problems
    }
}
