//! Narrowing of dependency pairs (Giesl, Thiemann and Schneider-Kamp), best first.

mod closure;
mod demand;
mod rules;
mod store;
mod subsumption;
#[cfg(test)]
mod tests;
mod unify;

use std::collections::VecDeque;
use std::time::Duration;

use rustc_hash::FxHashSet;

use self::closure::Closure;
use self::demand::Demand;
use self::rules::Direction::{self, Backward, Forward};
use self::rules::{Arrow, Rules};
use self::store::{Id, Store};
use self::subsumption::Index;
use self::unify::Banked::{Other, Own};
use self::unify::Unifier;
use super::queue::Queue;
use super::{Lane, table_bytes};
use crate::engine::Task;

const NANOS_PER_NODE: u64 = 25;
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
const ORDERS: [Order; 3] = [
    Order { direction: Forward, start_symbol: 16, end_symbol: 1 },
    Order { direction: Forward, start_symbol: 32, end_symbol: 6 },
    Order { direction: Backward, start_symbol: 12, end_symbol: 6 },
];

pub(super) fn lanes(task: &Task) -> Vec<Box<dyn Lane>> {
    ORDERS.map(|order| Box::new(Narrowing::new(task, order)) as _).into()
}

/// The search within one component of the dependency graph.
struct Front {
    component: usize,
    pairs: Rules,
    /// Closures, each with its next stage.
    queue: Queue<(u32, u8)>,
}

struct Narrowing {
    rules: Rules,
    /// They take turns, as a component without a loop may have any number of light closures.
    fronts: VecDeque<Front>,
    /// The components that have a front, or have had one.
    started: usize,
    demand: Demand,
    expanded: Index,
    pool: Pool,
}

/// The closures that have been made.
struct Pool {
    order: Order,
    store: Store,
    unifier: Unifier,
    closures: Vec<Closure>,
    seen: FxHashSet<(Id, Id)>,
}

impl Narrowing {
    fn new(task: &Task, order: Order) -> Self {
        let mut store = Store::default();
        let rules =
            Rules::new(&mut store, task.problem.rules().iter().map(|it| (it.lhs(), it.rhs())));
        let (unifier, closures, seen) = Default::default();
        let (fronts, demand, expanded) = Default::default();
        let pool = Pool { order, store, unifier, closures, seen };
        Self { rules, fronts, started: 0, demand, expanded, pool }
    }

    fn start(&mut self, task: &Task) -> Option<Front> {
        let component = self.started;
        let pairs = task.components().get(component)?.pairs.iter().map(|it| (&it.lhs, &it.rhs));
        self.started += 1;
        let pairs = Rules::new(&mut self.pool.store, pairs);
        let seeds = pairs.going(Forward).all.clone();
        let mut front = Front { component, pairs, queue: Queue::new(QUEUE_CAPACITY) };
        for Arrow { number: arrow, from, to } in seeds {
            let sides = (from, to);
            let seed =
                Closure { sides, cost: 0, parent: None, direction: Forward, index: 0, arrow };
            self.pool.admit(task, &mut front, seed);
        }
        Some(front)
    }

    /// Makes the steps of one stage, and says whether later stages may still lead to a loop.
    fn expand(&mut self, task: &Task, front: &mut Front, parent: u32, stage: Stage) -> bool {
        let Self { rules, demand, pool, .. } = self;
        let Closure { sides, cost, .. } = pool.closures[parent as usize];
        let direction =
            if stage.is_contrary == (pool.order.direction == Forward) { Backward } else { Forward };
        let (fixed, moving) = direction.orient(sides);
        let rules = rules.going(direction);
        let pairs = front.pairs.going(direction).with_root(pool.store.root(moving)).to_vec();
        let goals = pairs.iter().map(|pair| pair.from).chain([fixed]);
        demand.compute(&pool.store, &mut pool.unifier, rules, moving, goals);

        let cost = cost + 1 + stage.penalty as u32;
        let mut can_move = false;
        for (index, &subterm) in demand.subterms.iter().enumerate() {
            let (sighted, blind): (&[Arrow], &[Arrow]) = match pool.store.root(subterm) {
                _ if demand.is_demanded[index] != stage.is_demanded => continue,
                _ if index == 0 => (&pairs, &[]),
                Some(root) => (rules.with_root(Some(root)), rules.with_root(None)),
                // A step in a variable that occurs once could be made at the other end instead.
                None if demand.subterms.iter().filter(|&&it| it == subterm).count() == 1 => {
                    continue;
                }
                None => (&[], &rules.all),
            };
            can_move |= !blind.is_empty();
            for arrow in if stage.is_blind { blind } else { sighted } {
                if !pool.unifier.reset().unify(&pool.store, Own(subterm), Other(arrow.from)) {
                    continue;
                }
                can_move = true;
                if let Some(sides) = pool.narrowed(sides, direction, index, arrow.to) {
                    let (parent, index, arrow) = (Some(parent), index as u16, arrow.number);
                    pool.admit(
                        task,
                        front,
                        Closure { sides, cost, parent, direction, index, arrow },
                    );
                }
            }
        }
        // With no demanded step, this end has no edge in the dependency graph.
        can_move || stage.is_blind || !stage.is_demanded
    }

    fn work(&self) -> usize {
        self.pool.unifier.work + self.expanded.work
    }
}

impl Pool {
    /// The sides under the current unifier, with `new` at an index of the one that moves.
    fn narrowed(
        &mut self,
        (l, r): (Id, Id),
        direction: Direction,
        index: usize,
        new: Id,
    ) -> Option<(Id, Id)> {
        let Self { store, unifier, .. } = self;
        Some(match direction {
            Forward => {
                (unifier.instance(store, Own(l))?, unifier.instance_with(store, r, index, new)?)
            }
            Backward => {
                (unifier.instance_with(store, l, index, new)?, unifier.instance(store, Own(r))?)
            }
        })
    }

    /// Tests a new closure for a loop, and queues it.
    fn admit(&mut self, task: &Task, front: &mut Front, closure: Closure) {
        let (lhs, rhs) = closure.sides;
        if task.cancel.is_cancelled() || !self.seen.insert(closure.sides) {
            return;
        }
        let Order { start_symbol, end_symbol, .. } = self.order;
        let size = start_symbol * self.store.size(lhs) + end_symbol * self.store.size(rhs);
        let weight = closure.cost as usize + size / 8;
        front.queue.push(weight, (self.closures.len() as u32, 0));
        self.closures.push(closure);

        if let Some(start) = self.unifier.semi_unify(&mut self.store, lhs, rhs) {
            let (pairs, start) =
                (&task.components()[front.component].pairs, self.store.export(start));
            let derivation =
                closure::derivation(task.problem, pairs, &self.store, &self.closures, start);
            if let Some(derivation) = derivation {
                task.propose_closings(&derivation);
            }
        }
    }
}

impl Lane for Narrowing {
    fn advance(&mut self, task: &Task) -> Option<Duration> {
        let before = self.work();
        let mut front = self.start(task).or_else(|| self.fronts.pop_front())?;
        if let Some((weight, (number, stage))) = front.queue.pop() {
            let (sides, this) =
                (self.pool.closures[number as usize].sides, STAGES[usize::from(stage)]);
            let is_subsumed = stage == 0 && self.expanded.subsumes(&self.pool.store, sides);
            if stage == 0 && !is_subsumed {
                self.expanded.insert(&self.pool.store, sides);
            }
            if !is_subsumed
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
        store.bytes() + closures + table_bytes(seen.capacity() * 10) + self.expanded.bytes()
    }
}
