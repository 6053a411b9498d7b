//! Cycles in a graph whose nodes are numbered from 0.

/// The strongly connected components of a graph: the sets of nodes that all reach each other.
pub struct Components {
    /// For each node, the one that stands for its component.
    pub leader: Vec<usize>,
    /// The nodes, each component after all those that it reaches.
    pub order: Vec<usize>,
}

impl Components {
    /// Tarjan's algorithm, with a stack of its own. `edges` gives each node's targets.
    pub fn of(edges: &[Vec<usize>]) -> Self {
        const NONE: usize = usize::MAX;
        let [mut number, mut low, mut leader] = [(); 3].map(|()| vec![NONE; edges.len()]);
        let (mut unfinished, mut order, mut visited) = (Vec::new(), Vec::new(), 0);
        let mut path: Vec<(usize, usize)> = Vec::new();
        for root in 0..edges.len() {
            path.extend((number[root] == NONE).then_some((root, 0)));
            while let Some((node, edge)) = path.pop() {
                if number[node] == NONE {
                    (number[node], low[node]) = (visited, visited);
                    visited += 1;
                    unfinished.push(node);
                }
                match edges[node].get(edge) {
                    // The same edge is looked at again on the way back.
                    Some(&target) if number[target] == NONE => {
                        path.extend([(node, edge), (target, 0)])
                    }
                    Some(&target) => {
                        if leader[target] == NONE {
                            low[node] = low[node].min(low[target]);
                        }
                        path.push((node, edge + 1));
                    }
                    None if low[node] == number[node] => {
                        while let Some(member) = unfinished.pop_if(|at| number[*at] >= number[node])
                        {
                            leader[member] = node;
                            order.push(member);
                        }
                    }
                    None => {}
                }
            }
        }
        Self { leader, order }
    }

    /// For each of the `starts`, how many nodes it reaches, itself included.
    ///
    /// No linear way is known, so one pass over the graph serves as many starts as a word has bits.
    pub fn reaches(&self, edges: &[Vec<usize>], starts: &[usize]) -> Vec<usize> {
        let mut counts = vec![0; starts.len()];
        let mut reached_by = vec![0u128; edges.len()];
        const BATCH: usize = u128::BITS as usize;
        for (starts, counts) in starts.chunks(BATCH).zip(counts.chunks_mut(BATCH)) {
            reached_by.fill(0);
            for (bit, &start) in starts.iter().enumerate() {
                reached_by[self.leader[start]] |= 1 << bit;
            }
            let mut sets = Vec::new();
            for &node in self.order.iter().rev() {
                let set @ 1.. = reached_by[self.leader[node]] else { continue };
                edges[node].iter().for_each(|&target| reached_by[self.leader[target]] |= set);
                sets.push(set);
            }
            for equal in sets.chunk_by(u128::eq) {
                let bits =
                    std::iter::successors(Some(equal[0]), |set| Some(set & set.wrapping_sub(1)));
                for set in bits.take_while(|&set| set != 0) {
                    counts[set.trailing_zeros() as usize] += equal.len();
                }
            }
        }
        counts
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_what_a_plain_search_finds() {
        const NODES: usize = 300;
        let targets = |node: usize| [node * 7 % NODES, node * node % NODES][..node % 3].to_vec();
        let edges = Vec::from_iter((0..NODES).map(targets));
        let search = |start: usize| {
            let (mut seen, mut pending) = (std::collections::BTreeSet::new(), vec![start]);
            while let Some(node) = pending.pop() {
                pending.extend(seen.insert(node).then_some(&edges[node]).into_iter().flatten());
            }
            seen.len()
        };
        let starts = Vec::from_iter(0..NODES);
        let counts = Components::of(&edges).reaches(&edges, &starts);
        assert_eq!(counts, Vec::from_iter((0..NODES).map(search)));
    }
}
