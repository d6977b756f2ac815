//! Narrowing of dependency pairs (Giesl, Thiemann and Schneider-Kamp), best first.

mod closure;
mod demand;
mod rules;
mod store;
mod strategy;
mod subsumption;
#[cfg(test)]
mod tests;
mod unify;

use std::collections::VecDeque;
use std::time::Duration;

use rustc_hash::FxHashSet;
use smallvec::{SmallVec, smallvec};

use self::closure::{Closure, Replay};
use self::demand::Demand;
use self::rules::Direction::{self, Backward, Forward};
use self::rules::{Arrow, Rules};
use self::store::{Id, Store};
use self::strategy::Restriction;
use self::subsumption::Index;
use self::unify::Banked::{Other, Own};
use self::unify::Unifier;
use super::queue::Queue;
use super::{Lane, table_bytes};
use crate::engine::Task;
use crate::rewriting::rule_or_pair;

const NANOS_PER_NODE: u64 = 25;
/// What a symbol of a rejected loop has cost, in nodes.
const NODES_PER_REJECTED_SYMBOL: usize = 20;
const QUEUE_CAPACITY: usize = 1 << 20;

/// The kind of steps that one expansion of a closure makes.
#[derive(Clone, Copy)]
struct Stage {
    /// Against the lane's own direction.
    is_contrary: bool,
    /// Into a variable, or with a rule that applies anywhere.
    is_blind: bool,
    is_demanded: bool,
    /// Added to the cost of such a step, and to the weight at which a closure gets to make them.
    penalty: usize,
}

/// A closure comes back for each stage in turn, so unlikely steps cost nothing until their time.
const STAGES: [Stage; 6] = [
    Stage { is_contrary: false, is_blind: false, is_demanded: true, penalty: 0 },
    Stage { is_contrary: false, is_blind: true, is_demanded: true, penalty: 4 },
    Stage { is_contrary: true, is_blind: false, is_demanded: true, penalty: 8 },
    Stage { is_contrary: false, is_blind: false, is_demanded: false, penalty: 12 },
    Stage { is_contrary: true, is_blind: true, is_demanded: true, penalty: 16 },
    Stage { is_contrary: false, is_blind: true, is_demanded: false, penalty: 24 },
];

/// How a lane orders its closures. A step weighs 1, and a symbol some eighths of that.
#[derive(Clone, Copy)]
struct Order {
    direction: Direction,
    start_symbol: usize,
    end_symbol: usize,
}

/// Loops have small starts, but may pass through large terms.
const ORDERS: [Order; 4] = [
    Order { direction: Forward, start_symbol: 16, end_symbol: 1 },
    Order { direction: Forward, start_symbol: 32, end_symbol: 6 },
    Order { direction: Forward, start_symbol: 80, end_symbol: 1 },
    Order { direction: Backward, start_symbol: 12, end_symbol: 6 },
];

pub(super) fn lanes(task: &Task) -> Vec<Box<dyn Lane>> {
    ORDERS.map(|order| Box::new(Narrowing::new(task, order)) as _).into()
}

/// The search within one component of the dependency graph.
struct Front {
    component: usize,
    /// Its closures are plain derivations: rules apply at the root too, and leave no context behind.
    is_plain: bool,
    pairs: Rules,
    /// Closures, each with its next stage.
    queue: Queue<(u32, u8)>,
}

struct Narrowing {
    rules: Rules,
    restriction: Option<Restriction>,
    /// They take turns, as a component without a loop may have any number of light closures.
    fronts: VecDeque<Front>,
    /// The components that have a front, or have had one.
    started: usize,
    demand: Demand,
    /// The expanded closures, by whether they are plain and whether they are strict.
    expanded: [[Index; 2]; 2],
    pool: Pool,
}

/// The closures that have been made.
struct Pool {
    order: Order,
    store: Store,
    unifier: Unifier,
    closures: Vec<Closure>,
    /// Indexed as the expanded ones are.
    seen: [[FxHashSet<(Id, Id)>; 2]; 2],
}

