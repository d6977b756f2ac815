//! The elements of XTC that bear on the answer, as the guard restates them.

use serde::Deserialize;

#[derive(Deserialize)]
pub(super) struct Problem {
    #[serde(rename = "type")]
    pub goal: Text,
    pub trs: Trs,
    pub strategy: Text,
    pub startterm: Option<StartTerm>,
}

#[derive(Deserialize)]
pub(super) struct Trs {
    pub rules: List<Rules>,
    pub signature: Option<List<Symbol>>,
    #[serde(rename = "higherOrderSignature")]
    pub types: Option<Types>,
    pub conditiontype: Option<Text>,
}

/// An element whose children form a list.
#[derive(Deserialize)]
pub(super) struct List<T> {
    #[serde(rename = "#content", default = "Vec::new")]
    pub items: Vec<T>,
}

#[derive(Deserialize)]
pub(super) enum Rules {
    #[serde(rename = "rule")]
    Strict(Rule),
    #[serde(rename = "relrules")]
    Weak(List<Rule>),
}

/// A `<rule>` or a `<condition>`.
#[derive(Deserialize)]
pub(super) struct Rule {
    pub lhs: List<Node>,
    pub rhs: List<Node>,
    pub conditions: Option<List<Rule>>,
}

/// A `<funapp>` or an `<arrow>`, after its arguments, or a `<var>` or a `<basic>`, which has no arity.
#[derive(Deserialize)]
pub(super) struct Node {
    #[serde(rename = "@at")]
    pub at: usize,
    #[serde(rename = "@arity")]
    pub arity: Option<usize>,
    #[serde(rename = "#text", default)]
    pub name: String,
}

#[derive(Deserialize)]
pub(super) struct Symbol {
    pub name: Text,
    pub arity: Text,
    pub theory: Option<Text>,
    pub replacementmap: Option<List<Text>>,
}

#[derive(Deserialize)]
pub(super) struct Types {
    #[serde(rename = "variableTypeInfo")]
    pub variables: Option<List<Typed>>,
    #[serde(rename = "functionSymbolTypeInfo")]
    pub symbols: Option<List<Typed>>,
}

/// A `<varDeclaration>` or a `<funcDeclaration>`.
#[derive(Deserialize)]
pub(super) struct Typed {
    pub name: Text,
    /// The types of any arguments, and then that of the result.
    #[serde(rename = "typeDeclaration", alias = "type")]
    pub types: List<Node>,
}

#[derive(Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum StartTerm {
    Full,
    ConstructorBased,
    Automaton { automatonstuff: Text },
}

#[derive(Deserialize)]
pub(super) struct Text {
    #[serde(rename = "@at")]
    pub at: usize,
    #[serde(rename = "#text", default)]
    pub text: String,
}
