//! Gives each distinct label an index, in order of first appearance.

use std::borrow::Cow;
use std::hash::BuildHasher;
use std::hint::black_box;

use hashbrown::DefaultHashBuilder;

use super::{Arena, Labels, plain_number};

const UNSEEN: u32 = u32::MAX;
const INLINE_BYTES: usize = 11;
const FIRST_SLOTS: usize = 64;

/// Builds [`Labels`] while a file is read.
///
/// On a large file nearly all the time goes to cache misses. So the table is a plain array, which
/// [`Self::intern_all`] can touch ahead of need, and a slot holds a short label itself.
#[derive(Debug)]
pub(crate) struct Interner {
    arena: Arena,
    hasher: DefaultHashBuilder,
    /// Linear probing. The length is a power of two, and at most half are filled.
    slots: Vec<Slot>,
    filled: usize,
    /// The indices of the labels that are numbers below its length, which have no slots.
    by_number: Vec<u32>,
}

/// A short label is packed into `low` and `high`. A long one has its hash and its start in the arena in
/// `low`, and its length, negated, in `high`.
#[derive(Debug, Clone, Copy)]
struct Slot {
    low: u64,
    high: i32,
    index: u32,
}

const EMPTY: Slot = Slot { low: 0, high: 0, index: UNSEEN };

/// Where to look for a label.
#[derive(Debug, Clone, Copy)]
enum Key {
    Number(usize),
    Hashed { hash: u32, slot: Slot },
}

/// Labels that wait to be interned together.
#[derive(Debug, Default)]
pub(crate) struct Batch<'a> {
    labels: Vec<Cow<'a, str>>,
    keys: Vec<Key>,
}

impl<'a> Batch<'a> {
    #[inline]
    pub(crate) fn push(&mut self, label: Cow<'a, str>) {
        self.labels.push(label);
    }

    /// Whether it is worth interning. Much more would push itself out of the cache.
    pub(crate) fn is_full(&self) -> bool {
        self.labels.len() >= 256
    }
}

impl Default for Interner {
    fn default() -> Self {
        Interner::for_text(0)
    }
}