impl Narrowing {
    fn new(task: &Task, order: Order) -> Self {
        let mut store = Store::default();
        let given = task.problem.rules().iter().map(|it| (it.lhs(), it.rhs(), !it.is_weak()));
        let rules = Rules::new(&mut store, given);
        let restriction = Restriction::of(task.problem, &store, rules.going(Forward));
        let (unifier, closures, seen) = Default::default();
        let (fronts, demand, expanded) = Default::default();
        let pool = Pool { order, store, unifier, closures, seen };
        Self { rules, restriction, fronts, started: 0, demand, expanded, pool }
    }

    fn start(&mut self, task: &Task) -> Option<Front> {
        let (number, component) = (self.started, task.components().get(self.started)?);
        self.started += 1;
        let is_strict = |rule: usize| !rule_or_pair(task.problem, rule).is_weak();
        let given = component.pairs.iter().map(|it| (&it.lhs, &it.rhs, is_strict(it.rule)));
        let (pairs, is_plain) = (Rules::new(&mut self.pool.store, given), component.is_plain());
        let seeds = if is_plain { &self.rules } else { &pairs }.going(Forward).all.clone();
        let queue = Queue::new(QUEUE_CAPACITY);
        let mut front = Front { component: number, is_plain, pairs, queue };
        for Arrow { number: arrow, is_strict, from, to } in seeds {
            if self.restriction.as_mut().is_none_or(|it| it.allows(&self.pool.store, from, &[])) {
                let (sides, direction) = ((from, to), Forward);
                let seed =
                    Closure { sides, cost: 0, parent: None, direction, is_strict, index: 0, arrow };
                self.pool.admit(task, &self.rules, &mut front, seed);
            }
        }
        Some(front)
    }

    /// Makes the steps of one stage, and says whether later stages may still lead to a loop.
    fn expand(&mut self, task: &Task, front: &mut Front, parent: u32, stage: Stage) -> bool {
        let Self { rules: all, restriction, demand, pool, .. } = self;
        let Closure { sides, cost, is_strict, .. } = pool.closures[parent as usize];
        let direction =
            if stage.is_contrary == (pool.order.direction == Forward) { Backward } else { Forward };
        let (fixed, moving) = direction.orient(sides);
        let rules = all.going(direction);
        let pairs = front.pairs.going(direction).candidates(pool.store.root(moving));
        if front.is_plain {
            demand.everything(&pool.store, moving);
        } else {
            let goals = pairs.iter().map(|pair| pair.from).chain([fixed]);
            demand.compute(&pool.store, &mut pool.unifier, rules, moving, goals);
            if let Some(restriction) = restriction
                && let Some(index) = restriction.obstacle(&pool.store, &demand.subterms)
            {
                demand.is_demanded[index] = true;
            }
        }

        let cost = cost + 1 + stage.penalty as u32;
        let mut can_move = front.is_plain;
        for (index, &subterm) in demand.subterms.iter().enumerate() {
            let is_sole = || demand.subterms.iter().filter(|&&it| it == subterm).count() == 1;
            let (sighted, blind): (&[Arrow], &[Arrow]) = match pool.store.root(subterm) {
                _ if demand.is_demanded[index] != stage.is_demanded => continue,
                _ if index == 0 && !front.is_plain => (&pairs, &[]),
                Some(root) => (rules.with_root(Some(root)), rules.with_root(None)),
                // A step in a variable that occurs once could be made at the other end instead.
                None if !front.is_plain && is_sole() => continue,
                None => (&[], &rules.all),
            };
            can_move |= !blind.is_empty();
            for arrow in if stage.is_blind { blind } else { sighted } {
                let Pool { store, unifier, .. } = pool;
                if !unifier.reset().unify(store, Own(subterm), Other(arrow.from)) {
                    continue;
                }
                can_move = true;
                let Some(sides) = unifier.narrowed(store, sides, direction, index, arrow.to) else {
                    continue;
                };
                if let Some(restriction) = restriction {
                    let source = match direction {
                        Forward => unifier.instance(store, Own(moving)),
                        Backward => Some(sides.0),
                    };
                    let position = store.locate(moving, index).1;
                    if !source.is_some_and(|it| restriction.allows(store, it, &position)) {
                        continue;
                    }
                }
                let (parent, index) = (Some(parent), index as u16);
                let (is_strict, arrow) = (is_strict || arrow.is_strict, arrow.number);
                let closure = Closure { sides, cost, parent, direction, is_strict, index, arrow };
                pool.admit(task, all, front, closure);
            }
        }
        // With no demanded step, this end has no edge in the dependency graph.
        can_move || stage.is_blind || !stage.is_demanded
    }

