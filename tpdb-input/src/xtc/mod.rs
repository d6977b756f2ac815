//! The reader of XTC, the XML format of TPDB.

mod document;
mod guard;
mod markup;
mod schema;

use self::document::{List, Node, Rules, StartTerm, Text};
use crate::draft::{At, Declared, Draft, Fault, THEORIES, choose, number};
use crate::{ConditionType, Goal, Malformed, Rule, StartTerms, Strategy, Term};

pub(crate) const GOALS: [(&str, Goal); 2] =
    [("termination", Goal::Termination), ("complexity", Goal::Complexity)];

pub(crate) const STRATEGIES: [(&str, Strategy); 3] = [
    ("FULL", Strategy::Full),
    ("INNERMOST", Strategy::Innermost),
    ("OUTERMOST", Strategy::Outermost),
];

pub(crate) const CONDITION_TYPES: [(&str, ConditionType); 3] = [
    ("ORIENTED", ConditionType::Oriented),
    ("JOIN", ConditionType::Join),
    ("OTHER", ConditionType::Other),
];

pub(crate) fn read(text: &str, draft: &mut Draft) -> Result<(), Fault> {
    let document::Problem { goal, trs, strategy, startterm } =
        serde_xml_rs::from_str(&guard::restate(text)?)
            .map_err(|error| Fault::syntax(0, format!("cannot read the XML: {error}")))?;
    draft.builder.goal(goal.choose(&GOALS)?).strategy(strategy.choose(&STRATEGIES)?);
    draft.builder.start_terms(match startterm {
        None | Some(StartTerm::Full) => StartTerms::All,
        Some(StartTerm::ConstructorBased) => StartTerms::ConstructorBased,
        Some(StartTerm::Automaton { automatonstuff }) => StartTerms::Automaton(automatonstuff.text),
    });
    if let Some(kind) = trs.conditiontype {
        draft.builder.condition_type(kind.choose(&CONDITION_TYPES)?);
    }
    trs.signature.items.iter().try_for_each(|symbol| declare(symbol, draft))?;
    trs.rules.items.iter().try_for_each(|rules| match rules {
        Rules::Strict(rule) => add(rule, Rule::new, draft),
        Rules::Weak(rules) => rules.items.iter().try_for_each(|rule| add(rule, Rule::weak, draft)),
    })
}

impl Text {
    fn choose<T: Copy>(&self, choices: &[(&str, T)]) -> Result<T, Fault> {
        choose(self.at, &self.text, choices)
    }

    fn number(&self) -> Result<usize, Fault> {
        number(self.at, &self.text)
    }
}

fn declare(symbol: &document::Symbol, draft: &mut Draft) -> Result<(), Fault> {
    let entries = |map: &List<Text>| map.items.iter().map(Text::number).collect();
    draft.declare(Declared {
        at: symbol.name.at,
        name: &symbol.name.text,
        arity: symbol.arity.number()?,
        replacement_map: symbol.replacementmap.as_ref().map(entries).transpose()?,
        theory: symbol.theory.as_ref().map(|theory| theory.choose(&THEORIES)).transpose()?,
    })
}

fn add(
    read: &document::Rule,
    make: fn(Term, Term) -> Rule,
    draft: &mut Draft,
) -> Result<(), Fault> {
    let mut rule = make(term(&read.lhs, draft)?, term(&read.rhs, draft)?);
    for condition in read.conditions.iter().flat_map(|conditions| &conditions.items) {
        rule = rule.with_condition(term(&condition.lhs, draft)?, term(&condition.rhs, draft)?);
    }
    let at = read.lhs.items.last().map_or(0, |root| root.at);
    draft.builder.rule(rule).at(at).map(drop)
}

fn term(nodes: &List<Node>, draft: &mut Draft) -> Result<Term, Fault> {
    let mut stack = Vec::new();
    for Node { at, arity, name } in &nodes.items {
        let term = match *arity {
            None => draft.variable(*at, name)?,
            Some(arity) => {
                let applied = draft.apply(*at, name, &mut stack, arity)?;
                applied.ok_or_else(|| Malformed::Undeclared { name: name.clone() }).at(*at)?
            }
        };
        stack.push(term);
    }
    Ok(stack.pop().expect("the guard admits no side without a term"))
}
