//! The front end: from sources, through syntax and types, to the core language.

#[cfg(test)]
mod tests;

use std::sync::{Arc, Mutex, PoisonError};

use crate::diagnostic::Diagnostic;
use crate::ir::{self, Core, FunctionId};
use crate::lower::Lowering;
use crate::source::{Source, Span};
use crate::syntax::{ast, parse_expression, parse_module};
use crate::types::tree::{self, ExprKind};
use crate::types::{
    Environment, Global, Inference, Layer, MOST_ERRORS, Meaning, Resolver, declare_types,
};
use crate::{StopReason, memory};

/// The sources that every program starts with: the prelude and the allocators.
const STANDARD_SOURCES: usize = 2;

type Outcome<T> = Result<T, Vec<Diagnostic>>;

/// A program with a function for an expression, and the type of that.
type Extended = (Core, FunctionId, ir::Type);

/// A checked program in the core language.
#[derive(Clone, Debug)]
pub(crate) struct Compiled {
    pub core: Core,
    pub warnings: Vec<Diagnostic>,
    environment: Arc<Environment>,
}

/// A constraint, ready to be evaluated.
#[derive(Clone, Debug)]
pub(crate) struct Entry {
    pub core: Core,
    /// Takes the parameter, if there is a type for one, and the unknown. Yields the built-in `Bool`.
    pub function: FunctionId,
    pub parameter_type: Option<ir::Type>,
    pub unknown_type: ir::Type,
    /// Functions without arguments, for the expressions that were given.
    pub parameter: Option<FunctionId>,
    pub allocator: Option<FunctionId>,
}

impl Compiled {
    /// Compiles the sources after the prelude. Each sees, and may shadow, those before it.
    pub fn new(sources: &[Source]) -> Outcome<Compiled> {
        let mut environment = standard_environment()?;
        let mut warnings = Vec::new();
        for source in sources {
            warnings.extend(add_module(&mut environment, source)?);
        }
        Ok(Compiled {
            core: environment.core.clone(),
            warnings,
            environment: Arc::new(environment),
        })
    }

    /// The top-level names of the user's sources with their types, in the order of the sources.
    pub fn signatures(&self) -> Vec<(String, String)> {
        let mut globals: Vec<_> = (self.environment.globals())
            .map(|(name, global)| (self.span(global), name, global))
            .filter(|(span, ..)| span.file as usize >= STANDARD_SOURCES)
            .collect();
        globals.sort_by_key(|(span, ..)| (span.file, span.start));
        let signature = |(_, name, global): (_, &str, &Global)| {
            (name.to_owned(), self.environment.show(&global.scheme))
        };
        globals.into_iter().map(signature).collect()
    }

    /// The program with one more function, without arguments, for an expression; and its type.
    pub fn expression(&self, source: &Source) -> Outcome<Extended> {
        self.expression_with_warnings(source).map(|(compiled, _)| compiled)
    }

    /// What is suspicious in an expression that compiles.
    pub fn expression_warnings(&self, source: &Source) -> Vec<Diagnostic> {
        self.expression_with_warnings(source).map(|(_, warnings)| warnings).unwrap_or_default()
    }

    fn expression_with_warnings(&self, source: &Source) -> Outcome<(Extended, Vec<Diagnostic>)> {
        let mut core = self.core.clone();
        let compiled = with_stack(|| {
            let syntax = read_expression(&mut core, source)?;
            let mut resolver = Resolver::new(&self.environment);
            let expression = resolver.expression(&syntax);
            require_none(resolver.errors)?;
            let mut inference = Inference::new(&self.environment, &resolver.variables);
            let ty = inference.expression(&expression).map_err(|error| vec![error])?;
            let mut lowering = Lowering::new(&self.environment, &resolver.variables);
            let function = lowering.root(&source.name, expression.span, 0);
            lowering.value(function, &expression);
            let (functions, mut warnings) = lowering.finish()?;
            warnings.extend(resolver.warnings);
            core.functions.extend(functions);
            Ok((function, ty, warnings))
        });
        let (function, ty, warnings) = compiled.map_err(|errors| locate(errors, &core))?;
        let warnings = locate(warnings, &core);
        Ok(((core, function, ty), warnings))
    }

