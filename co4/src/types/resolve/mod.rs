//! Name resolution: local scopes, and the binding groups of declarations.

mod dependency;
mod expression;
mod fixity;
mod pattern;
mod record;

pub(super) use dependency::components;
use rustc_hash::FxHashMap;

use super::environment::{DEFAULT_FIXITY, duplicate, require_distinct};
use super::tree::{Binding, Clause, Group, Match, Qualifier, Target, Var, Variable};
use super::{Environment, Scheme, deeper};
use crate::diagnostic::Diagnostic;
use crate::ir::ConstructorId;
use crate::source::Span;
use crate::syntax::ast::{self, Name};

/// How deep a tree may be, with each operator of a chain and element of a list pattern as a level.
const DEEPEST: usize = 20_000;
/// The errors after which no more are looked for.
pub(crate) const MOST_ERRORS: usize = 50;

/// Turns syntax into [trees](super::tree). It goes on after an error, to find further ones.
pub(crate) struct Resolver<'a> {
    environment: &'a Environment,
    pub variables: Vec<Variable<'a>>,
    pub errors: Vec<Diagnostic>,
    pub warnings: Vec<Diagnostic>,
    /// Whether an error has left a tree whose types would only mislead.
    pub garbled: bool,
    scope: FxHashMap<&'a str, Var>,
    /// What to restore in `scope` when the variables go out of it.
    shadowed: Vec<(&'a str, Option<Var>)>,
    /// The first of the variables that are being bound together, and so must differ.
    siblings: Var,
    /// The declarations around the expression at hand.
    blocks: Vec<Block>,
    /// For a variable whose type is to be inferred, its block and its binding there.
    inferred_in: Vec<Option<(usize, usize)>>,
    depth: usize,
}

struct Block {
    /// The binding that is being resolved.
    current: usize,
    /// For each binding, those whose types it needs.
    needs: Vec<Vec<usize>>,
}

impl<'a> Resolver<'a> {
    pub fn new(environment: &'a Environment) -> Self {
        Resolver {
            environment,
            variables: Vec::new(),
            errors: Vec::new(),
            warnings: Vec::new(),
            garbled: false,
            scope: FxHashMap::default(),
            shadowed: Vec::new(),
            siblings: 0,
            blocks: Vec::new(),
            inferred_in: Vec::new(),
            depth: 0,
        }
    }

