//! What differs between operating systems and toolchains.
