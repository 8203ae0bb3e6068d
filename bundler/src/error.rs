/// Why there is no bundle. The text names the file, the cause and the way out.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The request is wrong: an unknown judge, binary or module, or damaged settings.
    #[error("{0}")]
    Usage(String),
    /// The source cannot be bundled.
    #[error("{0}")]
    Source(String),
    /// Cargo cannot supply a crate that the solution may use, as with no network. The source may be right.
    #[error("{0}")]
    Unavailable(String),
}

pub(crate) type Result<T> = std::result::Result<T, Error>;

/// Ends a stage's help when a crate cannot be inlined. The stages cannot see the options, so
/// `advice::for_options` replaces these words for a user who has passed `--judge`.
pub(crate) const PASS_JUDGE: &str = "pass --judge for a judge that has the crate";
