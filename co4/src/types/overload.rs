//! The few standard names whose meaning depends on their type: `Enum`, `Bounded` and `union`.
//!
//! There are no dictionaries, so each use has one instance, which its top-level definition must
//! settle. A type that it leaves open is `Nat`, or for `union` an allocator.

use std::cell::OnceCell;
use std::rc::Rc;

use super::infer::Checked;
use super::scheme::Head;
use super::unify::Ty;
use super::{Environment, Global, Inference};
use crate::diagnostic::Diagnostic;
use crate::ir::TypeId;
use crate::source::Span;

/// The prelude defines each for enumerations, with `In` after its name, and most for `Nat`.
const METHODS: [&str; 10] = [
    "succ",
    "pred",
    "fromEnum",
    "toEnum",
    "minBound",
    "maxBound",
    "enumFrom",
    "enumFromTo",
    "enumFromThen",
    "enumFromThenTo",
];

/// One use of an overloaded name.
pub(crate) struct Overloaded<'a> {
    pub name: &'a str,
    span: Span,
    /// For `Nat`; or `union` for allocators.
    usual: Option<&'a Global>,
    /// For an enumeration, whose constructors it takes first; or `union` for lists.
    other: &'a Global,
    instance: OnceCell<Instance>,
}

#[derive(Clone, Copy)]
enum Instance {
    Usual,
    Lists,
    Enumeration(TypeId),
}

/// A use without an instance yet, and the type that decides it.
pub(super) type Pending<'a> = (Rc<Overloaded<'a>>, Ty);

impl<'a> Overloaded<'a> {
    /// A use of the standard `name`, if that is overloaded.
    pub(super) fn new(environment: &'a Environment, name: &'a str, span: Span) -> Option<Rc<Self>> {
        let other = match name {
            "union" => environment.standard("unionList")?,
            _ if METHODS.contains(&name) => environment.standard(&format!("{name}In"))?,
            _ => return None,
        };
        let usual = environment.standard(name);
        Some(Rc::new(Overloaded { name, span, usual, other, instance: OnceCell::new() }))
    }

    /// Once inference has chosen: the function, and the type whose constructors it takes first.
    pub fn meaning(&self) -> Option<(&'a Global, Option<TypeId>)> {
        Some(match *self.instance.get()? {
            Instance::Usual => (self.usual?, None),
            Instance::Lists => (self.other, None),
            Instance::Enumeration(id) => (self.other, Some(id)),
        })
    }
}

impl<'a> Inference<'a> {
    /// The type of a use, whose instance is left for [`Self::settle`].
    pub(super) fn overloaded(&mut self, used: &Rc<Overloaded<'a>>) -> Ty {
        let subject = self.unifier.fresh();
        self.pending.push((used.clone(), subject));
        if used.name == "union" {
            let partial = self.unifier.apply(Head::Function, &[subject, subject]);
            return self.unifier.apply(Head::Function, &[subject, partial]);
        }
        let whole = self.unifier.substitute(&used.other.scheme.ty, &[subject]);
        self.split(whole).expect("a method takes the list of constructors").1
    }

    /// Chooses the instances of the uses from `first` on. Inside a top-level definition, a type
    /// that is still open is kept from being generalised, and waits.
    pub(super) fn settle(&mut self, first: usize) -> Checked {
        for (used, subject) in self.pending.split_off(first) {
            let open = self.unifier.is_open(subject);
            if open && self.unifier.level > 0 {
                let level = std::mem::replace(&mut self.unifier.level, 1);
                let outer = self.unifier.fresh();
                self.unifier.level = level;
                self.expect(used.span, outer, subject)?;
                self.pending.push((used, subject));
                continue;
            }
            let usual = if used.name == "union" { TypeId::ALLOCATOR } else { TypeId::NAT };
            if open && used.usual.is_some() {
                self.unifier.level += 1;
                self.expect_data(used.span, subject, usual)?;
                self.unifier.level -= 1;
            }
            let Some(instance) = self.instance(&used, subject, usual) else {
                return Err(self.no_instance(&used, subject, open));
            };
            used.instance.get_or_init(|| instance);
        }
        Ok(())
    }

    fn instance(&mut self, used: &Overloaded<'a>, ty: Ty, usual: TypeId) -> Option<Instance> {
        let (Head::Data(id), _) = self.unifier.shape(ty)? else { return None };
        if id == usual {
            return used.usual.and(Some(Instance::Usual));
        }
        if used.name == "union" {
            return (id == TypeId::LIST).then_some(Instance::Lists);
        }
        let constructors = &self.environment.core.data_type(id).constructors;
        let plain = constructors.iter().all(|&id| self.environment.info(id).fields.is_empty());
        (plain && !constructors.is_empty()).then_some(Instance::Enumeration(id))
    }

    fn no_instance(&mut self, used: &Overloaded<'a>, subject: Ty, open: bool) -> Diagnostic {
        let Overloaded { name, span, .. } = *used;
        let what = if name.starts_with("enum") { "this range".into() } else { format!("`{name}`") };
        if open {
            return Diagnostic::error(span, format!("cannot tell the type of {what}"))
                .help("give the definition a signature, or write `(e :: T)`");
        }
        let is_nat = matches!(self.unifier.shape(subject), Some((Head::Data(TypeId::NAT), _)));
        let [ty] = self.unifier.describe([subject]);
        let help = match name {
            "union" => "it joins two allocators or two lists",
            "maxBound" if is_nat => "there is no largest number",
            _ if is_nat => {
                return Diagnostic::error(span, "infinite lists are not supported")
                    .help("evaluation is eager, so a range needs an end: `[0 .. length xs]`");
            }
            _ => {
                "there are no classes: it needs `Nat`, or one type whose constructors have no fields"
            }
        };
        Diagnostic::error(span, format!("{what} is not supported for the type `{ty}`")).help(help)
    }
}
