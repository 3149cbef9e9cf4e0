//! Text operations that dialects share. Those that can make much from little draw on the budget.

use crate::{Result, budget};

/// Replaces at most `most` occurrences.
pub fn replace(text: &str, from: &str, to: &str, most: usize) -> Result<String> {
    let mut out = String::new();
    let mut written = 0;
    for (at, _) in text.match_indices(from).take(most) {
        budget::reserve_text(to.len() + 2 * budget::BYTES_PER_STEP)?;
        out.push_str(&text[written..at]);
        out.push_str(to);
        written = at + from.len();
    }
    Ok(out + &text[written..])
}

/// Appends a piece that a template may have made large, or may repeat often.
#[inline]
pub fn append(out: &mut String, piece: &str) -> Result<()> {
    budget::reserve_text(piece.len() + budget::BYTES_PER_STEP)?;
    out.push_str(piece);
    Ok(())
}

pub fn repeat(piece: &str, count: usize) -> Result<String> {
    budget::reserve_text(piece.len().saturating_mul(count))?;
    Ok(piece.repeat(count))
}

/// Changing the case of other scripts takes far longer, for each byte, than the usual charge covers.
fn can_change_case(text: &str) -> bool {
    text.is_ascii() || budget::afford(text.len())
}

pub fn upper(text: &str) -> String {
    if can_change_case(text) { text.to_uppercase() } else { String::new() }
}

pub fn lower(text: &str) -> String {
    if can_change_case(text) { text.to_lowercase() } else { String::new() }
}

/// The first `count` characters.
pub fn prefix(text: &str, count: usize) -> &str {
    &text[..text.char_indices().nth(count).map_or(text.len(), |(at, _)| at)]
}
