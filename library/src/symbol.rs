//! The types that a sequence can be made of.
// snippet-internal

use std::fmt::Debug;

/// `char`, or an integer type of up to 64 bits. Sealed.
///
/// A digest depends on the symbols' numeric values and not on their type: `"a"`, `['a']` and
/// `[97_u64]` agree, while `-1_i64` and `u64::MAX` do not. Text is hashed by byte.
pub trait Symbol: Numeric + Ord + Debug {}

/// A symbol, or a reference to one.
pub trait Numeric: Copy {
    /// The numeric value.
    fn number(self) -> i128;

    /// The same slice if it is one of bytes, which have faster paths.
    #[inline]
    fn as_bytes(_: &[Self]) -> Option<&[u8]> {
        None
    }
}

macro_rules! symbols {
    ($($type:ty { $($extra:item)? })*) => {$(
        impl Symbol for $type {}
        impl Numeric for $type {
            #[inline]
            fn number(self) -> i128 {
                self as i128
            }
            $($extra)?
        }
    )*};
}

symbols! {
    u8 { #[inline] fn as_bytes(bytes: &[u8]) -> Option<&[u8]> { Some(bytes) } }
    u16 {} u32 {} u64 {} usize {} i8 {} i16 {} i32 {} i64 {} isize {} char {}
}

impl<T: Symbol> Numeric for &T {
    #[inline]
    fn number(self) -> i128 {
        T::number(*self)
    }
}
