//! From well-typed trees to the core language.
//!
//! The first pass makes a flat table of [`Definition`]s that may have free variables: each local is
//! unique, and whatever might be needed twice is a definition of its own. Then [`lift`] inlines those
//! that are needed once, and passes their free variables to the others.

mod application;
mod expression;
mod lift;
mod matching;
mod missing;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::diagnostic::Diagnostic;
use crate::ir::{self, ConstructorId, Expr, FunctionId, Local, Origin};
use crate::source::Span;
use crate::types::tree::{self, Binding, Group, Match, Target, Var, Variable};
use crate::types::{Builtin, Environment, deeper};

/// Every so many levels an expression is cut off, so that no tree of the core is deep.
const LEVELS_PER_DEFINITION: u32 = 64;

/// A function, a value or a shared expression, before lambda lifting.
struct Definition {
    function: ir::Function,
    /// The arguments are the locals from this one on.
    first: Local,
    /// The function or global value in one run of which the body runs at most once.
    activation: FunctionId,
}

/// The definition that an expression is a part of.
#[derive(Clone)]
struct Context {
    /// The name of the global.
    global: Arc<str>,
    name: Arc<str>,
    span: Span,
    activation: FunctionId,
}

/// A node of the tree, by its address. A clause is visited for each leaf of a decision tree that it
/// is reached from, and finds under its sites what the first visit made.
type Site = usize;

fn site<T>(node: &T) -> Site {
    std::ptr::from_ref(node).addr()
}

pub(crate) struct Lowering<'a> {
    environment: &'a Environment,
    variables: &'a [Variable<'a>],
    /// An atom for each variable in scope.
    meanings: Vec<Option<Expr>>,
    /// Numbered after the functions of the environment. The first `roots` are the results.
    definitions: Vec<Definition>,
    roots: usize,
    locals: Local,
    context: Context,
    depth: u32,
    shared: FxHashMap<Site, Expr>,
    declared: FxHashSet<Site>,
    /// For a match, a local and its constructor: the local of the first field. For a discriminant,
    /// without a constructor and by its position: the local that holds it.
    occurrences: FxHashMap<(Site, Local, Option<ConstructorId>), Local>,
    wrappers: FxHashMap<Builtin, FunctionId>,
    /// The work on decision trees for the global at hand.
    effort: usize,
    diagnostics: Vec<Diagnostic>,
}

/// The functions to append to the environment's, and the warnings.
pub(crate) type Lowered = (Vec<Arc<ir::Function>>, Vec<Diagnostic>);

impl<'a> Lowering<'a> {
    pub fn new(environment: &'a Environment, variables: &'a [Variable<'a>]) -> Self {
        let (name, span, activation) = (Arc::<str>::default(), Span::default(), FunctionId(0));
        Lowering {
            environment,
            variables,
            meanings: vec![None; variables.len()],
            definitions: Vec::new(),
            roots: 0,
            locals: 0,
            context: Context { global: name.clone(), name, span, activation },
            depth: 0,
            shared: FxHashMap::default(),
            declared: FxHashSet::default(),
            occurrences: FxHashMap::default(),
            wrappers: FxHashMap::default(),
            effort: 0,
            diagnostics: Vec::new(),
        }
    }

    /// Lowers the top level of a module, and returns the function of each variable.
    pub fn module(&mut self, groups: &'a [Group<'a>]) -> Vec<(Var, FunctionId)> {
        let functions = self.reserve_variables(groups, true);
        self.roots = self.definitions.len();
        self.define_variables(groups, &functions, true);
        functions.into_iter().flatten().collect()
    }

    /// Adds a result that [`Self::value`] or [`Self::entry`] defines, once all have been added.
    pub fn root(&mut self, name: &str, span: Span, arity: usize) -> FunctionId {
        self.roots += 1;
        self.reserve_named(name.into(), span, arity, true)
    }

    pub fn value(&mut self, root: FunctionId, expression: &'a tree::Expr<'a>) {
        self.define(root, true, |this, _| this.expression(expression));
    }

