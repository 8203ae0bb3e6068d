//! Whether a number is close enough to the expected one.

use bigdecimal::{BigDecimal, ToPrimitive};

/// A number is accepted if either error is within its bound.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Tolerance {
    pub absolute: f64,
    pub relative: f64,
}

impl Tolerance {
    pub fn either(error: f64) -> Self {
        Self {
            absolute: error,
            relative: error,
        }
    }

    /// A token that is no finite number is never close to another.
    pub(super) fn allows(self, actual: &[u8], expected: &[u8]) -> bool {
        let (Some(actual), Some(expected)) = (Number::parse(actual), Number::parse(expected))
        else {
            return false;
        };
        let size = expected.rounded.abs();
        let allowed = self.absolute.max(self.relative * size);
        let error = (actual.rounded - expected.rounded).abs();
        if (error - allowed).abs() > 1e-15 * size.max(actual.rounded.abs()) {
            return error <= allowed;
        }
        // Too close for `f64` to call. The slack covers the rounding of the bound itself.
        let error = || (actual.exact()? - expected.exact()?).abs().to_f64();
        error().is_some_and(|error| error <= allowed * (1.0 + 1e-15))
    }
}

struct Number<'a> {
    text: &'a str,
    rounded: f64,
}

impl<'a> Number<'a> {
    fn parse(token: &'a [u8]) -> Option<Self> {
        let text = str::from_utf8(token).ok()?;
        let rounded: f64 = text.parse().ok()?;
        rounded.is_finite().then_some(Self { text, rounded })
    }

    fn exact(&self) -> Option<BigDecimal> {
        // Subtracting 1e-999999999 would write out all of its digits.
        let text = if self.rounded == 0.0 { "0" } else { self.text };
        text.parse().ok()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn allows(error: f64, actual: &str, expected: &str) -> bool {
        Tolerance::either(error).allows(actual.as_bytes(), expected.as_bytes())
    }

    #[test]
    fn digits_beyond_those_of_f64_count() {
        for error in [0.0, 1e-18] {
            assert!(!allows(error, "9007199254740993", "9007199254740992"));
            assert!(!allows(error, "0.10000000000000001", "0.1"));
            assert!(allows(error, "9007199254740993.0", "9007199254740993"));
        }
        assert!(allows(1e-18, "0.100000000000000001", "0.1"));
        assert!(!allows(0.0, &"9".repeat(60), "1e60"));
    }

    #[test]
    fn every_spelling_of_a_number() {
        for half in [".5", "+0.5", "5E-1", "0.05e+1", "00.500", "5.e-1"] {
            assert!(allows(0.0, half, "0.5"), "{half}");
        }
        assert!(allows(0.0, "-.5", "-0.5") && allows(0.0, "5.", "5"));
        assert!(allows(0.5, "1e-999999999", "0.5") && allows(0.0, "-0e999999999", "0"));
    }

    #[test]
    fn an_error_of_exactly_the_tolerance() {
        assert!(allows(1e-6, "0.300001", "0.3") && allows(1e-9, "3000000003", "3e9"));
        assert!(!allows(1e-6, "0.30000100000000001", "0.3"));
    }

    #[test]
    fn extremes() {
        assert!(!allows(1e-6, "-1.7e308", "1.7e308") && !allows(1e-6, "1e999", "2e999"));
        assert!(!allows(1e300, "nan", "1") && !allows(1e300, "inf", "1e308"));
    }
}
