//! What a selection must obey whatever the problem: its size, what is required or forbidden, and the side
//! constraints.

use std::ops::RangeInclusive;
use std::sync::Arc;

use good_lp::{Expression, Variable};

use super::{Choice, Side};
use crate::constraints::Constraint;
use crate::engines::Model;
use crate::{Error, Message, Options, Result};

#[derive(Debug, Clone)]
pub(crate) struct Rules {
    pub(crate) choices: Vec<Choice>,
    /// The items that are [`Choice::In`], in increasing order.
    pub(crate) required: Vec<u32>,
    /// The most items in a selection: k, or all that are allowed where there are fewer.
    pub(crate) size: usize,
    has_k: bool,
    /// With these, k is only an upper limit.
    pub(crate) side: Option<Arc<Side>>,
}

impl Rules {
    pub(crate) fn new(choices: Vec<Choice>, k: Option<usize>) -> Rules {
        let allowed = choices.iter().filter(|&&choice| choice != Choice::Out).count();
        let required = Choice::In.among(&choices).collect();
        Rules {
            choices,
            required,
            size: k.map_or(allowed, |k| k.min(allowed)),
            has_k: k.is_some(),
            side: None,
        }
    }

    /// These rules with more side constraints.
    pub(crate) fn and(mut self, constraints: &[Constraint]) -> Rules {
        if !constraints.is_empty() {
            let more = Side::new(constraints, self.choices.len());
            self.side = Some(Arc::new(match &self.side {
                Some(side) => side.joined(&more),
                None => more,
            }));
        }
        self
    }

    pub(crate) fn under(self, side: Option<Arc<Side>>) -> Rules {
        Rules { side, ..self }
    }

    /// The same with another k.
    pub(crate) fn resized(&self, k: Option<usize>) -> Rules {
        Rules::new(self.choices.clone(), k).under(self.side.clone())
    }

    /// With one more item, which is required, does not count toward k, and is in no side constraint.
    pub(crate) fn with_a_fixed_item(&self) -> Rules {
        let items: Vec<_> = (0..self.choices.len() as u32).map(Some).chain([None]).collect();
        Rules::new([&self.choices[..], &[Choice::In]].concat(), self.has_k.then_some(self.size + 1))
            .under(self.side.as_ref().map(|side| Arc::new(side.restricted(&[], &items))))
    }

    /// The sizes that a best selection can have, where an item never does harm.
    pub(crate) fn sizes(&self) -> RangeInclusive<usize> {
        if self.side.is_some() { 0..=self.size } else { self.size..=self.size }
    }

    /// Adds the side constraints to a model. `selects` has each item's variable, unless the item is left out.
    pub(crate) fn constrain(&self, model: &mut Model, selects: &[Option<Variable>]) {
        if let Some(side) = &self.side {
            side.constrain(model, selects);
        }
    }

    /// As [`Self::constrain`], after a row for [`Self::sizes`].
    pub(crate) fn constrain_with_size(&self, model: &mut Model, selects: &[Option<Variable>]) {
        let (chosen, size): (Expression, _) = (selects.iter().flatten().sum(), self.size as f64);
        model.constrain("size".into(), if self.side.is_some() { chosen.leq(size) } else { chosen.eq(size) });
        self.constrain(model, selects);
    }

    /// The rules that a caller's options set, once they are found to be consistent.
    pub(crate) fn checked(items: usize, k: Option<usize>, options: &Options) -> Result<Rules> {
        let start = options.start.as_deref().unwrap_or_default();
        if let Some(item) =
            [&options.require, &options.forbid, start].concat().iter().find(|&&item| item as usize >= items)
        {
            return Err(Error::invalid(format!(
                "there is no item {item}: the instance has {items}, counted from 0"
            )));
        }
        if k == Some(0) {
            return Err(Error::invalid("-k must be at least 1"));
        }
        let mut choices = vec![Choice::Free; items];
        options.forbid.iter().for_each(|&item| choices[item as usize] = Choice::Out);
        for (list, named) in [(&options.require[..], "--require"), (start, "the given selection")] {
            if let Some(&item) = list.iter().find(|&&item| choices[item as usize] == Choice::Out) {
                return Err(Error::invalid(
                    Message::default().item(item).text(format!(" is in both {named} and --forbid")),
                ));
            }
        }
        options.require.iter().for_each(|&item| choices[item as usize] = Choice::In);
        let rules = Rules::new(choices, k);
        let (size, required, started) = (rules.size, rules.required.len(), rules.with_required(start).len());
        if required > size {
            return Err(Error::invalid(format!(
                "--require names {required} items, more than k = {size}; they count toward k"
            )));
        }
        if started > size {
            return Err(Error::invalid(format!(
                "the given selection has {started} items with those required, more than k = {size}"
            )));
        }
        Ok(rules.and(&options.constraints))
    }

    pub(crate) fn free(&self) -> impl Iterator<Item = u32> + Clone {
        Choice::Free.among(&self.choices)
    }

    pub(crate) fn allows(&self, item: u32) -> bool {
        self.choices[item as usize] != Choice::Out
    }

    /// The selection with the required items added, sorted and distinct.
    pub(crate) fn with_required(&self, selected: &[u32]) -> Vec<u32> {
        let mut all = [selected, &self.required].concat();
        all.sort_unstable();
        all.dedup();
        all
    }

    /// The selection with the required items, filled up to `size` with the first free ones. Those
    /// could break a side constraint, so under one it is not filled.
    pub(crate) fn padded(&self, selected: &[u32]) -> Vec<u32> {
        let given = self.with_required(selected);
        if self.side.is_some() {
            return given;
        }
        let spare = self.free().filter(|item| given.binary_search(item).is_err());
        given.iter().copied().chain(spare.take(self.size.saturating_sub(given.len()))).collect()
    }

    /// As [`Self::padded`] where there is a k, and otherwise the selection as it is.
    pub(crate) fn filled(&self, selected: &[u32]) -> Vec<u32> {
        if self.has_k { self.padded(selected) } else { selected.to_vec() }
    }

    /// Whether a sorted selection obeys the rules.
    pub(crate) fn admit(&self, selected: &[u32]) -> bool {
        selected.len() <= self.size
            && selected.windows(2).all(|pair| pair[0] < pair[1])
            && selected.iter().all(|&item| self.allows(item))
            && self.required.iter().all(|item| selected.binary_search(item).is_ok())
            && self.side.as_ref().is_none_or(|side| side.admits(selected))
    }
}