    /// Notes that a closure is expanded, unless it is an instance of one that has been.
    fn is_new(&mut self, front: &Front, closure: u32) -> bool {
        let Closure { sides: (lhs, rhs), is_strict, .. } = self.pool.closures[closure as usize];
        let as_good = &mut self.expanded[usize::from(front.is_plain)][usize::from(is_strict)..];
        let is_new = !as_good.iter_mut().any(|it| it.subsumes(&self.pool.store, &[lhs, rhs]));
        if is_new {
            as_good[0].insert(&self.pool.store, &[lhs, rhs]);
        }
        is_new
    }

    fn indices(&self) -> impl Iterator<Item = &Index> {
        self.expanded.iter().flatten().chain(self.restriction.as_ref().map(|it| &it.left_sides))
    }

    fn work(&self) -> usize {
        self.pool.unifier.work + self.indices().map(|index| index.work).sum::<usize>()
    }
}

impl Pool {
    /// Tests a new closure for a loop, and queues it.
    fn admit(&mut self, task: &Task, rules: &Rules, front: &mut Front, closure: Closure) {
        let Closure { sides: sides @ (lhs, rhs), is_strict, .. } = closure;
        let kind = (usize::from(front.is_plain), usize::from(is_strict));
        if task.cancel.is_cancelled() || !self.seen[kind.0][kind.1].insert(sides) {
            return;
        }
        let Order { start_symbol, end_symbol, .. } = self.order;
        let size = start_symbol * self.store.size(lhs) + end_symbol * self.store.size(rhs);
        let weight = closure.cost as usize + size / 8;
        front.queue.push(weight, (self.closures.len() as u32, 0));
        self.closures.push(closure);
        if is_strict && self.propose(task, rules, front, sides) {
            // Another derivation with the same ends may respect the strategy.
            self.seen[kind.0][kind.1].remove(&sides);
        }
    }

    /// Proposes the last closure wherever it is a loop of full rewriting, and says whether it is one.
    fn propose(&mut self, task: &Task, rules: &Rules, front: &Front, (lhs, rhs): (Id, Id)) -> bool {
        let Self { store, unifier, closures, .. } = self;
        let mut returns: SmallVec<[Id; 1]> = smallvec![rhs];
        if front.is_plain {
            returns = store.rivals(lhs, rhs).into();
        }
        returns.retain(|&mut it| unifier.semi_unify(store, (lhs, it), &mut []).is_some());
        for &subterm in &returns {
            let pairs = (&task.components()[front.component].pairs[..], &front.pairs);
            let mut replay = Replay { problem: task.problem, pairs, rules, store, unifier };
            if let Some(derivation) = replay.derivation(closures, subterm)
                && !task.cancel.is_cancelled()
                && !task.propose_closings(&derivation)
            {
                let size: usize = derivation.steps.iter().map(|step| step.result.size()).sum();
                unifier.work += NODES_PER_REJECTED_SYMBOL * size;
            }
        }
        !returns.is_empty()
    }
}

impl Lane for Narrowing {
    fn advance(&mut self, task: &Task) -> Option<Duration> {
        let before = self.work();
        let mut front = self.start(task).or_else(|| self.fronts.pop_front())?;
        if let Some((weight, (number, stage))) = front.queue.pop() {
            let this = STAGES[usize::from(stage)];
            if (stage > 0 || self.is_new(&front, number))
                && self.expand(task, &mut front, number, this)
                && let Some(next) = STAGES.get(usize::from(stage) + 1)
            {
                front.queue.push(weight + next.penalty - this.penalty, (number, stage + 1));
            }
            self.fronts.push_back(front);
        }
        Some(Duration::from_nanos(NANOS_PER_NODE * (4 + self.work() - before) as u64))
    }

    fn bytes(&self) -> usize {
        let Pool { store, closures, seen, .. } = &self.pool;
        // Each closure has at most one entry in a queue.
        let closures = closures.len() * (size_of::<Closure>() + 2 * size_of::<(u32, u8)>());
        let seen: usize = seen.iter().flatten().map(|it| table_bytes(it.capacity() * 10)).sum();
        store.bytes() + closures + seen + self.indices().map(Index::bytes).sum::<usize>()
    }
}
