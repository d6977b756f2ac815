//! Which element of XTC may hold which. Unlike `xtc.xsd`, it leaves their order free.

/// How often an element may stand in its parent.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Occurs {
    Once,
    Optional,
    Repeated,
}

/// A part of an element's content, which any one of these elements fills.
pub(super) type Slot = (Occurs, &'static [&'static str]);

/// The parent of the root element.
pub(super) const DOCUMENT: &str = "";

/// The elements that only a higher-order problem has.
pub(super) const HIGHER_ORDER: [&str; 2] = ["lambda", "application"];

/// The signature with types, which first-order rules may have as well.
pub(super) const TYPED_SIGNATURE: &str = "higherOrderSignature";

/// The content of a known element, or `None` if it holds text.
pub(super) fn slots(element: &str) -> Option<&'static [Slot]> {
    use Occurs::{Once, Optional, Repeated};
    Some(match element {
        "lhs" | "rhs" | "arg" => &[(Once, &["funapp", "var", "lambda", "application"])],
        "funapp" => &[(Once, &["name"]), (Repeated, &["arg"])],
        DOCUMENT => &[(Once, &["problem"])],
        "problem" => &[
            (Once, &["trs"]),
            (Once, &["strategy"]),
            (Optional, &["startterm"]),
            (Optional, &["status"]),
            (Optional, &["metainformation"]),
        ],
        "trs" => &[
            (Once, &["rules"]),
            (Once, &["signature", TYPED_SIGNATURE]),
            (Optional, &["comment"]),
            (Optional, &["conditiontype"]),
        ],
        "rules" => &[(Repeated, &["rule", "relrules"])],
        "relrules" => &[(Repeated, &["rule"])],
        "rule" => &[(Once, &["lhs"]), (Once, &["rhs"]), (Optional, &["conditions"])],
        "conditions" => &[(Repeated, &["condition"])],
        "condition" => &[(Once, &["lhs"]), (Once, &["rhs"])],
        "signature" => &[(Repeated, &["funcsym"])],
        "funcsym" => &[
            (Once, &["name"]),
            (Once, &["arity"]),
            (Optional, &["theory"]),
            (Optional, &["replacementmap"]),
        ],
        TYPED_SIGNATURE => {
            &[(Optional, &["variableTypeInfo"]), (Optional, &["functionSymbolTypeInfo"])]
        }
        "variableTypeInfo" => &[(Repeated, &["varDeclaration"])],
        "varDeclaration" => &[(Once, &["var"]), (Once, &["type"])],
        "functionSymbolTypeInfo" => &[(Repeated, &["funcDeclaration"])],
        "funcDeclaration" => &[(Once, &["name"]), (Once, &["typeDeclaration"])],
        "typeDeclaration" | "arrow" => &[(Repeated, &["type"])],
        "type" => &[(Once, &["basic", "arrow"])],
        "replacementmap" => &[(Repeated, &["entry"])],
        "startterm" => &[(Once, &["constructor-based", "full", "automaton"])],
        "automaton" => &[(Once, &["automatonstuff"])],
        "status" => &[(Once, &["no", "maybe", "yes"])],
        "yes" => &[(Optional, &["lowerbound"]), (Optional, &["upperbound"])],
        "metainformation" => &[(Repeated, &["originalfilename", "author", "date", "comment"])],
        "constructor-based" | "full" | "no" | "maybe" => &[],
        _ => return None,
    })
}
