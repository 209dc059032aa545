//! Labels that differ only by what a reader would not notice.

use hashbrown::HashMap;

use super::{Labels, Store};

/// More labels than this were not typed by hand, and the search would slow the run.
const MOST_SEARCHED: usize = 10_000;

impl Labels {
    /// Two labels that differ only in case, spacing, width, a final full stop, or how accents are encoded.
    pub(crate) fn look_alikes(&self) -> Option<[&str; 2]> {
        let Store::Named { arena, .. } = &self.0 else { return None };
        if self.len() > MOST_SEARCHED {
            return None;
        }
        let mut seen = HashMap::new();
        let labels = (0..self.len() as u32).map(|index| arena.get(index));
        // `a` and `A`, or `s1` and `S1`, are usually meant to differ.
        labels.filter(|label| label.len() > 2 && label.contains(char::is_alphabetic)).find_map(|label| {
            let earlier = *seen.entry(outline(label)).or_insert(label);
            let is_accented = |label: &str| label.contains(is_accent);
            let is_alike = plain(earlier).eq(plain(label)) || is_accented(earlier) != is_accented(label);
            (earlier != label && is_alike).then_some([earlier, label])
        })
    }
}

/// An accent that is a character of its own, as macOS stores them.
fn is_accent(letter: char) -> bool {
    matches!(letter, '\u{300}'..='\u{36f}')
}

fn plain(label: &str) -> impl Iterator<Item = char> {
    let narrow = |letter: char| match letter {
        '！'..='～' => char::from((u32::from(letter) - u32::from('！')) as u8 + b'!'),
        '’' => '\'',
        _ => letter,
    };
    label
        .trim_end_matches('.')
        .chars()
        .filter(|letter| !letter.is_whitespace())
        .map(narrow)
        .flat_map(char::to_lowercase)
}

/// The plain form, with one mark for any accented Latin letter, however it is encoded.
fn outline(label: &str) -> String {
    let mut outline = String::with_capacity(label.len());
    for letter in plain(label) {
        if is_accent(letter) {
            outline.pop();
        }
        let is_accented = is_accent(letter) || matches!(letter, 'à'..='ɏ' | 'ḁ'..='ỿ');
        outline.push(if is_accented { char::REPLACEMENT_CHARACTER } else { letter });
    }
    outline
}
