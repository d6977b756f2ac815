//! The sections of a text file: where each ends, and which may be skipped.

use super::token::{Kind, Token, Tokens, never_closed};
use crate::Cause;
use crate::draft::{Draft, Fault};
use crate::limits::MAX_DEPTH;

/// What a section that bears on the answer is about.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Topic {
    Variables,
    Signature,
    Rules,
    Pairs,
    Theory,
    Strategy,
    ReplacementMap,
    ConditionType,
    StartTerms,
    Goal,
}

const TOPICS: [(&str, Topic); 11] = [
    ("VAR", Topic::Variables),
    ("SIG", Topic::Signature),
    ("SIGNATURE", Topic::Signature),
    ("RULES", Topic::Rules),
    ("PAIRS", Topic::Pairs),
    ("THEORY", Topic::Theory),
    ("STRATEGY", Topic::Strategy),
    ("REPLACEMENT-MAP", Topic::ReplacementMap),
    ("CONDITIONTYPE", Topic::ConditionType),
    ("STARTTERM", Topic::StartTerms),
    ("GOAL", Topic::Goal),
];

/// Headings that no format has but that plainly bear on the answer, and what to write instead.
const MISTAKEN: [(&[&str], &str); 7] = [
    (&["DP", "DPS", "DEPENDENCY-PAIRS", "DEPENDENCYPAIRS"], "(PAIRS ...)"),
    (&["VARIABLES"], "(VAR ...)"),
    (&["WEAK", "WEAK-RULES", "RELATIVE", "RELATIVE-RULES", "RELRULES"], "(RULES l ->= r)"),
    (&["STRICT", "STRICT-RULES", "CONDITIONS"], "(RULES ...)"),
    (&["EQUATIONS", "THEORIES", "AC"], "(THEORY ...)"),
    (&["INNERMOST", "OUTERMOST", "LEFTMOST", "RIGHTMOST", "STRATEGIES"], "(STRATEGY ...)"),
    (&["CONTEXTSENSITIVE", "REPLACEMENT"], "(REPLACEMENT-MAP ...)"),
];

/// The usual headings of free text.
const REMARKS: [&str; 7] = ["COMMENT", "COMMENTS", "FROM", "AUTHOR", "PROOF", "ANSWER", "STATUS"];

const ARI_COMMANDS: [&str; 5] = ["format", "fun", "rule", "sort", "meta-info"];

impl Topic {
    fn named(heading: &str) -> Option<Self> {
        TOPICS.iter().find(|(name, _)| *name == heading).map(|&(_, topic)| topic)
    }

    /// Whether a string system has no use for it.
    pub fn needs_terms(self) -> bool {
        matches!(
            self,
            Self::Variables
                | Self::Pairs
                | Self::Theory
                | Self::ReplacementMap
                | Self::ConditionType
        )
    }
}

#[derive(Clone, Copy)]
pub(super) struct Section<'a> {
    pub topic: Topic,
    pub heading: Token<'a>,
    /// From just after the heading on.
    pub body: Tokens<'a>,
    /// Whether the body holds parentheses.
    pub is_nested: bool,
}

/// Whether a text that starts with `(` is ARI: its first heading that any format knows decides.
pub(crate) fn is_ari(text: &str) -> bool {
    let mut tokens = Tokens::new(text, 0);
    while let Some(open) = tokens.accept(Kind::Open) {
        let heading = tokens.peek().spelling;
        if heading.starts_with(';')
            || ARI_COMMANDS.contains(&heading.split(';').next().unwrap_or(""))
        {
            return true;
        }
        match extent(text, open.at).end {
            Some(end) if Topic::named(heading).is_none() => tokens = Tokens::new(text, end),
            _ => break,
        }
    }
    false
}

/// The sections that bear on the answer. The last may lack its `)`: whoever reads its body will
/// find a better place to blame than the end of the file.
pub(super) fn sections<'a>(text: &'a str, draft: &mut Draft) -> Result<Vec<Section<'a>>, Fault> {
    let mut sections = Vec::new();
    let mut from = 0;
    loop {
        let mut body = Tokens::new(text, from);
        let open = match body.peek().kind {
            Kind::End => return Ok(sections),
            Kind::Close => return Err(Fault::syntax(body.peek().at, "this `)` closes nothing")),
            _ => body.expect(Kind::Open, "the `(` of a section")?,
        };
        let heading = body.expect(Kind::Name, "the name of a section, such as `RULES`")?;
        let Extent { end, depth, too_deep_at } = extent(text, open.at);
        if let Some(at) = too_deep_at {
            return Err(Fault::new(at, Cause::TooDeep));
        }
        match Topic::named(heading.spelling) {
            Some(topic) => sections.push(Section { topic, heading, body, is_nested: depth > 1 }),
            None if end.is_none() => return Err(never_closed(open.at)),
            None => skip(heading, draft)?,
        }
        from = end.unwrap_or(text.len());
    }
}

#[derive(Default)]
struct Extent {
    /// The offset after the `)`.
    end: Option<usize>,
    /// The most parentheses that are open at once.
    depth: usize,
    too_deep_at: Option<usize>,
}

/// Follows the parentheses from the `(` at `start`.
fn extent(text: &str, start: usize) -> Extent {
    /// Those of the section, and of a constant that is written `a()`.
    const OTHER_PARENTHESES: usize = 2;
    let (mut open, mut depth) = (0, 0);
    for (at, byte) in (start..).zip(text[start..].bytes()) {
        match byte {
            b'(' if open == MAX_DEPTH + OTHER_PARENTHESES => {
                return Extent { too_deep_at: Some(at), ..Extent::default() };
            }
            b'(' => (open, depth) = (open + 1, depth.max(open + 1)),
            b')' if open == 1 => return Extent { end: Some(at + 1), depth, too_deep_at: None },
            b')' => open -= 1,
            _ => {}
        }
    }
    Extent { depth, ..Extent::default() }
}

/// Lets an unknown section pass, unless it was probably meant to be understood.
fn skip(heading: Token, draft: &mut Draft) -> Result<(), Fault> {
    let Token { at, spelling, .. } = heading;
    if REMARKS.iter().any(|remark| remark.eq_ignore_ascii_case(spelling.trim_end_matches(':'))) {
        return Ok(());
    }
    if let Some(meant) = meant_by(&spelling.to_ascii_uppercase()) {
        let message =
            format!("there is no section `{spelling}`: write `{meant}`, or `(COMMENT ...)`");
        return Err(Fault::syntax(at, message));
    }
    draft.warn(at, format!("the section `{spelling}` is unknown, and is skipped"));
    Ok(())
}

fn meant_by(heading: &str) -> Option<String> {
    let resembles = |name: &str| {
        let slips = match name.len() {
            ..3 => 0,
            3..7 => 1,
            _ => 2,
        };
        heading.len().abs_diff(name.len()) <= slips && strsim::osa_distance(heading, name) <= slips
    };
    let misspelt = TOPICS.iter().find(|(name, _)| resembles(name));
    let mistaken = || MISTAKEN.iter().find(|(names, _)| names.iter().any(|name| resembles(name)));
    let misspelt = misspelt.map(|(name, _)| format!("({name} ...)"));
    misspelt.or_else(|| mistaken().map(|&(_, meant)| meant.into()))
}