impl Interner {
    /// An interner for text of this many bytes, which bounds the memory spent on labels that are numbers.
    pub(crate) fn for_text(bytes: usize) -> Interner {
        Interner {
            arena: Arena::default(),
            hasher: DefaultHashBuilder::default(),
            slots: vec![EMPTY; FIRST_SLOTS],
            filled: 0,
            // Zero stands for unseen, so the pages of numbers that never occur are never touched.
            by_number: vec![0; bytes / 4],
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.arena.ends.len()
    }

    /// The label's index, which is [`Self::len`] if it is new.
    #[inline]
    pub(crate) fn intern(&mut self, label: &str) -> u32 {
        self.look_up(self.key(label), label)
    }

    /// The index of a new label, or `None` if it has been seen before.
    pub(crate) fn insert(&mut self, label: &str) -> Option<u32> {
        let next = self.len() as u32;
        (self.intern(label) == next).then_some(next)
    }

    /// Empties the batch and appends its indices. It is several times faster than one label at a time.
    pub(crate) fn intern_all(&mut self, batch: &mut Batch, indices: &mut Vec<u32>) {
        batch.keys.extend(batch.labels.iter().map(|label| self.key(label)));
        self.touch(&batch.keys);
        indices.extend(batch.keys.drain(..).zip(&batch.labels).map(|(key, label)| self.look_up(key, label)));
        batch.labels.clear();
    }

    pub(crate) fn finish(self) -> Labels {
        Labels::named(self.arena)
    }

    /// Loads that do not depend on each other miss the cache all at once.
    fn touch(&self, keys: &[Key]) {
        let home = |hash: u32| &self.slots[hash as usize & (self.slots.len() - 1)];
        let first = keys.iter().map(|key| match *key {
            Key::Number(number) => self.by_number[number],
            Key::Hashed { hash, .. } => home(hash).index,
        });
        black_box(first.fold(0, u32::wrapping_add));
        let long = keys.iter().filter_map(|key| match *key {
            Key::Hashed { hash, slot } if slot.high < 0 => self.arena.text.as_bytes().get(home(hash).start()),
            _ => None,
        });
        black_box(long.copied().fold(0, u8::wrapping_add));
    }

    #[inline]
    fn key(&self, label: &str) -> Key {
        if let Some(number) = plain_number(label).filter(|&number| (number as usize) < self.by_number.len()) {
            return Key::Number(number as usize);
        }
        let (low, high) = match label.as_bytes() {
            bytes if bytes.len() <= INLINE_BYTES => pack(bytes),
            bytes => (self.hasher.hash_one(bytes) << 32, !(bytes.len() as i32)),
        };
        let slot = Slot { low, high, index: UNSEEN };
        Key::Hashed { hash: self.hash(slot), slot }
    }

    #[inline]
    fn hash(&self, slot: Slot) -> u32 {
        if slot.high < 0 {
            (slot.low >> 32) as u32
        } else {
            self.hasher.hash_one((slot.low, slot.high)) as u32
        }
    }

    #[inline]
    fn look_up(&mut self, key: Key, label: &str) -> u32 {
        let (hash, wanted) = match key {
            Key::Hashed { hash, slot } => (hash, slot),
            Key::Number(number) => {
                if self.by_number[number] == 0 {
                    self.arena.push(label);
                    self.by_number[number] = self.len() as u32;
                }
                return self.by_number[number] - 1;
            }
        };
        let is_wanted = |slot: Slot| match wanted.high {
            high if high != slot.high => false,
            0.. => slot.low == wanted.low,
            _ => slot.low >> 32 == wanted.low >> 32 && self.arena.text[slot.start()..].starts_with(label),
        };
        let at = probe(&self.slots, hash, is_wanted);
        match self.slots[at].index {
            UNSEEN => self.fill(at, wanted, label),
            index => index,
        }
    }

    fn fill(&mut self, at: usize, mut slot: Slot, label: &str) -> u32 {
        if slot.high < 0 {
            slot.low |= u64::from(u32::try_from(self.arena.text.len()).expect("a file is under 4 GiB"));
        }
        slot.index = self.len() as u32;
        self.arena.push(label);
        self.slots[at] = slot;
        self.filled += 1;
        if 2 * self.filled > self.slots.len() {
            let mut slots = vec![EMPTY; 2 * self.slots.len()];
            for &slot in self.slots.iter().filter(|slot| slot.index != UNSEEN) {
                let at = probe(&slots, self.hash(slot), |_| false);
                slots[at] = slot;
            }
            self.slots = slots;
        }
        slot.index
    }
}

impl Slot {
    fn start(self) -> usize {
        self.low as u32 as usize
    }
}

/// The position of the wanted slot, or else of the empty one where it belongs.
#[inline]
fn probe(slots: &[Slot], hash: u32, is_wanted: impl Fn(Slot) -> bool) -> usize {
    let mut at = hash as usize & (slots.len() - 1);
    while slots[at].index != UNSEEN && !is_wanted(slots[at]) {
        at = (at + 1) & (slots.len() - 1);
    }
    at
}

/// The length and every byte of a short label, read as words that may overlap.
#[inline]
fn pack(bytes: &[u8]) -> (u64, i32) {
    let length = (bytes.len() as i32) << 24;
    if let (Some(first), Some(last)) = (bytes.first_chunk(), bytes.last_chunk()) {
        return (u64::from_le_bytes(*first), length | (u32::from_le_bytes(*last) >> 8) as i32);
    }
    match (bytes.first_chunk(), bytes.last_chunk()) {
        (Some(first), Some(last)) => {
            (u64::from(u32::from_le_bytes(*first)) << 32 | u64::from(u32::from_le_bytes(*last)), length)
        }
        _ => (bytes.iter().fold(0, |low, &byte| low << 8 | u64::from(byte)), length),
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn agrees_with_a_list(words in prop::collection::vec("[01]{0,14}|[0-9]{1,5}|[\0\x01é]{0,7}", 0..200)) {
            let (mut interner, mut seen) = (Interner::for_text(4000), Vec::new());
            let (mut batch, mut indices) = (Batch::default(), Vec::new());
            words.iter().for_each(|word| batch.push(word.into()));
            interner.intern_all(&mut batch, &mut indices);
            for word in words.iter().chain(&words) {
                if !seen.contains(&word) {
                    seen.push(word);
                }
                prop_assert_eq!(seen[interner.intern(word) as usize], word);
            }
            prop_assert!(indices.iter().map(|&index| seen[index as usize]).eq(&words));
            let labels = interner.finish();
            prop_assert_eq!(labels.len(), seen.len());
            for (index, word) in (0..).zip(seen) {
                prop_assert_eq!((labels.find(word), labels.get(index)), (Some(index), word.into()));
            }
        }
    }
}
