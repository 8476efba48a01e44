//! Exact totals by passport, in bounded memory.
//!
//! A window holds the passports with the lowest ids, and drops the highest when it is full. Its user then reads its
//! input again, into the next window.

use std::collections::BTreeMap;

use moltid_shared::ids::PassportId;

/// About 20 MB.
const MOST_PASSPORTS: usize = 100_000;

pub(super) struct PassportWindow<T> {
    capacity: usize,
    /// The lowest id that belongs here.
    start: Option<PassportId>,
    /// The lowest id that did not fit.
    end: Option<PassportId>,
    totals: BTreeMap<PassportId, T>,
}

impl<T: Default> PassportWindow<T> {
    pub fn first() -> Self {
        Self::new(MOST_PASSPORTS, None)
    }

    fn new(capacity: usize, start: Option<PassportId>) -> Self {
        Self {
            capacity,
            start,
            end: None,
            totals: BTreeMap::new(),
        }
    }

    /// `None` for a passport of another window.
    pub fn total_of(&mut self, id: &PassportId) -> Option<&mut T> {
        let is_before = self.start.as_ref().is_some_and(|start| id < start);
        let is_after = self.end.as_ref().is_some_and(|end| id >= end);
        if is_before || is_after {
            return None;
        }
        self.totals.entry(id.clone()).or_default();
        if self.totals.len() > self.capacity {
            self.end = self.totals.pop_last().map(|(highest, _)| highest);
        }
        self.totals.get_mut(id)
    }

    /// The totals, and the next window if some passports did not fit.
    pub fn close(self) -> (BTreeMap<PassportId, T>, Option<Self>) {
        let next = self.end.map(|end| Self::new(self.capacity, Some(end)));
        (self.totals, next)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn windows_that_are_too_small_still_give_every_total_once() {
        let input = [5, 1, 5, 4, 2, 3, 1, 5, 2, 4, 5];
        let id = |number: u32| format!("{number:064x}").parse::<PassportId>().unwrap();
        let mut seen = Vec::new();
        let mut next = Some(PassportWindow::<u32>::new(2, None));
        while let Some(mut window) = next {
            for number in input {
                if let Some(total) = window.total_of(&id(number)) {
                    *total += 1;
                }
            }
            let (totals, rest) = window.close();
            assert!(totals.len() <= 2);
            seen.extend(totals);
            next = rest;
        }
        let expected = [(1, 2), (2, 2), (3, 1), (4, 2), (5, 4)];
        assert_eq!(seen, expected.map(|(number, total)| (id(number), total)));
    }
}
