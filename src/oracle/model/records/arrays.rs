//! What the records on arrays share: in evaluation, in lowering and in planting.

use super::prelude::*;

/// The position, counted from 0, of an index that counts from 1 in an array of this length.
pub fn position(index: &Rational, length: usize) -> Option<usize> {
    let index = index.numer().to_usize().filter(|_| index.is_integer())?;
    (1..=length).contains(&index).then(|| index - 1)
}

/// The array of the indices of positions that count from 0.
pub fn indices(positions: Vec<usize>) -> Expr {
    Expr::integers(positions.into_iter().map(|it| it as i64 + 1))
}

pub fn occurrences<T: PartialEq>(array: &[T], wanted: &T) -> usize {
    array.iter().filter(|&it| it == wanted).count()
}

pub fn sorted<T: Ord>(mut array: Vec<T>) -> Vec<T> {
    array.sort();
    array
}

/// The different numbers of an array, in increasing order.
pub fn distinct(array: Vec<i64>) -> Vec<i64> {
    let mut array = sorted(array);
    array.dedup();
    array
}

/// The elements of three arrays that must be equally long, side by side.
pub fn side_by_side<T>([a, b, c]: [Vec<T>; 3]) -> Result<Vec<[T; 3]>, NoValue> {
    Ok(zipped(zipped(a, b)?.collect(), c)?.map(|((a, b), c)| [a, b, c]).collect())
}

impl Lowering {
    /// For each element of an array, whether it equals a number.
    pub fn matches(&mut self, array: &[Node], number: Node) -> Vec<Node> {
        // With the constant second, an equation has one node, whichever record states it.
        let is_constant = self.constant(number).is_some();
        let sides = |element| if is_constant { [element, number] } else { [number, element] };
        array.iter().map(|&element| self.apply(Relation::Beq, &sides(element))).collect()
    }

    pub fn contains(&mut self, array: &[Node], number: Node) -> Node {
        let matches = self.matches(array, number);
        self.any(matches)
    }

    pub fn count(&mut self, array: &[Node], number: Node) -> Node {
        let matches = self.matches(array, number);
        self.sum(matches)
    }

    /// Whether each element of an array stands in a relation to the next.
    pub fn chain(&mut self, relation: Relation, array: &[Node]) -> Node {
        let links = array.windows(2).map(|pair| self.apply(relation, pair)).collect();
        self.all(links)
    }

    /// Whether a number is one of the integers from 1 to `length`.
    pub fn is_index(&mut self, number: Node, length: usize) -> Node {
        let bounds = [number, self.number(1), self.number(length)];
        let mut conditions = vec![self.apply(Relation::Bcc, &bounds)];
        if self.sort(number) > Sort::Int {
            conditions.push(self.apply(Relation::Bint, &[number]));
        }
        self.all(conditions)
    }

    /// Whether an index is the first at which an array has a number.
    pub fn is_first_index(&mut self, index: Node, array: &[Node], number: Node) -> Node {
        let mut conditions = vec![self.is_index(index, array.len())];
        for (at, is_match) in (1usize..).zip(self.matches(array, number)) {
            let at = self.number(at);
            let is_here = self.apply(Relation::Beq, &[index, at]);
            let is_not_later = self.apply(Relation::Ble, &[index, at]);
            conditions.push(self.apply(Relation::Bimpl, &[is_here, is_match]));
            conditions.push(self.apply(Relation::Bimpl, &[is_match, is_not_later]));
        }
        self.all(conditions)
    }

    /// The element of an array at an index, and 1 if there is none.
    pub fn select(&mut self, index: Node, array: &[Node]) -> Node {
        if let Some(at) = self.constant(index).and_then(|it| position(it, array.len())) {
            return array[at];
        }
        let mut selected = self.number(1);
        for (at, &element) in (1usize..).zip(array) {
            let is_here = self.equals(index, at);
            selected = self.apply(Relation::If, &[is_here, element, selected]);
        }
        selected
    }

    /// Whether none of some numbers is negative.
    pub fn are_natural(&mut self, numbers: &[Node]) -> Node {
        let zero = self.number(0);
        let mut conditions = Vec::new();
        for &number in numbers {
            if self.constant(number).is_none_or(|it| *it < 0) {
                conditions.push(self.apply(Relation::Bge, &[number, zero]));
            }
        }
        self.all(conditions)
    }

    /// Whether what has this start and this size is over at a time.
    pub fn ends_by(&mut self, start: Node, size: Node, time: Node) -> Node {
        let end = self.apply(Relation::Plus, &[start, size]);
        self.apply(Relation::Ble, &[end, time])
    }
}

impl Planter<'_> {
    /// A few small integers, and at least so many.
    pub fn array(&mut self, least: usize) -> Vec<i64> {
        let count = self.length(least);
        self.values(count)
    }

    /// Durations, weights and the like, which are often 0.
    pub fn sizes(&mut self, count: usize) -> Vec<i64> {
        (0..count).map(|_| self.within(0..=3)).collect()
    }

    pub fn often_among(&mut self, array: &[i64]) -> i64 {
        array.get(self.below(array.len() + 1)).copied().unwrap_or_else(|| self.value())
    }

    /// The numbers below `count`, in any order.
    pub fn permutation(&mut self, count: usize) -> Vec<usize> {
        let mut order: Vec<usize> = (0..count).collect();
        self.shuffle(&mut order);
        order
    }
}
