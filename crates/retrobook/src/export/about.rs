//! Metadata in the forms that the standards ask for.

use crate::model::{LossKind, Losses, Metadata};

/// Each of the authors.
pub(super) fn authors(metadata: &Metadata) -> impl Iterator<Item = &str> {
    let lists = metadata.author.iter().flat_map(|all| all.split("; "));
    let names = lists.flat_map(|list| list.split(" & ")).map(str::trim);
    names.filter(|name| !name.is_empty())
}

/// What stands under the title where there is no other place for metadata.
pub(super) fn imprint(metadata: &Metadata) -> impl Iterator<Item = &String> {
    let values = [
        &metadata.publisher,
        &metadata.date,
        &metadata.rights,
        &metadata.identifier,
        &metadata.subject,
        &metadata.description,
    ];
    values.into_iter().flatten()
}

/// The identifier, with an ISBN as the URN by which readers know one.
pub(super) fn identifier(metadata: &Metadata) -> Option<String> {
    let given = metadata.identifier.as_deref()?;
    let number = given.trim_start_matches("ISBN").trim_matches([':', ' ']);
    Some(match is_isbn(number) {
        true => format!("urn:isbn:{}", number.replace(' ', "-")),
        false => given.to_owned(),
    })
}

fn is_isbn(number: &str) -> bool {
    let value = |c: char| c.to_digit(10).or(matches!(c, 'X' | 'x').then_some(10));
    let digits = number.chars().filter(|c| !matches!(c, '-' | ' '));
    let digits: Vec<u32> = digits.map(value).collect::<Option<_>>().unwrap_or_default();
    let sum = |weight: fn(u32) -> u32| -> u32 {
        let weighted = digits.iter().zip(0..).map(|(digit, at)| digit * weight(at));
        weighted.sum()
    };
    match digits.len() {
        10 => sum(|at| 10 - at).is_multiple_of(11),
        13 => digits.starts_with(&[9, 7]) && sum(|at| 1 + at % 2 * 2).is_multiple_of(10),
        _ => false,
    }
}

/// The date of publication, if it is a year, a month or a day of the calendar.
pub(super) fn date<'a>(metadata: &'a Metadata, losses: &mut Losses) -> Option<&'a str> {
    let given = metadata.date.as_deref()?;
    let day = given.split_once('T').map_or(given, |(day, _)| day);
    let number = |(part, len): (&str, usize)| {
        let is_sound = part.len() == len && part.bytes().all(|byte| byte.is_ascii_digit());
        part.parse::<i64>().ok().filter(|_| is_sound)
    };
    let numbers: Option<Vec<i64>> = day.split('-').zip([4, 2, 2, 0]).map(number).collect();
    let is_valid = match numbers.as_deref() {
        Some([1..=9999] | [1..=9999, 1..=12]) => true,
        Some(&[year @ 1..=9999, month @ 1..=12, day]) => (1..=days_in(year, month)).contains(&day),
        _ => false,
    };
    if !is_valid {
        losses.add(LossKind::Other, format_args!("the date {given:?}"));
    }
    is_valid.then_some(day)
}

fn days_in(year: i64, month: i64) -> i64 {
    match month {
        2 => 28 + i64::from(year % 4 == 0 && (year % 100 != 0 || year % 400 == 0)),
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    }
}

/// `seconds` since 1970 as `2004-01-31T12:00:00Z`, within the years that this can spell.
pub(super) fn timestamp(seconds: i64) -> String {
    const DAY: i64 = 24 * 60 * 60;
    const YEAR_1: i64 = -62_135_596_800;
    const YEAR_10000: i64 = 253_402_300_800;
    const DAYS_IN_400_YEARS: i64 = 146_097;
    let seconds = seconds.clamp(YEAR_1, YEAR_10000 - 1) - YEAR_1;
    let (days, time) = (seconds / DAY, seconds % DAY);
    let (mut year, mut month) = (1 + days / DAYS_IN_400_YEARS * 400, 1);
    let mut day = 1 + days % DAYS_IN_400_YEARS;
    while day > days_in(year, month) {
        day -= days_in(year, month);
        (year, month) = (year + month / 12, month % 12 + 1);
    }
    let (hour, minute, second) = (time / 3600, time / 60 % 60, time % 60);
    format!("{year:04}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}Z")
}
