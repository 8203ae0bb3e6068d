//! Reads the values that people type in flags, comments and settings.

use std::time::Duration;

/// Reads a value, or says what was expected.
pub(crate) type Parse<T> = fn(&str) -> Result<T, &'static str>;

pub(crate) fn seconds(text: &str) -> Result<Duration, &'static str> {
    let number = text.strip_suffix('s').unwrap_or(text).trim().parse().ok();
    let number = number.filter(|number| (0.001..=1e6).contains(number));
    let time = number.map(Duration::from_secs_f64);
    time.ok_or("expected seconds from 0.001 to 1000000, such as 2 or 0.5")
}

/// Reads MiB, and gives bytes.
pub(crate) fn mebibytes(text: &str) -> Result<u64, &'static str> {
    let number = text.parse::<u32>().ok().filter(|&number| number > 0);
    let bytes = number.map(|number| u64::from(number) << 20);
    bytes.ok_or("expected a whole number of MiB, such as 256")
}

pub(crate) fn tolerance(text: &str) -> Result<f64, &'static str> {
    let number = text.parse::<f64>().ok();
    let number = number.filter(|number| number.is_finite() && *number >= 0.0);
    number.ok_or("expected a number such as 1e-6")
}

/// Refuses a name that would lead out of the folder in which the solution runs.
pub(crate) fn file_name(text: &str) -> Result<String, &'static str> {
    let is_special = |symbol: char| symbol.is_control() || "/\\:".contains(symbol);
    let is_plain = !matches!(text, "" | "." | "..") && !text.contains(is_special);
    let why = "that is no plain file name; input and output need plain names such as `task.in`";
    is_plain.then(|| text.to_owned()).ok_or(why)
}

/// Reads a number as contestants write it.
pub(crate) fn integer(text: &str) -> Result<u128, &'static str> {
    let term = |text: &str| -> Option<u128> {
        let inner = || text.strip_prefix('(')?.strip_suffix(')');
        let text = inner().unwrap_or(text);
        if let Some(power) = text.strip_prefix("1<<") {
            1_u128.checked_shl(power.parse().ok()?)
        } else if let Some(digits) = text.strip_prefix("0x") {
            u128::from_str_radix(digits, 16).ok()
        } else if let Some((base, power)) = text.split_once('^') {
            base.parse::<u128>().ok()?.checked_pow(power.parse().ok()?)
        } else if let Some((digits, power)) = text.split_once('e') {
            let scale = 10_u128.checked_pow(power.parse().ok()?)?;
            scale.checked_mul(digits.parse().ok()?)
        } else {
            text.parse().ok()
        }
    };
    let text = text.to_lowercase().replace(['_', '\'', ' '], "");
    let text = text.replace("**", "^");
    let value = || match (text.split_once('+'), text.split_once('-')) {
        (Some((left, right)), _) => term(left)?.checked_add(term(right)?),
        (_, Some((left, right))) => term(left)?.checked_sub(term(right)?),
        _ => term(&text),
    };
    value().ok_or("expected a whole number such as 131, 1_000_000_007, 1e9+7 or 2^61-1")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_as_contestants_write_them() {
        for text in [
            "1000000007",
            "1_000_000_007",
            "1e9+7",
            "10^9 + 7",
            "10**9+7",
            "0x3B9ACA07",
        ] {
            assert_eq!(integer(text), Ok(1_000_000_007), "{text}");
        }
        for text in ["2^61-1", "(1 << 61) - 1"] {
            assert_eq!(integer(text), Ok((1 << 61) - 1), "{text}");
        }
        for text in ["", "-1", "1-2", "2^200", "1e99", "1.5", "1e-3", "1e+9", "x"] {
            assert!(integer(text).is_err(), "{text}");
        }
    }
}
