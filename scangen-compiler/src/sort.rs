//! One sort for all that is sorted seldom.
//!
//! The standard sorts are compiled anew for each type and each key. Those copies were a tenth of this
//! crate's code, which every user of the derive builds.

/// Sorts `items` by `key`. Those with equal keys keep their order.
pub(crate) fn sort_by_number<T>(items: &mut Vec<T>, key: impl Fn(&T) -> usize) {
    let (mut keys, mut unsorted) = (Vec::new(), Vec::new());
    for item in items.drain(..) {
        keys.push((key(&item), keys.len()));
        unsorted.push(Some(item));
    }
    keys.sort_unstable();
    for (_, index) in keys {
        if let Some(item) = unsorted[index].take() {
            items.push(item);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn equal_keys_keep_their_order() {
        let mut words = vec!["to", "be", "a", "bee", "I"];
        sort_by_number(&mut words, |word| word.len());
        assert_eq!(words, ["a", "I", "to", "be", "bee"]);
    }
}
