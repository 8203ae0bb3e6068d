//! The types that a sequence can be made of.

/// `char`, `bool`, or an integer type of up to 64 bits. Sealed.
///
/// A digest depends on the symbols' numeric values and not on their type: `"a"`, `['a']` and
/// `[97_u64]` agree, while `-1_i64` and `u64::MAX` do not. `true` is 1. Text is hashed by byte.
pub trait Symbol: Numeric + Ord + std::fmt::Debug + Send + Sync + 'static {}

/// What seals [`Symbol`].
pub trait Numeric: Copy {
    /// The numeric value.
    fn number(self) -> i128;
}

macro_rules! symbols {
    ($($type:ty),*) => {$(
        impl Symbol for $type {}
        impl Numeric for $type {
            fn number(self) -> i128 {
                self as i128
            }
        }
    )*};
}

symbols!(u8, u16, u32, u64, usize, i8, i16, i32, i64, isize, char, bool);

impl<T: Symbol> Numeric for &T {
    fn number(self) -> i128 {
        T::number(*self)
    }
}