    /// The function that a top-level name stands for, and its type.
    pub fn global(&self, name: &str) -> Result<(FunctionId, ir::Type), Diagnostic> {
        let global = self.lookup(name)?;
        let Meaning::Function(function) = global.meaning else {
            return Err(Diagnostic::unplaced(format!(
                "`{name}` is built in, and has no definition"
            )));
        };
        let ty = Inference::new(&self.environment, &[]).expand(&global.scheme, self.span(global));
        Ok((function, ty.map_err(|error| error.locate(&self.core.sources))?))
    }

    /// The constraint `name`, or else `constraint`, or else `main`, at the types of the expressions.
    pub fn entry(
        &self,
        name: Option<&str>,
        parameter: Option<&Source>,
        allocator: Option<&Source>,
    ) -> Outcome<Entry> {
        let name = name.map_or_else(|| self.default_entry(), Ok).map_err(|error| vec![error])?;
        let global = self.lookup(name).map_err(|error| vec![error])?;
        let constraint =
            tree::Expr { kind: ExprKind::Global(name, global), span: self.span(global) };
        let mut core = self.core.clone();
        let entry = with_stack(|| {
            let parameter =
                parameter.map(|source| read_expression(&mut core, source)).transpose()?;
            let allocator =
                allocator.map(|source| read_expression(&mut core, source)).transpose()?;
            self.instantiate(&mut core, name, &constraint, [parameter.as_ref(), allocator.as_ref()])
        });
        entry.map_err(|errors| locate(errors, &core))
    }

    /// Makes the entry from a constraint and the syntax of its parameter and allocator.
    fn instantiate<'a>(
        &'a self,
        core: &mut Core,
        name: &str,
        constraint: &tree::Expr<'a>,
        given: [Option<&'a ast::Expr<'a>>; 2],
    ) -> Outcome<Entry> {
        let mut resolver = Resolver::new(&self.environment);
        let given = given.map(|syntax| syntax.map(|syntax| resolver.expression(syntax)));
        require_none(resolver.errors)?;
        let [parameter, allocator] = given.each_ref().map(Option::as_ref);
        let mut inference = Inference::new(&self.environment, &resolver.variables);
        let ty = inference.entry(constraint, parameter, allocator).map_err(|error| vec![error])?;

        let mut lowering = Lowering::new(&self.environment, &resolver.variables);
        let function =
            lowering.root(name, constraint.span, 1 + usize::from(ty.parameter.is_some()));
        let roots = [("parameter", parameter), ("allocator", allocator)]
            .map(|(role, value)| value.map(|value| (lowering.root(role, value.span, 0), value)));
        lowering.entry(function, constraint, ty.truth);
        roots.into_iter().flatten().for_each(|(root, value)| lowering.value(root, value));
        core.functions.extend(lowering.finish()?.0);
        let [parameter, allocator] = roots.map(|root| root.map(|(function, _)| function));
        let (core, parameter_type, unknown_type) = (std::mem::take(core), ty.parameter, ty.unknown);
        Ok(Entry { core, function, parameter_type, unknown_type, parameter, allocator })
    }

    fn default_entry(&self) -> Result<&'static str, Diagnostic> {
        let defined = |name: &&str| self.environment.global(name).is_some();
        ["constraint", "main"].into_iter().find(defined).ok_or_else(|| {
            Diagnostic::unplaced("the program defines neither `constraint` nor `main`")
                .help("define one of them, or name another entry")
        })
    }

    fn lookup(&self, name: &str) -> Result<&Global, Diagnostic> {
        self.environment.global(name).ok_or_else(|| {
            let error = Diagnostic::unplaced(format!("the program does not define `{name}`"));
            Environment::suggest(error, name, self.environment.globals().map(|(name, _)| name))
        })
    }

    /// Where a global is defined; for a built-in one, the start of the prelude.
    fn span(&self, global: &Global) -> Span {
        match global.meaning {
            Meaning::Function(id) => self.core.function(id).span,
            Meaning::Builtin(_) => Span::default(),
        }
    }
}

static STANDARD: Mutex<Option<Outcome<Environment>>> = Mutex::new(None);

/// Frees the compiled prelude, which is otherwise kept for the next program. This matters only before
/// the code is unloaded, or to a leak checker.
pub fn release_cache() {
    // Whoever holds the lock is about to use the prelude.
    if let Ok(mut standard) = STANDARD.try_lock() {
        *standard = None;
    }
}

