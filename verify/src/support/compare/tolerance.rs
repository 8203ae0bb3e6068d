//! Whether a number is close enough to the expected one.

use std::collections::BTreeMap;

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
        // `f64` is too coarse to decide here. The factor allows for the rounding of `allowed`.
        (actual.distance(&expected)).is_some_and(|error| error <= allowed * (1.0 + 1e-15))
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

    /// Each digit, with the number's sign, after the power of ten that it counts.
    fn digits(&self) -> Option<impl Iterator<Item = (i64, i128)>> {
        // The exponent of a zero may be anything, as in 1e-999999999.
        let text = if self.rounded == 0.0 { "0" } else { self.text };
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let (_, fraction) = mantissa.split_once('.').unwrap_or_default();
        let lowest = exponent.parse::<i64>().ok()? - fraction.len() as i64;
        let sign = self.rounded.signum() as i128;
        let digits = mantissa.chars().rev().filter_map(|c| c.to_digit(10));
        Some((lowest..).zip(digits.map(move |digit| sign * i128::from(digit))))
    }

    /// Subtracts digit by digit from the top, so that only the result is rounded.
    fn distance(&self, other: &Self) -> Option<f64> {
        let mut differences = BTreeMap::from_iter(self.digits()?);
        for (power, digit) in other.digits()? {
            *differences.entry(power).or_default() -= digit;
        }
        let (mut power, mut sum) = differences.pop_last()?;
        // Once the sum has 30 digits, the rest cannot change an `f64`.
        while !differences.is_empty() && sum.abs() < 10_i128.pow(30) {
            power -= 1;
            sum = 10 * sum + differences.remove(&power).unwrap_or(0);
        }
        format!("{}e{power}", sum.abs()).parse().ok()
    }
}

#[cfg(test)]
mod tests {
    use rand::rngs::Xoshiro256PlusPlus;
    use rand::{RngExt, SeedableRng};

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
    fn distance_agrees_with_integers() {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
        for _ in 0..10_000 {
            let first = rng.random::<i128>() >> rng.random_range(4..128);
            let second = first + (rng.random::<i128>() >> rng.random_range(4..128));
            let texts = [format!("{first}e-2"), format!("{second}.00e-2")];
            let [a, b] = (texts.each_ref()).map(|text| Number::parse(text.as_bytes()).unwrap());
            let exact = format!("{}e-2", first.abs_diff(second)).parse().ok();
            assert_eq!(a.distance(&b), exact, "{texts:?}");
        }
    }

    #[test]
    fn extremes() {
        assert!(!allows(1e-6, "-1.7e308", "1.7e308") && !allows(1e-6, "1e999", "2e999"));
        assert!(!allows(1e300, "nan", "1") && !allows(1e300, "inf", "1e308"));
    }
}
