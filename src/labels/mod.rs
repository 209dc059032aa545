//! The user's names for dense indices.

mod interner;
mod look_alikes;

use std::borrow::Cow;
use std::hash::BuildHasher;
use std::sync::OnceLock;

use hashbrown::{DefaultHashBuilder, HashTable};

pub(crate) use interner::{Batch, Interner};

/// Bounds the quadratic cost of comparing spellings, in characters.
const LONGEST_SUGGESTION: usize = 64;

/// A label for each index. Labels are text: `007` is not `7`.
#[derive(Debug, Clone)]
pub(crate) struct Labels(Store);

#[derive(Debug, Clone)]
enum Store {
    Numbered { count: usize, first: u32 },
    // Most runs never look a label up, so the index waits for the first one that does.
    Named { arena: Arena, index: OnceLock<(DefaultHashBuilder, HashTable<u32>)> },
}

/// Strings laid end to end.
#[derive(Debug, Clone, Default)]
struct Arena {
    text: String,
    ends: Vec<usize>,
}

impl Arena {
    #[inline]
    fn push(&mut self, label: &str) {
        self.text.push_str(label);
        self.ends.push(self.text.len());
    }

    fn get(&self, index: u32) -> &str {
        let start = index.checked_sub(1).map_or(0, |previous| self.ends[previous as usize]);
        &self.text[start..self.ends[index as usize]]
    }
}

impl Default for Labels {
    fn default() -> Self {
        Labels::numbered(0, 1)
    }
}

impl Labels {
    /// The labels `first`, `first + 1` and so on.
    pub(crate) fn numbered(count: usize, first: u32) -> Labels {
        Labels(Store::Numbered { count, first })
    }

    fn named(arena: Arena) -> Labels {
        Labels(Store::Named { arena, index: OnceLock::new() })
    }

    pub(crate) fn len(&self) -> usize {
        match &self.0 {
            Store::Numbered { count, .. } => *count,
            Store::Named { arena, .. } => arena.ends.len(),
        }
    }

    pub(crate) fn get(&self, index: u32) -> Cow<'_, str> {
        match &self.0 {
            Store::Numbered { first, .. } => (u64::from(*first) + u64::from(index)).to_string().into(),
            Store::Named { arena, .. } => arena.get(index).into(),
        }
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = Cow<'_, str>> {
        (0..self.len() as u32).map(|index| self.get(index))
    }

    pub(crate) fn find(&self, label: &str) -> Option<u32> {
        match &self.0 {
            Store::Numbered { count, first } => {
                plain_number(label)?.checked_sub(*first).filter(|&index| (index as usize) < *count)
            }
            Store::Named { arena, index } => {
                let (hasher, table) = index.get_or_init(|| {
                    let hasher = DefaultHashBuilder::default();
                    let hash = |&index: &u32| hasher.hash_one(arena.get(index));
                    let mut table = HashTable::with_capacity(self.len());
                    for index in 0..self.len() as u32 {
                        table.insert_unique(hash(&index), index, hash);
                    }
                    (hasher, table)
                });
                table.find(hasher.hash_one(label), |&index| arena.get(index) == label).copied()
            }
        }
    }

    /// Like [`Self::find`], but an unknown label gives a cause with the nearest match.
    pub(crate) fn resolve(&self, label: &str) -> Result<u32, String> {
        self.find(label).ok_or_else(|| format!("unknown label {}{}", quoted(label), self.hint(label)))
    }

    fn hint(&self, label: &str) -> String {
        match (&self.0, self.len() as u32) {
            (_, 0) => String::new(),
            (Store::Numbered { first, .. }, count) => {
                format!("; the labels are the numbers {first} to {}", self.get(count - 1))
            }
            (Store::Named { arena, .. }, count) => match nearest(label, (0..count).map(|at| arena.get(at))) {
                Some(near) => format!("; did you mean {}?", quoted(near)),
                None => format!("; the labels look like {}", quoted(arena.get(0))),
            },
        }
    }
}

/// Collects labels that the caller knows to be distinct.
impl<S: AsRef<str>> FromIterator<S> for Labels {
    fn from_iter<I: IntoIterator<Item = S>>(labels: I) -> Self {
        let mut arena = Arena::default();
        labels.into_iter().for_each(|label| arena.push(label.as_ref()));
        Labels::named(arena)
    }
}

/// The value of a label that is written exactly as that number would be.
#[inline]
fn plain_number(label: &str) -> Option<u32> {
    let digits = label.as_bytes();
    if !matches!(digits, [_] | [b'1'..=b'9', ..]) || digits.len() > 10 {
        return None;
    }
    let push = |value: u64, digit: &u8| digit.is_ascii_digit().then(|| value * 10 + u64::from(digit - b'0'));
    digits.iter().try_fold(0, push)?.try_into().ok()
}

/// The candidate most like `word`, if any is close. Case and leading zeros count for nothing.
pub(crate) fn nearest<'a>(word: &str, candidates: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let fold = |text: &str| -> String {
        text.trim_start_matches('0').chars().take(LONGEST_SUGGESTION).flat_map(char::to_lowercase).collect()
    };
    let word = fold(word);
    let mut allowed = (word.chars().count() / 2).max(2) + 1;
    let mut best = None;
    for candidate in candidates {
        let folded = fold(candidate);
        if folded.chars().count().abs_diff(word.chars().count()) < allowed {
            let distance = strsim::osa_distance(&word, &folded);
            if distance < allowed {
                (allowed, best) = (distance, Some(candidate));
            }
        }
    }
    best
}

/// The label with its control characters escaped, so that it cannot drive a terminal.
pub(crate) fn printable(label: &str) -> Cow<'_, str> {
    let is_hidden = |letter: char| {
        letter.is_control()
            || matches!(letter, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{feff}')
    };
    if !label.contains(is_hidden) {
        return label.into();
    }
    let mut shown = String::new();
    for letter in label.chars() {
        if is_hidden(letter) { shown.extend(letter.escape_default()) } else { shown.push(letter) }
    }
    shown.into()
}

/// Text from a file as a message shows it: printable, shortened and in quotes.
pub(crate) fn quoted(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((cut, _)) => format!("\"{}...\"", printable(&text[..cut])),
        None => format!("\"{}\"", printable(text)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbered_labels_have_one_spelling() {
        let labels = Labels::numbered(10, 1);
        assert_eq!(labels.get(6), "7");
        assert_eq!(labels.find("7"), Some(6));
        for other in ["007", "+7", "0", "11", "", "4294967303"] {
            assert_eq!(labels.find(other), None, "{other}");
        }
        assert!(labels.resolve("11").unwrap_err().contains("1 to 10"));
    }

    #[test]
    fn an_unknown_label_gets_the_nearest() {
        let labels: Labels = ["Boston", "Austin", "00042"].into_iter().collect();
        assert_eq!(labels.resolve("Austin"), Ok(1));
        assert!(labels.resolve("bostno").unwrap_err().contains("mean \"Boston\""));
        assert!(labels.resolve("42").unwrap_err().contains("mean \"00042\""));
        assert!(!labels.resolve("Kathmandu").unwrap_err().contains("mean"));
    }

    #[test]
    fn control_characters_are_escaped() {
        assert_eq!(printable("é\x1b[2J\n"), "é\\u{1b}[2J\\n");
    }
}
