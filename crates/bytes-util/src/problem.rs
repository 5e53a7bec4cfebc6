use core::fmt;

/// How much a [`Problem`] matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Severity {
    /// The file breaks a rule, but all of its content can be read.
    Warning,
    /// Some content is damaged or cannot be read.
    Error,
}

/// One finding of a `validate` method. Each format has its own types for the place and the fault.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Problem<Place, Fault> {
    /// How much it matters.
    pub severity: Severity,
    /// Where it is.
    pub place: Place,
    /// What is wrong.
    pub fault: Fault,
}

impl<Place, Fault> Problem<Place, Fault> {
    /// Describes a finding.
    pub fn new(severity: Severity, place: Place, fault: Fault) -> Self {
        Self {
            severity,
            place,
            fault,
        }
    }
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Warning => "warning",
            Self::Error => "error",
        })
    }
}

impl<Place: fmt::Display, Fault: fmt::Display> fmt::Display for Problem<Place, Fault> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}: {}", self.severity, self.place, self.fault)
    }
}
