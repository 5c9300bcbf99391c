//! Splitting a problem into parts that have no unknown in common.

use rustc_hash::FxHashMap;

/// Groups the items that share a key, directly or through others. Their order is kept.
pub fn connected<T>(items: Vec<T>, keys: impl FnMut(&T) -> Vec<usize>) -> Vec<Vec<T>> {
    let keys: Vec<Vec<usize>> = items.iter().map(keys).collect();
    let mut holders = FxHashMap::<usize, Vec<usize>>::default();
    for (item, keys) in keys.iter().enumerate() {
        keys.iter().for_each(|&key| holders.entry(key).or_default().push(item));
    }
    let (mut group_of, mut groups) = (vec![None; keys.len()], Vec::<Vec<T>>::new());
    for (first, item) in items.into_iter().enumerate() {
        let group = group_of[first].unwrap_or(groups.len());
        if group == groups.len() {
            groups.push(Vec::new());
            let mut pending = vec![first];
            while let Some(next) = pending.pop() {
                group_of[next] = Some(group);
                pending.extend(keys[next].iter().filter_map(|key| holders.remove(key)).flatten());
            }
        }
        groups[group].push(item);
    }
    groups
}
