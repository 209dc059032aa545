//! Gives each distinct label an index, in order of first appearance.

use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};

use super::{Arena, Labels, plain_number};

const UNSEEN: u32 = u32::MAX;
const INLINE_BYTES: usize = 11;

/// Builds [`Labels`] while a file is read.
#[derive(Debug, Default)]
pub(crate) struct Interner {
    arena: Arena,
    hasher: DefaultHashBuilder,
    table: HashTable<(Key, u32)>,
    /// A cache in front of the table, for labels that are small numbers.
    by_number: Vec<u32>,
}

/// A short label itself, or the hash of a long one. It saves a visit to the arena, which misses the cache.
#[derive(Debug, Clone, Copy, PartialEq, Hash)]
struct Key([u32; 3]);

impl Interner {
    pub(crate) fn len(&self) -> usize {
        self.arena.ends.len()
    }

    /// The label's index, which is [`Self::len`] if it is new.
    #[inline]
    pub(crate) fn intern(&mut self, label: &str) -> u32 {
        let Some(number) = plain_number(label).map(|number| number as usize) else {
            return self.look_up(label);
        };
        match self.by_number.get(number) {
            Some(&index) if index != UNSEEN => index,
            _ => {
                let index = self.look_up(label);
                if number < 4096 + 16 * self.len() {
                    self.by_number.resize(self.by_number.len().max(number + 1), UNSEEN);
                    self.by_number[number] = index;
                }
                index
            }
        }
    }

    /// The index of a new label, or `None` if it has been seen before.
    pub(crate) fn insert(&mut self, label: &str) -> Option<u32> {
        let next = self.len() as u32;
        (self.intern(label) == next).then_some(next)
    }

    pub(crate) fn finish(self) -> Labels {
        Labels::named(self.arena)
    }

    #[inline]
    fn key(&self, label: &str) -> Key {
        let bits = if label.len() <= INLINE_BYTES {
            // The length goes first, so that labels of different lengths differ.
            label.bytes().fold(label.len() as u128, |bits, byte| bits << 8 | u128::from(byte))
        } else {
            u128::from(self.hasher.hash_one(label)) | u128::MAX << 64
        };
        Key([bits as u32, (bits >> 32) as u32, (bits >> 64) as u32])
    }

    #[inline]
    fn look_up(&mut self, label: &str) -> u32 {
        let key = self.key(label);
        let hash = self.hasher.hash_one(key);
        let is_same = |&(other, index): &(Key, u32)| {
            other == key && (label.len() <= INLINE_BYTES || self.arena.get(index) == label)
        };
        if let Some(&(_, index)) = self.table.find(hash, is_same) {
            return index;
        }
        let index = self.len() as u32;
        self.arena.push(label);
        self.table.insert_unique(hash, (key, index), |(key, _)| self.hasher.hash_one(key));
        index
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn agrees_with_a_list(words in prop::collection::vec("[01]{0,14}|[0-9]{1,5}|[\0\x01é]{0,7}", 0..200)) {
            let (mut interner, mut seen) = (Interner::default(), Vec::new());
            for word in words.iter().chain(&words) {
                if !seen.contains(&word) {
                    seen.push(word);
                }
                prop_assert_eq!(seen[interner.intern(word) as usize], word);
            }
            let labels = interner.finish();
            prop_assert_eq!(labels.len(), seen.len());
            for (index, word) in (0..).zip(seen) {
                prop_assert_eq!((labels.find(word), labels.get(index)), (Some(index), word.into()));
            }
        }
    }
}
