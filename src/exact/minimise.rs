//! The coarsest partition of a graph's nodes into equal trees, by Hopcroft's method.

use std::collections::BTreeMap;

/// Refines `class`, which starts as the classes of the labels, numbered from 0 without a gap.
pub fn refine(class: &mut [usize], children: &[&[usize]]) {
    let mut parents = vec![Vec::new(); class.len()];
    for (parent, children) in children.iter().enumerate() {
        for (position, &child) in children.iter().enumerate() {
            parents[child].push((parent, position));
        }
    }
    let mut members: Vec<Vec<usize>> =
        vec![Vec::new(); class.iter().max().map_or(0, |last| last + 1)];
    let mut place = Vec::with_capacity(class.len());
    for (node, &class) in class.iter().enumerate() {
        place.push(members[class].len());
        members[class].push(node);
    }
    let mut waiting: Vec<usize> = (0..members.len()).collect();
    let mut is_waiting = vec![true; members.len()];
    while let Some(splitter) = waiting.pop() {
        is_waiting[splitter] = false;
        let mut edges: Vec<_> =
            members[splitter].iter().flat_map(|&node| parents[node].iter().copied()).collect();
        edges.sort_unstable();
        // Within a class, nodes stay together if they point into the splitter from the same positions.
        let mut groups: BTreeMap<usize, BTreeMap<Vec<usize>, Vec<usize>>> = BTreeMap::new();
        for from_one in edges.chunk_by(|a, b| a.0 == b.0) {
            let (parent, positions) = (from_one[0].0, from_one.iter().map(|edge| edge.1).collect());
            groups.entry(class[parent]).or_default().entry(positions).or_default().push(parent);
        }
        for (old, groups) in groups {
            let mut parts = vec![old];
            for group in groups.into_values() {
                if group.len() == members[old].len() {
                    break;
                }
                for (position, &node) in group.iter().enumerate() {
                    members[old].swap_remove(place[node]);
                    if let Some(&moved) = members[old].get(place[node]) {
                        place[moved] = place[node];
                    }
                    (class[node], place[node]) = (members.len(), position);
                }
                parts.push(members.len());
                members.push(group);
                is_waiting.push(false);
            }
            let largest = parts.iter().copied().max_by_key(|&part| members[part].len());
            let spared = if is_waiting[old] { Some(old) } else { largest };
            for part in parts.into_iter().filter(|&part| Some(part) != spared) {
                is_waiting[part] = true;
                waiting.push(part);
            }
        }
    }
}
