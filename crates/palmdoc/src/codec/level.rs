/// How hard a [`Compressor`](crate::Compressor) tries.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Level {
    /// Takes the longest of a few candidate copies at each step.
    #[default]
    Default,
    /// Finds the shortest encoding that there is. Prose comes out about 2% smaller.
    Best,
}