    /// Defines `root` as the test whether `function` yields `truth` for its arguments.
    pub fn entry(&mut self, root: FunctionId, function: &'a tree::Expr<'a>, truth: ConstructorId) {
        self.definition(root).function.origin = Origin::Anonymous;
        self.define(root, true, |this, arguments| {
            let result = this.application(function, arguments.map(Expr::Local).collect());
            if truth == ConstructorId::TRUE {
                return result;
            }
            let fields = this.fresh(this.environment.info(truth).fields.len());
            let body = constant(ConstructorId::TRUE);
            let branches = Box::new([ir::Branch { constructor: truth, fields, body }]);
            let others = this.environment.siblings(truth).len() > 1;
            let default = others.then(|| constant(ConstructorId::FALSE));
            Expr::Case(Box::new(ir::Case { discriminant: result, branches, default }))
        });
    }

    pub fn finish(self) -> Result<Lowered, Vec<Diagnostic>> {
        if self.diagnostics.iter().any(Diagnostic::is_error) {
            return Err(self.diagnostics.into_iter().filter(Diagnostic::is_error).collect());
        }
        let functions =
            lift::lift(&self.environment.core, self.definitions, self.roots, self.locals);
        Ok((functions.map_err(|error| vec![error])?, self.diagnostics))
    }

    /// The first of `count` new locals.
    fn fresh(&mut self, count: usize) -> Local {
        self.locals += count as Local;
        self.locals - count as Local
    }

    fn definition(&mut self, id: FunctionId) -> &mut Definition {
        &mut self.definitions[id.0 as usize - self.environment.core.functions.len()]
    }

    /// Adds a definition without its body.
    fn reserve(&mut self, name: Arc<str>, span: Span, origin: Origin, arity: usize) -> FunctionId {
        let id =
            FunctionId((self.environment.core.functions.len() + self.definitions.len()) as u32);
        let (first, body) = (self.fresh(arity), Expr::Undefined(span));
        let activation = if arity == 0 { self.context.activation } else { id };
        let function = ir::Function { name, span, origin, arity: arity as u32, locals: 0, body };
        self.definitions.push(Definition { function, first, activation });
        id
    }

    fn reserve_named(
        &mut self,
        name: Arc<str>,
        span: Span,
        arity: usize,
        global: bool,
    ) -> FunctionId {
        let origin = if arity == 0 { Origin::Value } else { Origin::Named };
        let id = self.reserve(name, span, origin, arity);
        if global {
            self.definition(id).activation = id;
        }
        id
    }

    fn reserve_anonymous(&mut self, span: Span, arity: usize) -> FunctionId {
        self.reserve(self.context.name.clone(), span, Origin::Anonymous, arity)
    }

    /// Gives a definition the body that `body` makes from its arguments.
    fn define(
        &mut self,
        id: FunctionId,
        global: bool,
        body: impl FnOnce(&mut Self, std::ops::Range<Local>) -> Expr,
    ) {
        let mut context = self.context.clone();
        let &mut Definition { ref function, first, activation } = self.definition(id);
        let arguments = first..first + function.arity;
        (context.name, context.span) = (function.name.clone(), function.span);
        context.activation = activation;
        if global {
            context.global = context.name.clone();
            self.effort = 0;
        }
        let outer = std::mem::replace(&mut self.context, context);
        self.definition(id).function.body = deeper(|| body(self, arguments));
        self.context = outer;
    }

    /// An atom that evaluates `body` wherever it stands.
    fn outline(&mut self, body: Expr) -> Expr {
        if is_atom(&body) {
            return body;
        }
        let id = self.reserve_anonymous(self.context.span, 0);
        self.definition(id).function.body = body;
        Expr::Call(id, Box::default())
    }

    /// Runs one level of a recursion over the program.
    fn nested(&mut self, level: impl FnOnce(&mut Self) -> Expr) -> Expr {
        self.depth += 1;
        let result = deeper(|| level(self));
        let cut = self.depth.is_multiple_of(LEVELS_PER_DEFINITION);
        self.depth -= 1;
        if cut { self.outline(result) } else { result }
    }

