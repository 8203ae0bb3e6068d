//! The only procedural macros that the bundler can write out.

use crate::locate::Crate;

/// The paths that the code written for `#[derive_readable]` uses, which pruning must keep.
pub const READABLE_NEEDS: &str = "::proconio::source::Readable::read; ::proconio::source::Source;";

#[derive(Clone, Copy)]
pub enum Attribute {
    Fastout,
    DeriveReadable,
}

impl Attribute {
    pub fn of(provider: &Crate, name: &str) -> Option<Self> {
        match (provider.package.as_str(), name) {
            ("proconio-derive", "fastout") => Some(Self::Fastout),
            ("proconio-derive", "derive_readable") => Some(Self::DeriveReadable),
            _ => None,
        }
    }

    /// A placeholder for the attribute's path. It is written when paths are rewritten, so that the
    /// next pass can find the attribute without resolving names.
    pub fn marker(self) -> &'static str {
        match self {
            Self::Fastout => "__polyroll_fastout",
            Self::DeriveReadable => "__polyroll_derive_readable",
        }
    }
}

/// Whether the attribute macro `name` returns its item unchanged, so that a bundle can drop it.
pub fn is_inert(provider: &Crate, name: &str) -> bool {
    (provider.package.as_str(), name) == ("cargo-snippet", "snippet")
}
