//! Counting the models of a circuit with binary decision diagrams.

use biodivine_lib_bdd::{Bdd, BddVariable, BddVariableSet, op_function};
use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use crate::StopReason;
use crate::circuit::{Bit, Circuit, Gate};
use crate::limits::Limits;

/// What the library allows.
const MAX_VARIABLES: usize = 65_000;
/// The node limit of the first try.
const FIRST_LIMIT: usize = 1 << 12;
const BYTES_PER_NODE: usize = 12;

/// The assignments to all inputs of the circuit that make `root` true.
///
/// No one order of variables suits all circuits: lists want theirs in sequence, and arithmetic
/// wants the operands' bits interleaved. So two orders take turns under a growing node limit.
pub(crate) fn count(
    circuit: &Circuit,
    root: Bit,
    max_nodes: usize,
    limits: &Limits,
) -> Result<BigUint, StopReason> {
    let is_input = |gate: &usize| circuit.gates()[*gate] == Gate::Input;
    let cone = circuit.cone(root);
    let by_place: Vec<usize> = cone.iter().copied().filter(is_input).collect();
    if by_place.len() > MAX_VARIABLES {
        return Err(StopReason::BddNodes(MAX_VARIABLES));
    }
    let free = (0..circuit.gates().len()).filter(is_input).count() - by_place.len();
    let orders = [by_first_use(circuit, &cone), by_place];
    let mut nodes = FIRST_LIMIT.min(max_nodes);
    loop {
        for order in &orders {
            match Builder::new(circuit, &cone, order, nodes, limits).conjunction(root) {
                Ok(bdd) => return Ok(bdd.exact_cardinality() << free),
                Err(StopReason::BddNodes(_)) => {}
                Err(other) => return Err(other),
            }
        }
        if nodes == max_nodes {
            return Err(StopReason::BddNodes(max_nodes));
        }
        nodes = max_nodes.min(nodes.saturating_mul(8));
    }
}

fn by_first_use(circuit: &Circuit, cone: &[usize]) -> Vec<usize> {
    let operands = cone.iter().flat_map(|&gate| circuit.gates()[gate].operands()).map(Bit::gate);
    let inputs =
        operands.chain(cone.iter().copied()).filter(|&it| circuit.gates()[it] == Gate::Input);
    inputs.collect::<indexmap::IndexSet<_>>().into_iter().collect()
}

struct Builder<'a> {
    circuit: &'a Circuit,
    limits: &'a Limits,
    max_nodes: usize,
    variables: BddVariableSet,
    level_of: FxHashMap<usize, usize>,
    /// For each gate, the gates that have yet to use it.
    users: Vec<u32>,
    built: FxHashMap<usize, Bdd>,
    live_nodes: usize,
}

impl<'a> Builder<'a> {
    fn new(
        circuit: &'a Circuit,
        cone: &[usize],
        order: &[usize],
        max_nodes: usize,
        limits: &'a Limits,
    ) -> Self {
        let mut users = vec![0; circuit.gates().len()];
        for operand in cone.iter().flat_map(|&gate| circuit.gates()[gate].operands()) {
            users[operand.gate()] += 1;
        }
        Builder {
            circuit,
            limits,
            max_nodes,
            variables: BddVariableSet::new_anonymous(order.len() as u16),
            level_of: order.iter().copied().zip(0..).collect(),
            users,
            built: FxHashMap::default(),
            live_nodes: 0,
        }
    }

    /// Conjoins the root's conjuncts one by one, those over the first variables first. Grouped as
    /// the circuit has them, the parts are often far larger than the whole.
    fn conjunction(mut self, root: Bit) -> Result<Bdd, StopReason> {
        let conjuncts = self.circuit.conjuncts(root);
        // All are pinned before any is built, as one may be an operand within another.
        conjuncts.iter().for_each(|conjunct| self.users[conjunct.gate()] += 1);
        let mut parts = Vec::new();
        for conjunct in conjuncts {
            self.build(conjunct.gate())?;
            let support = self.built[&conjunct.gate()].support_set();
            parts.push((support.into_iter().max(), conjunct));
        }
        parts.sort_unstable();
        parts
            .iter()
            .try_fold(self.variables.mk_true(), |all, &(_, part)| self.and(&all, &self.get(part)))
    }

    fn get(&self, bit: Bit) -> Bdd {
        let bdd = &self.built[&bit.gate()];
        if bit.is_negated() { bdd.not() } else { bdd.clone() }
    }

    fn and(&self, a: &Bdd, b: &Bdd) -> Result<Bdd, StopReason> {
        self.limits.check(BYTES_PER_NODE * self.live_nodes, || "the BDD".into())?;
        Bdd::binary_op_with_limit(self.max_nodes, a, b, op_function::and)
            .ok_or(StopReason::BddNodes(self.max_nodes))
    }

    fn build(&mut self, target: usize) -> Result<(), StopReason> {
        let mut open = vec![target];
        while let Some(&index) = open.last() {
            let gate = self.circuit.gates()[index];
            if self.built.contains_key(&index) {
                open.pop();
            } else if let Some(missing) =
                gate.operands().find(|it| !self.built.contains_key(&it.gate()))
            {
                open.push(missing.gate());
            } else {
                let bdd = self.combine(index, gate)?;
                self.live_nodes += bdd.size();
                self.built.insert(index, bdd);
                gate.operands().for_each(|operand| self.release(operand.gate()));
            }
        }
        Ok(())
    }

    fn combine(&self, index: usize, gate: Gate) -> Result<Bdd, StopReason> {
        match gate {
            Gate::False => Ok(self.variables.mk_false()),
            Gate::Input => {
                Ok(self.variables.mk_var(BddVariable::from_index(self.level_of[&index])))
            }
            Gate::And(a, b) => self.and(&self.get(a), &self.get(b)),
            Gate::Ite(c, t, e) => {
                let then_fails = self.and(&self.get(c), &self.get(!t))?;
                let otherwise_fails = self.and(&self.get(!c), &self.get(!e))?;
                self.and(&then_fails.not(), &otherwise_fails.not())
            }
        }
    }

    fn release(&mut self, gate: usize) {
        self.users[gate] -= 1;
        if self.users[gate] == 0 {
            self.live_nodes -= self.built.remove(&gate).map_or(0, |bdd| bdd.size());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::circuit::tests::random_circuit;

    #[test]
    fn the_count_is_that_of_the_truth_table() {
        for seed in 0..100 {
            let (circuit, bits) = random_circuit(seed);
            for (bit, table) in bits {
                let counted = count(&circuit, bit, 1000, &Limits::default());
                assert_eq!(counted, Ok(table.count_ones().into()), "seed {seed}");
            }
        }
    }
}