    fn meaning(&self, variable: Var) -> Expr {
        self.meanings[variable].clone().expect("a variable is bound before its scope is lowered")
    }

    /// Lowers the bindings of a `let` or `where`, unless that has been done.
    fn declare(&mut self, groups: &'a [Group<'a>]) {
        if groups.first().is_some_and(|first| self.declared.insert(site(first))) {
            let functions = self.reserve_variables(groups, false);
            self.define_variables(groups, &functions, false);
        }
    }

    /// For each binding, its variables and their definitions.
    fn reserve_variables(
        &mut self,
        groups: &[Group<'a>],
        global: bool,
    ) -> Vec<Vec<(Var, FunctionId)>> {
        let reserve = |binding: &Binding<'a>| {
            let arity = binding.definition.arity();
            let reserve = |variable: Var| {
                let name = self.variables[variable].name;
                let text = match global {
                    true => name.text.into(),
                    false => format!("{}.{}", self.context.global, name.text).into(),
                };
                let id = self.reserve_named(text, name.span, arity, global);
                self.meanings[variable] = Some(reference(id, arity));
                (variable, id)
            };
            binding.target.variables().into_iter().map(reserve).collect()
        };
        groups.iter().flatten().map(reserve).collect()
    }

    fn define_variables(
        &mut self,
        groups: &'a [Group<'a>],
        functions: &[Vec<(Var, FunctionId)>],
        global: bool,
    ) {
        for Binding { target, definition } in groups.iter().flatten() {
            if let (Target::Variable(variable), Some(body)) = (target, definition.plain())
                && body.kind.atom().is_some()
            {
                if global {
                    self.context.name = self.variables[*variable].name.text.into();
                }
                self.meanings[*variable] = Some(self.expression(body));
            }
        }
        for (Binding { target, definition }, functions) in groups.iter().flatten().zip(functions) {
            match (target, functions.first()) {
                (_, None) => {}
                (Target::Variable(_), Some(&(_, id))) => {
                    self.define_function(id, global, definition)
                }
                (Target::Pattern(pattern), Some(&(_, first))) => {
                    let name = self.definition(first).function.name.clone();
                    let whole = self.reserve_named(name, pattern.span, 0, global);
                    self.define_function(whole, global, definition);
                    self.select(&reference(whole, 0), pattern, functions);
                }
            }
        }
    }

    fn define_function(&mut self, id: FunctionId, global: bool, definition: &'a Match<'a>) {
        self.define(id, global, |this, arguments| this.equations(definition, arguments));
    }
}

/// What the name of a function or value stands for.
fn reference(id: FunctionId, arity: usize) -> Expr {
    if arity == 0 { Expr::Call(id, Box::default()) } else { Expr::Closure(id, Box::default()) }
}

fn constant(id: ConstructorId) -> Expr {
    Expr::Construct(id, Box::default())
}

/// Whether an expression is small enough to be copied.
fn is_atom(expression: &Expr) -> bool {
    match expression {
        Expr::Local(_) | Expr::Number(_) | Expr::Undefined(_) => true,
        Expr::Construct(_, operands) | Expr::Call(_, operands) | Expr::Closure(_, operands) => {
            operands.is_empty()
        }
        _ => false,
    }
}

/// `if test then yes else no`
fn conditional(test: Expr, yes: Expr, no: Expr) -> Expr {
    let branch = |constructor, body| ir::Branch { constructor, fields: 0, body };
    match test {
        Expr::Construct(ConstructorId::TRUE, _) => yes,
        Expr::Construct(ConstructorId::FALSE, _) => no,
        discriminant => {
            let branches = [branch(ConstructorId::FALSE, no), branch(ConstructorId::TRUE, yes)];
            Expr::Case(Box::new(ir::Case {
                discriminant,
                branches: branches.into(),
                default: None,
            }))
        }
    }
}
