//! The reader of the text formats: `.trs` for terms, and `.srs` for words.

mod declarations;
mod dialect;
mod section;
mod terms;
mod token;
mod words;

pub(crate) use self::dialect::Dialect;
pub(crate) use self::section::is_ari;
use self::section::{Section, Topic};
pub(crate) use self::terms::looks_like_variable;
pub(crate) use self::token::is_name;
use self::token::{Kind, Token, Tokens};
use crate::draft::{Draft, Fault};
use crate::{ConditionType, Goal, Rule, StartTerms, Strategy, Term};

/// `CONTEXTSENSITIVE` is no strategy of the model, but opens a replacement map.
pub(crate) const STRATEGIES: [(&str, Option<Strategy>); 6] = [
    ("FULL", Some(Strategy::Full)),
    ("INNERMOST", Some(Strategy::Innermost)),
    ("OUTERMOST", Some(Strategy::Outermost)),
    ("LEFTMOST", Some(Strategy::Leftmost)),
    ("RIGHTMOST", Some(Strategy::Rightmost)),
    ("CONTEXTSENSITIVE", None),
];

pub(crate) const CONDITION_TYPES: [(&str, ConditionType); 4] = [
    ("ORIENTED", ConditionType::Oriented),
    ("JOIN", ConditionType::Join),
    ("SEMI-EQUATIONAL", ConditionType::SemiEquational),
    ("OTHER", ConditionType::Other),
];

const GOALS: [(&str, Goal); 2] =
    [("TERMINATION", Goal::Termination), ("COMPLEXITY", Goal::Complexity)];

/// Whether only constructor-based terms start a derivation.
const START_TERMS: [(&str, bool); 2] = [("FULL", false), ("CONSTRUCTOR-BASED", true)];

/// Reads either dialect. Without one, it is found from the content.
pub(crate) fn read(text: &str, dialect: Option<Dialect>, draft: &mut Draft) -> Result<(), Fault> {
    let sections = section::sections(text, draft)?;
    let dialect = dialect.unwrap_or_else(|| dialect::detect(&sections, draft));
    let about = |topic| sections.iter().filter(move |it| it.topic == topic).map(|it| it.body);
    if let Some(Section { heading, .. }) =
        sections.iter().find(|it| dialect == Dialect::Words && it.topic.needs_terms())
    {
        return Err(only_for_terms(*heading));
    }

    let problem = &mut draft.builder.problem;
    problem.goal = setting(about(Topic::Goal), &GOALS)?.unwrap_or_default();
    problem.condition_type = setting(about(Topic::ConditionType), &CONDITION_TYPES)?;
    if setting(about(Topic::StartTerms), &START_TERMS)? == Some(true) {
        problem.start_terms = StartTerms::ConstructorBased;
    }
    about(Topic::Signature).try_for_each(|body| declarations::signature(body, dialect, draft))?;
    match dialect {
        Dialect::Words => words::read(about(Topic::Rules), draft)?,
        Dialect::Terms => {
            let mut reader = terms::Reader::new(draft);
            about(Topic::Variables).try_for_each(|body| reader.variables(body))?;
            about(Topic::Rules).try_for_each(|body| reader.rules(body))?;
            about(Topic::Pairs).try_for_each(|body| reader.pairs(body))?;
            reader.finish();
        }
    }
    // These come last, because only the rules tell the arities.
    about(Topic::Theory).try_for_each(|body| declarations::theory(body, draft))?;
    about(Topic::ReplacementMap).try_for_each(|body| declarations::replacement_map(body, draft))?;
    about(Topic::Strategy).try_for_each(|body| strategy(body, dialect, draft))?;
    match about(Topic::Rules).chain(about(Topic::Pairs)).next() {
        Some(_) => Ok(()),
        None => Err(Fault::syntax(text.trim_end().len(), "the section `(RULES ...)` is missing")),
    }
}

/// The keyword in the sections of one topic, which must agree.
fn setting<'a, T: Copy + PartialEq>(
    bodies: impl Iterator<Item = Tokens<'a>>,
    choices: &[(&str, T)],
) -> Result<Option<T>, Fault> {
    let mut stated = None;
    for mut body in bodies {
        agree(&mut stated, body.peek(), body.keyword(choices)?)?;
        body.close("")?;
    }
    Ok(stated)
}

fn agree<T: Copy + PartialEq>(
    stated: &mut Option<T>,
    word: Token,
    meaning: T,
) -> Result<(), Fault> {
    if *stated.get_or_insert(meaning) == meaning {
        return Ok(());
    }
    Err(Fault::syntax(word.at, format!("`{}` contradicts an earlier section", word.spelling)))
}

fn strategy(mut body: Tokens, dialect: Dialect, draft: &mut Draft) -> Result<(), Fault> {
    let word = body.peek();
    match (body.keyword(&STRATEGIES)?, dialect) {
        (None, Dialect::Terms) => declarations::replacement_map(body, draft),
        (None, Dialect::Words) => Err(only_for_terms(word)),
        (Some(Strategy::Leftmost | Strategy::Rightmost), Dialect::Terms) => {
            Err(Fault::syntax(word.at, format!("`{}` is only for string systems", word.spelling)))
        }
        (Some(strategy), _) => {
            agree(&mut draft.builder.problem.strategy, word, strategy)?;
            body.close("")
        }
    }
}

fn only_for_terms(word: Token) -> Fault {
    Fault::syntax(word.at, format!("a string system cannot have `{}`", word.spelling))
}

fn make_rule(lhs: Term, arrow: Token, rhs: Term) -> Rule {
    if arrow.kind == Kind::Weak { Rule::weak(lhs, rhs) } else { Rule::new(lhs, rhs) }
}

/// The complaint about a rule that begins at `start` and has no arrow at `stuck`.
fn missing_arrow(mut start: Tokens, stuck: Tokens) -> Fault {
    while start.peek().at <= stuck.peek().at && start.peek().kind != Kind::End {
        let token = start.advance();
        if let Some(message) = token.false_arrow() {
            return Fault::syntax(token.at, message);
        }
    }
    stuck.unexpected("`->` or `->=`")
}

/// Warns if the name of a new symbol may have swallowed an arrow.
fn doubt_name(name: Token, draft: &mut Draft) {
    if let Some(message) = name.false_arrow() {
        draft.warn(name.at, message);
    }
}
