//! Choosing which variables to sweep together (§2.5 of the paper).

/// The boxes that a sweep needs grow exponentially with its dimension.
const LARGEST_GROUP: usize = 3;

/// Which formulas read which variables.
pub(super) struct Incidence {
    /// The variables of each formula, in rising order.
    pub scopes: Vec<Vec<usize>>,
    /// The formulas of each variable.
    readers: Vec<Vec<usize>>,
}

impl Incidence {
    pub fn new(scopes: Vec<Vec<usize>>, variable_count: usize) -> Self {
        let mut readers = vec![Vec::new(); variable_count];
        for (formula, scope) in scopes.iter().enumerate() {
            for &variable in scope {
                readers[variable].push(formula);
            }
        }
        Self { scopes, readers }
    }

    /// The formulas that read any of these variables.
    pub fn formulas_of(&self, variables: &[usize]) -> Vec<usize> {
        union(
            variables
                .iter()
                .map(|&variable| &self.readers[variable][..]),
        )
    }

    /// Small groups of variables that share formulas. Each variable of a formula is in some group.
    pub fn groups(&self) -> Vec<Vec<usize>> {
        let mut groups: Vec<Vec<usize>> = Vec::new();
        let mut groups_of = vec![Vec::<usize>::new(); self.readers.len()];
        for seed in self.scopes.iter().flat_map(|s| s.chunks(LARGEST_GROUP)) {
            let covers = |&group: &usize| seed.iter().all(|v| groups[group].contains(v));
            if groups_of[seed[0]].iter().any(covers) {
                continue;
            }
            let group = self.filled(seed);
            for &variable in &group {
                groups_of[variable].push(groups.len());
            }
            groups.push(group);
        }
        groups
    }

    /// Adds the variables of each neighbouring formula that fits in whole.
    fn filled(&self, seed: &[usize]) -> Vec<usize> {
        let mut group = seed.to_vec();
        for formula in self.formulas_of(seed) {
            let scope = &self.scopes[formula];
            if scope.len() <= LARGEST_GROUP {
                let joined = union([&group[..], scope]);
                if joined.len() <= LARGEST_GROUP {
                    group = joined;
                }
            }
        }
        group
    }
}

/// The members of all the lists, in rising order, each once.
pub(super) fn union<'a>(lists: impl IntoIterator<Item = &'a [usize]>) -> Vec<usize> {
    let mut all: Vec<usize> = lists.into_iter().flatten().copied().collect();
    all.sort_unstable();
    all.dedup();
    all
}