fn standard_environment() -> Outcome<Environment> {
    let compile = || {
        let mut environment = Environment::builtin();
        add_module(&mut environment, &Source::new("Prelude.hs", prelude_hs::PRELUDE))?;
        add_module(&mut environment, &Source::new("Allocators.hs", prelude_hs::ALLOCATORS))?;
        Ok(environment)
    };
    STANDARD.lock().unwrap_or_else(PoisonError::into_inner).get_or_insert_with(compile).clone()
}

/// Compiles a source into the environment, and returns its warnings.
fn add_module(environment: &mut Environment, source: &Source) -> Outcome<Vec<Diagnostic>> {
    let file = environment.core.sources.len();
    environment.core.sources.push(source.clone());
    let compiled = with_stack(|| {
        let module = parse_module(&source.text, file as u32).map_err(|error| vec![error])?;
        declare_types(environment, &module)?;
        let (layer, (functions, warnings)) = compile_values(environment, &module)?;
        environment.push(layer);
        environment.core.functions.extend(functions);
        Ok(if file < STANDARD_SOURCES { Vec::new() } else { warnings })
    });
    let located = |diagnostics| locate(diagnostics, &environment.core);
    compiled.map(located).map_err(located)
}

fn compile_values(
    environment: &Environment,
    module: &ast::Module<'_>,
) -> Outcome<(Layer, crate::lower::Lowered)> {
    let mut resolver = Resolver::new(environment);
    let groups = resolver.module(module);
    let Resolver { variables, mut errors, mut warnings, garbled, .. } = resolver;
    let mut inference = Inference::new(environment, &variables);
    if !garbled {
        errors.extend(inference.module(&groups));
    }
    require_none(errors)?;

    let mut lowering = Lowering::new(environment, &variables);
    let mut layer = Layer::default();
    for (variable, function) in lowering.module(&groups) {
        let tree::Variable { name, fixity, .. } = variables[variable];
        let compares = (name.span.file as usize) < STANDARD_SOURCES
            && matches!(
                name.text,
                "/=" | "<=" | ">" | ">=" | "compare" | "max" | "min" | "elem" | "notElem"
            );
        let (meaning, scheme) = (Meaning::Function(function), inference.schemes[variable].clone());
        layer.values.insert(name.text.into(), Global { meaning, scheme, fixity, compares });
    }
    let (functions, incomplete) = lowering.finish()?;
    warnings.extend(incomplete);
    Ok((layer, (functions, warnings)))
}

/// Adds a source to the program, and parses it.
fn read_expression<'s>(core: &mut Core, source: &'s Source) -> Outcome<ast::Expr<'s>> {
    core.sources.push(source.clone());
    parse_expression(&source.text, core.sources.len() as u32 - 1).map_err(|error| vec![error])
}

fn require_none(errors: Vec<Diagnostic>) -> Outcome<()> {
    if errors.is_empty() { Ok(()) } else { Err(errors) }
}

/// Locates the first diagnostics, in the order of their places. Each takes a pass over its source.
fn locate(mut diagnostics: Vec<Diagnostic>, core: &Core) -> Vec<Diagnostic> {
    diagnostics.sort_by_key(Diagnostic::position);
    let more = diagnostics.len().saturating_sub(MOST_ERRORS);
    diagnostics.truncate(MOST_ERRORS);
    if let Some(last) = diagnostics.pop_if(|_| more > 0) {
        diagnostics.push(last.help(format!("{more} more after this one are not shown")));
    }
    diagnostics.into_iter().map(|diagnostic| diagnostic.locate(&core.sources)).collect()
}

/// Enough stack to drop the deepest trees, which no recursion of ours does.
const STACK_BYTES: usize = 32 << 20;

fn with_stack<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(STACK_BYTES, STACK_BYTES, work)
}

/// Must come before anything is compiled: [`with_stack`] panics if it cannot get its stack.
pub(crate) fn check_room() -> Result<(), StopReason> {
    let has_stack = stacker::remaining_stack().is_some_and(|bytes| bytes >= STACK_BYTES);
    if !has_stack && memory::recent_room().is_some_and(|room| room < STACK_BYTES) {
        return Err(StopReason::Memory("the compiler".into()));
    }
    Ok(())
}
