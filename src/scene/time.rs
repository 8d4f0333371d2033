//! Instants as text, and as days of UTC since noon on 2000-01-01.

use jiff::Timestamp;
use jiff::civil::DateTime;
use jiff::tz::Offset;

const EPOCH_UNIX_SECONDS: f64 = 946_728_000.0;
/// For views that give no time.
pub const DEFAULT: &str = "2024-03-20T12:00:00Z";
/// The years 1000 to 3000.
pub const DAYS: std::ops::RangeInclusive<f64> = -365_243.0..=365_607.0;

/// RFC 3339, or the same with a space for the T, without seconds, or as a bare date. No offset means UTC.
pub fn parse(text: &str) -> Option<f64> {
    let text = text.trim().to_uppercase().replace(" UTC", "Z");
    let instant = text.parse().or_else(|_| Offset::UTC.to_timestamp(text.parse::<DateTime>()?)).ok()?;
    Some((instant.as_duration().as_secs_f64() - EPOCH_UNIX_SECONDS) / 86400.0).filter(|days| DAYS.contains(days))
}

pub fn format(days: f64) -> String {
    let milliseconds = (days * 86400.0 + EPOCH_UNIX_SECONDS) * 1e3;
    Timestamp::from_millisecond(milliseconds.round() as i64).unwrap_or_default().to_string()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_instant_can_be_written_in_many_ways() {
        for text in [
            "2024-04-08T00:00:00Z",
            "2024-04-08t00:00z",
            "2024-04-08 02:00:00+02:00",
            "2024-04-08",
            "2024-04-08 00:00 UTC",
        ] {
            assert_eq!(format(parse(text).expect(text)), "2024-04-08T00:00:00Z");
        }
        assert_eq!(parse("2000-01-01T12:00Z"), Some(0.0));
        assert_eq!(parse("01/02/2024"), None);
    }
}