    /// The bindings of a module whose types are declared: first the field selectors.
    pub fn module(&mut self, module: &'a ast::Module<'a>) -> Vec<Group<'a>> {
        let mut groups = self.selectors(module);
        self.siblings = 0;
        let constructors = module.data_types.iter().flat_map(|data| &data.constructors);
        groups.extend(self.block(&module.declarations, |name| {
            constructors.clone().any(|constructor| constructor.name.text == name)
        }));
        groups
    }

    /// A variable that no name refers to.
    fn hidden(&mut self, name: Name<'a>) -> Var {
        self.variables.push(Variable { name, fixity: DEFAULT_FIXITY, signature: None });
        self.inferred_in.push(None);
        self.variables.len() - 1
    }

    fn bind(&mut self, name: Name<'a>) -> Var {
        let variable = self.hidden(name);
        let earlier = self.scope.insert(name.text, variable);
        if let Some(first) = earlier.filter(|&earlier| earlier >= self.siblings) {
            let error = duplicate("a definition of", name, self.variables[first].name.span);
            self.errors.push(error.help(
                "the equations of a function stand together, and patterns bind a variable once",
            ));
            self.garbled = true;
        }
        self.shadowed.push((name.text, earlier));
        variable
    }

    fn mention(&mut self, name: &str) -> Option<Var> {
        let variable = *self.scope.get(name)?;
        if let Some((block, binding)) = self.inferred_in[variable] {
            let Block { current, needs } = &mut self.blocks[block];
            needs[*current].push(binding);
        }
        Some(variable)
    }

    /// Runs `inner`, and then takes the variables that it bound out of scope.
    fn scoped<T>(&mut self, inner: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.shadowed.len();
        let result = inner(self);
        for (name, earlier) in self.shadowed.drain(outer..).rev() {
            match earlier {
                Some(variable) => self.scope.insert(name, variable),
                None => self.scope.remove(name),
            };
        }
        result
    }

    /// Runs `inner`, which makes a part of the tree that lies `levels` further down.
    fn nested<T>(
        &mut self,
        levels: usize,
        span: Span,
        inner: impl FnOnce(&mut Self) -> T,
    ) -> Option<T> {
        if self.depth + levels > DEEPEST {
            self.errors.push(Diagnostic::error(span, "this is nested too deeply").help(format!(
                "the limit is {DEEPEST} levels, and each operator of a chain is one; \
                 use a list, or split the definition"
            )));
            self.garbled = true;
            return None;
        }
        self.depth += levels;
        let result = deeper(|| inner(self));
        self.depth -= levels;
        Some(result)
    }

    /// Reports an error that takes a search to word, unless there are enough already.
    fn report(&mut self, error: impl FnOnce(&Self) -> Diagnostic) {
        if self.errors.len() < MOST_ERRORS {
            self.errors.push(error(self));
        }
    }

    fn constructor(&mut self, name: Name<'a>) -> Option<ConstructorId> {
        let found = self.environment.find(|layer| layer.constructors.get(name.text)).copied();
        if found.is_none() {
            self.report(|this| {
                let layers = this.environment.layers.iter().rev();
                let names = layers.flat_map(|layer| layer.constructors.keys()).map(|name| &**name);
                Environment::unknown("the constructor", name, names)
            });
        }
        found
    }

    fn signature(&mut self, ty: &ast::Type<'a>) -> Option<Scheme> {
        self.environment.signature(ty).map_err(|error| self.errors.push(error)).ok()
    }

    /// Brings the variables of a `let` or `where` into scope.
    fn declarations(&mut self, declarations: &'a ast::Declarations<'a>) -> Vec<Group<'a>> {
        let ast::Declarations { signatures, fixities, bindings } = declarations;
        if signatures.is_empty() && fixities.is_empty() && bindings.is_empty() {
            return Vec::new();
        }
        self.siblings = self.variables.len();
        let span = self.variables.last().map_or(Span::default(), |variable| variable.name.span);
        self.nested(1, span, |this| this.block(declarations, |_| false)).unwrap_or_default()
    }

    fn block(
        &mut self,
        declarations: &'a ast::Declarations<'a>,
        is_constructor: impl Fn(&str) -> bool,
    ) -> Vec<Group<'a>> {
        let first = self.variables.len();
        let mut targets = Vec::with_capacity(declarations.bindings.len());
        for (index, binding) in declarations.bindings.iter().enumerate() {
            let start = self.variables.len();
            targets.push(match binding {
                ast::Binding::Function(name, _) => Target::Variable(self.bind(*name)),
                ast::Binding::Pattern(pattern, _) => Target::Pattern(self.pattern(pattern)),
            });
            self.inferred_in[start..].fill(Some((self.blocks.len(), index)));
        }
        let variables = first..self.variables.len();
        self.annotate(declarations, is_constructor);
        for target in &targets {
            if let &Target::Variable(variable) = target
                && self.variables[variable].signature.is_some()
            {
                self.inferred_in[variable] = None;
            }
        }

        let block = self.blocks.len();
        self.blocks.push(Block { current: 0, needs: vec![Vec::new(); targets.len()] });
        let mut bindings = Vec::with_capacity(targets.len());
        for (target, binding) in targets.into_iter().zip(&declarations.bindings) {
            self.blocks[block].current = bindings.len();
            bindings.push(Some(Binding { target, definition: self.definition(binding) }));
        }
        self.inferred_in[variables].fill(None);
        let groups = components(&self.blocks.remove(block).needs).into_iter();
        groups.map(|group| group.iter().filter_map(|&n| bindings[n].take()).collect()).collect()
    }

    /// Attaches signatures and fixities to the variables that were just bound.
    fn annotate(
        &mut self,
        declarations: &'a ast::Declarations<'a>,
        is_constructor: impl Fn(&str) -> bool,
    ) {
        let ast::Declarations { signatures, fixities, .. } = declarations;
        require_distinct("the signature of", signatures.iter().map(|s| s.0), &mut self.errors);
        require_distinct("the fixity of", fixities.iter().map(|f| f.0), &mut self.errors);
        for (name, ty) in signatures {
            if let Some(variable) = self.sibling("signature", *name) {
                self.variables[variable].signature = self.signature(ty);
            }
        }
        for (name, fixity) in fixities.iter().filter(|(name, _)| !is_constructor(name.text)) {
            if let Some(variable) = self.sibling("fixity", *name) {
                self.variables[variable].fixity = *fixity;
            }
        }
    }

    fn sibling(&mut self, what: &str, name: Name<'a>) -> Option<Var> {
        let found = self.scope.get(name.text).copied().filter(|&found| found >= self.siblings);
        if found.is_none() {
            self.report(|this| {
                let message = format!("`{}` has a {what}, but no definition beside it", name.text);
                let names = this.variables[this.siblings..].iter().map(|other| other.name.text);
                Environment::suggest(Diagnostic::error(name.span, message), name.text, names)
            });
        }
        found
    }

    fn definition(&mut self, binding: &'a ast::Binding<'a>) -> Match<'a> {
        match binding {
            ast::Binding::Function(name, clauses) => self.clauses(clauses, name.span),
            ast::Binding::Pattern(pattern, body) => {
                Match { clauses: vec![self.clause(&[], body)], span: pattern.span, written: true }
            }
        }
    }

    fn clauses(&mut self, clauses: &'a [ast::Clause<'a>], span: Span) -> Match<'a> {
        let clauses = clauses.iter().map(|clause| self.clause(&clause.patterns, &clause.body));
        Match { clauses: clauses.collect(), span, written: true }
    }

    fn clause(&mut self, patterns: &'a [ast::Pattern<'a>], body: &'a ast::Body<'a>) -> Clause<'a> {
        self.scoped(|this| {
            let patterns = this.patterns(patterns);
            let locals = this.declarations(&body.locals);
            let choices = body.choices.iter().map(|(guards, result)| {
                this.scoped(|this| (this.qualifiers(guards), this.expression(result)))
            });
            Clause { patterns, locals, choices: choices.collect() }
        })
    }

    fn qualifiers(&mut self, qualifiers: &'a [ast::Qualifier<'a>]) -> Vec<Qualifier<'a>> {
        let resolve = |qualifier: &'a ast::Qualifier<'a>| match qualifier {
            ast::Qualifier::Test(test) => Qualifier::Test(self.expression(test)),
            ast::Qualifier::Bind(pattern, value) => {
                let value = self.expression(value);
                self.siblings = self.variables.len();
                Qualifier::Bind(self.pattern(pattern), value)
            }
            ast::Qualifier::Let(declarations) => Qualifier::Let(self.declarations(declarations)),
        };
        qualifiers.iter().map(resolve).collect()
    }
}
