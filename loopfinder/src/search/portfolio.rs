//! Which engines work on a problem, and how they share time and memory.

use std::time::Duration;

use co4::Cancel;
use tpdb_input::Problem;

use super::view::View;
use super::{EngineChoice, Proofs};
use crate::engines::lanes::Lanes;
use crate::engines::sweep::Sweep;
use crate::engines::{Engine, Options, Task, automata, patterns, sat, unfold};
use crate::proof::{PlainRules, Transformation};
use crate::rewriting::forbidden_below;
use crate::rewriting::words::Words;

/// Most loops are found within a few milliseconds, so the other engines count as having had this
/// much time for each share before they start.
const HEAD_START_OF_LOOPS: Duration = Duration::from_millis(2);

/// The mirror image is made before the search starts, so it is left out for larger systems.
const MOST_MIRRORED_RULES: usize = 200;

/// An engine at work on one view of the problem.
pub(super) struct Entry<'a> {
    pub engine: Box<dyn Engine + 'a>,
    pub view: &'a View<'a>,
    /// Its part of the workers' time, in proportion to those of the others.
    pub share: u32,
    /// The time that it counts as having had for each share, before it starts.
    pub delay: Duration,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Method {
    Unfold,
    Sat,
    Automata,
    Patterns,
}

impl Method {
    const ALL: [Self; 4] = [Self::Unfold, Self::Sat, Self::Patterns, Self::Automata];

    fn seeks_loops(self) -> bool {
        matches!(self, Self::Unfold | Self::Sat)
    }

    fn is_chosen(self, options: &Options) -> bool {
        match options.engine {
            _ if !self.seeks_loops() && options.proofs == Proofs::Loops => false,
            _ if options.is_bounded() => self == Self::Sat,
            EngineChoice::Auto => true,
            EngineChoice::Sat => self == Self::Sat,
            EngineChoice::Unfold => self == Self::Unfold,
            EngineChoice::Automata => self == Self::Automata,
            EngineChoice::Patterns => self == Self::Patterns,
        }
    }

    fn suits(self, view: &View) -> bool {
        match self {
            Self::Patterns => PlainRules::of(view.searched()).is_ok(),
            // These read words in both directions by themselves, or do not depend on the direction.
            _ if view.transformations.contains(&Transformation::Mirror) => false,
            Self::Automata => PlainRules::of(view.searched()).is_ok(),
            Self::Unfold | Self::Sat => true,
        }
    }

    /// Unfolding finds most loops, and is the one engine that still finds new ones after seconds. On
    /// strings it also finds all loops that SAT finds, and sooner. Patterns have a share for each view.
    fn share(self, is_on_words: bool) -> u32 {
        match self {
            Self::Unfold if is_on_words => 6,
            Self::Unfold => 4,
            Self::Sat | Self::Automata if is_on_words => 1,
            Self::Sat | Self::Automata | Self::Patterns => 2,
        }
    }

    fn engine<'a>(
        self,
        problem: &'a Problem,
        words: &Option<Words<'a>>,
        options: &Options,
    ) -> Box<dyn Engine + 'a> {
        match self {
            Self::Unfold => {
                let words = words.clone();
                let plan = move |task: &Task| unfold::lanes(problem, words.as_ref(), task);
                Box::new(Lanes::new("unfold", plan, options.memory))
            }
            Self::Patterns => Box::new(Lanes::new("patterns", patterns::lanes, options.memory)),
            Self::Sat => Box::new(Sweep::new("sat", sat::plan, problem, options)),
            Self::Automata => Box::new(Sweep::new("automata", automata::plan, problem, options)),
        }
    }
}

/// The views besides the direct one. A proof on them is no plain loop, so asking for one of the
/// engines or bounds that seek loops leaves them out.
pub(super) fn transformed_views(
    given: &Problem,
    options: &Options,
    cancel: &Cancel,
) -> Vec<View<'static>> {
    let wants_more = Method::ALL.iter().any(|it| !it.seeks_loops() && it.is_chosen(options));
    let may_switch = wants_more && forbidden_below(given).next().is_some();
    let may_mirror = Method::Patterns.is_chosen(options)
        && given.rules().len() <= MOST_MIRRORED_RULES
        && given.is_string_system();
    let wanted = [(Transformation::SwitchToFull, may_switch), (Transformation::Mirror, may_mirror)];
    wanted
        .into_iter()
        .filter(|it| it.1)
        .filter_map(|it| View::transformed(given, it.0, cancel))
        .collect()
}

/// The engines for each view, with an equal part of the memory for each.
pub(super) fn entries<'a>(views: &[&'a View<'a>], options: &Options) -> Vec<Entry<'a>> {
    let methods = |view: &View| {
        Vec::from_iter(Method::ALL.into_iter().filter(|it| it.is_chosen(options) && it.suits(view)))
    };
    let methods: Vec<Vec<Method>> = views.iter().map(|view| methods(view)).collect();
    let memory = options.memory / methods.iter().flatten().count().max(1);
    let (options, mut entries) = (Options { memory, ..options.clone() }, Vec::new());
    for (&view, methods) in views.iter().zip(methods) {
        let words = Words::of(view.searched());
        entries.extend(methods.into_iter().map(|method| {
            let seeks_plain_loops = method.seeks_loops() && view.transformations.is_empty();
            Entry {
                engine: method.engine(view.searched(), &words, &options),
                view,
                share: method.share(words.is_some()),
                delay: if seeks_plain_loops { Duration::ZERO } else { HEAD_START_OF_LOOPS },
            }
        }));
    }
    entries
}
