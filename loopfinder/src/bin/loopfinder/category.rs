//! The categories of the Termination Competition, and what each says about a problem.

use tpdb_input::{Problem, Strategy};

/// A category of first-order rewriting whose meaning a [`Problem`] can hold.
pub struct Category {
    name: &'static str,
    strategy: Strategy,
    /// What its problems may have beyond plain rules.
    extension: Option<Extension>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Extension {
    WeakRules,
    ReplacementMap,
    Theory,
    Conditions,
}

/// `SRS_Cycle` is absent on purpose: its files look like string systems, but rewrite cycles.
const CATEGORIES: [(&str, Strategy, Option<Extension>); 11] = [
    ("TRS_Standard", Strategy::Full, None),
    ("SRS_Standard", Strategy::Full, None),
    ("TRS_Relative", Strategy::Full, Some(Extension::WeakRules)),
    ("SRS_Relative", Strategy::Full, Some(Extension::WeakRules)),
    ("TRS_Innermost", Strategy::Innermost, None),
    ("TRS_Outermost", Strategy::Outermost, None),
    ("TRS_Contextsensitive", Strategy::Full, Some(Extension::ReplacementMap)),
    ("TRS_Equational", Strategy::Full, Some(Extension::Theory)),
    ("TRS_Conditional", Strategy::Full, Some(Extension::Conditions)),
    ("TRS_Conditional_Termination", Strategy::Full, Some(Extension::Conditions)),
    ("TRS_Conditional_Operational_Termination", Strategy::Full, Some(Extension::Conditions)),
];

/// Two of the file, `--category` and `--strategy` disagree.
#[derive(Debug, thiserror::Error)]
pub enum Contradiction {
    #[error(
        "the file states {stated} rewriting, but --category {category} means {meant} rewriting"
    )]
    Strategy { category: &'static str, stated: Strategy, meant: Strategy },
    #[error("the file states {stated} rewriting, but --strategy says {asked}")]
    Asked { stated: Strategy, asked: Strategy },
    #[error("--category {category} means {meant} rewriting, but --strategy says {asked}")]
    Options { category: &'static str, meant: Strategy, asked: Strategy },
    #[error("the file has {feature}, which --category {category} does not allow")]
    Extension { category: &'static str, feature: &'static str },
}

/// `problem` under the strategy that was asked for.
pub fn impose_strategy(problem: Problem, asked: Strategy) -> Result<Problem, Contradiction> {
    match problem.stated_strategy() {
        Some(stated) if stated != asked => Err(Contradiction::Asked { stated, asked }),
        _ => Ok(problem.with_strategy(asked)),
    }
}

impl Category {
    pub fn named(name: &str) -> Option<Self> {
        let (name, strategy, extension) = CATEGORIES.into_iter().find(|entry| entry.0 == name)?;
        Some(Self { name, strategy, extension })
    }

    pub fn admit(&self, asked: Strategy) -> Result<(), Contradiction> {
        let Self { name: category, strategy: meant, .. } = *self;
        if meant == asked { Ok(()) } else { Err(Contradiction::Options { category, meant, asked }) }
    }

    /// `problem` under the strategy of this category.
    pub fn impose(&self, problem: Problem) -> Result<Problem, Contradiction> {
        let category = self.name;
        if let Some(stated) = problem.stated_strategy().filter(|&stated| stated != self.strategy) {
            return Err(Contradiction::Strategy { category, stated, meant: self.strategy });
        }
        let signature = problem.signature();
        let extensions = [
            (Extension::WeakRules, problem.is_relative(), "weak rules"),
            (Extension::ReplacementMap, signature.has_replacement_map(), "a replacement map"),
            (Extension::Theory, signature.has_theory(), "a theory"),
            (Extension::Conditions, problem.is_conditional(), "conditions"),
        ];
        for (extension, is_used, feature) in extensions {
            if is_used && self.extension != Some(extension) {
                return Err(Contradiction::Extension { category, feature });
            }
        }
        Ok(problem.with_strategy(self.strategy))
    }
}
