//! Declarations of data types and synonyms, and the meaning of a written type.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::builtin::LARGEST_TUPLE;
use super::environment::{ConstructorInfo, DEFAULT_FIXITY, require_distinct};
use super::resolve::components;
use super::scheme::{Head, Scheme, Synonym, Type};
use super::unify::{Unifier, too_large};
use super::{Environment, Layer, arguments, deeper};
use crate::diagnostic::Diagnostic;
use crate::ir::{self, ConstructorId, TypeId};
use crate::syntax::ast::{self, Name};

/// Brings the types, constructors and field labels of a module into scope.
pub(crate) fn declare_types(
    environment: &mut Environment,
    module: &ast::Module<'_>,
) -> Result<(), Vec<Diagnostic>> {
    let mut errors = duplicates(module);
    if !errors.is_empty() {
        return Err(errors);
    }
    let mut layer = Layer::default();
    let mut new_types = Vec::new();
    let mut next = environment.core.constructors.len() as u32;
    for data in &module.data_types {
        let id = environment.redeclared(data, &mut layer).unwrap_or_else(|| {
            let id = TypeId(environment.core.types.len() as u32);
            let first = next;
            next += data.constructors.len() as u32;
            environment.core.types.push(Arc::new(ir::DataType {
                name: data.name.text.into(),
                parameters: data.parameters.len() as u32,
                constructors: (first..next).map(ConstructorId).collect(),
            }));
            new_types.push((id, data));
            id
        });
        layer.types.insert(data.name.text.into(), Head::Data(id));
    }
    environment.declare_synonyms(&mut layer, &module.synonyms).map_err(|error| vec![error])?;
    for (id, data) in new_types {
        for constructor in &data.constructors {
            let fixities = &module.declarations.fixities;
            let declared = fixities.iter().find(|(name, _)| name.text == constructor.name.text);
            let fixity = declared.map_or(DEFAULT_FIXITY, |(_, fixity)| *fixity);
            errors.extend(
                environment.declare_constructor(&mut layer, id, data, constructor, fixity).err(),
            );
        }
    }
    environment.push(layer);
    if errors.is_empty() { Ok(()) } else { Err(errors) }
}

fn duplicates(module: &ast::Module<'_>) -> Vec<Diagnostic> {
    let mut errors = Vec::new();
    let data = module.data_types.iter().map(|data| (data.name, &data.parameters));
    let types =
        data.chain(module.synonyms.iter().map(|synonym| (synonym.name, &synonym.parameters)));
    require_distinct("the type", types.clone().map(|(name, _)| name), &mut errors);
    for (_, parameters) in types {
        require_distinct("the type variable", parameters.iter().copied(), &mut errors);
    }
    let constructors = module.data_types.iter().flat_map(|data| &data.constructors);
    require_distinct("the constructor", constructors.clone().map(|c| c.name), &mut errors);
    for constructor in constructors {
        let labels = constructor.fields.iter().filter_map(|field| field.label);
        require_distinct("the field", labels, &mut errors);
    }
    errors
}

/// Calls `visit` with each type constructor in `ty`.
fn each_name<'s>(ty: &ast::Type<'s>, visit: &mut impl FnMut(Name<'s>)) {
    deeper(|| match ty {
        ast::Type::Variable(_) => {}
        ast::Type::Apply(name, inner) => {
            visit(*name);
            inner.iter().for_each(|ty| each_name(ty, visit));
        }
        ast::Type::Function(from, to) => [from, to].iter().for_each(|ty| each_name(ty, visit)),
    });
}

impl Environment {
    /// The meaning of a type signature, whose variables are its parameters.
    pub(super) fn signature(&self, ty: &ast::Type<'_>) -> Result<Scheme, Diagnostic> {
        let mut reader = Reader { environment: self, layer: None, variables: vec![], open: true };
        let ty = reader.read(ty)?;
        let names: Vec<_> = reader.variables.into_iter().map(Arc::from).collect();
        Ok(Scheme { parameters: names.len() as u32, names, ty })
    }

    pub(super) fn add_constructor(
        &mut self,
        layer: &mut Layer,
        constructor: ir::Constructor,
        info: ConstructorInfo,
    ) -> ConstructorId {
        let id = ConstructorId(self.core.constructors.len() as u32);
        layer.constructors.insert(constructor.name.clone(), id);
        layer.labels.extend(constructor.labels.iter().map(|label| (label.clone(), constructor.of)));
        self.core.constructors.push(Arc::new(constructor));
        self.constructors.push(Arc::new(info));
        id
    }

    /// The standard type that `data` repeats exactly, whose constructors then join `layer`.
    fn redeclared(&self, data: &ast::Data<'_>, layer: &mut Layer) -> Option<TypeId> {
        if data.newtype || !["Bool", "Maybe", "Either", "Ordering"].contains(&data.name.text) {
            return None;
        }
        let &Head::Data(id) =
            self.layers.iter().take(2).find_map(|l| l.types.get(data.name.text))?
        else {
            return None;
        };
        let same_field = |(field, ty): (&ast::Field<'_>, &ir::Type)| match (&field.ty, ty) {
            (ast::Type::Variable(name), ir::Type::Parameter(n)) => {
                !field.strict
                    && field.label.is_none()
                    && data.parameters[*n as usize].text == name.text
            }
            _ => false,
        };
        let standard = self.core.data_type(id);
        let constructors = standard.constructors.iter().map(|&c| (c, self.core.constructor(c)));
        let same = standard.parameters as usize == data.parameters.len()
            && standard.constructors.len() == data.constructors.len()
            && data.constructors.iter().zip(constructors.clone()).all(|(new, (_, old))| {
                *old.name == *new.name.text
                    && old.fields.len() == new.fields.len()
                    && new.fields.iter().zip(&old.fields).all(same_field)
            });
        same.then(|| {
            layer.constructors.extend(constructors.map(|(c, old)| (old.name.clone(), c)));
            id
        })
    }

    /// Declares each synonym after those that it mentions.
    fn declare_synonyms(
        &mut self,
        layer: &mut Layer,
        synonyms: &[ast::Synonym<'_>],
    ) -> Result<(), Diagnostic> {
        let index: FxHashMap<_, _> = synonyms.iter().map(|s| s.name.text).zip(0..).collect();
        let mut mentions = vec![Vec::new(); synonyms.len()];
        for (synonym, mentions) in synonyms.iter().zip(&mut mentions) {
            each_name(&synonym.ty, &mut |name| mentions.extend(index.get(name.text).copied()));
        }
        for component in components(&mentions) {
            let synonym = &synonyms[component[0]];
            if component.len() > 1 || mentions[component[0]].contains(&component[0]) {
                let message = format!("the type synonym `{}` contains itself", synonym.name.text);
                return Err(Diagnostic::error(synonym.name.span, message)
                    .help("declare a recursive type with `data` or `newtype`"));
            }
            let declared = self.read_synonym(layer, synonym)?;
            layer.types.insert(declared.name.clone(), Head::Synonym(self.synonyms.len() as u32));
            self.synonyms.push(Arc::new(declared));
        }
        Ok(())
    }

    fn read_synonym(
        &self,
        layer: &Layer,
        synonym: &ast::Synonym<'_>,
    ) -> Result<Synonym, Diagnostic> {
        let mut reader = Reader::closed(self, layer, &synonym.parameters);
        let mut parameters = synonym.parameters.len() as u32;
        let ty = match &synonym.ty {
            // `type Word = List` takes the parameters that its right side lacks.
            ast::Type::Apply(name, given) => {
                let head = reader.head(*name)?;
                let first = parameters;
                parameters += self.arity(head).saturating_sub(given.len()) as u32;
                reader.application(*name, head, given, first..parameters)?
            }
            other => reader.read(other)?,
        };
        let mut unifier = Unifier::new(self);
        let expansion = unifier.instantiate(&Scheme::new(parameters, ty.clone()));
        let (_, used) = unifier.expand(expansion, None);
        if unifier.exhausted() {
            return Err(too_large(synonym.name.span));
        }
        Ok(Synonym { name: synonym.name.text.into(), parameters, ty, phantom: used < parameters })
    }

    fn declare_constructor(
        &mut self,
        layer: &mut Layer,
        of: TypeId,
        data: &ast::Data<'_>,
        constructor: &ast::Constructor<'_>,
        fixity: ast::Fixity,
    ) -> Result<ConstructorId, Diagnostic> {
        let ast::Constructor { name, fields, infix } = constructor;
        let mut reader = Reader::closed(self, layer, &data.parameters);
        let types = fields.iter().map(|field| reader.read(&field.ty));
        let info = ConstructorInfo {
            parameters: data.parameters.len() as u32,
            fields: types.collect::<Result<_, _>>()?,
            strict: (0..fields.len()).filter(|&n| data.newtype || fields[n].strict).collect(),
            newtype: data.newtype,
            fixity,
        };
        if data.newtype && (fields.len() != 1 || data.constructors.len() != 1) {
            let message = "a `newtype` has exactly one constructor, with exactly one field";
            return Err(Diagnostic::error(name.span, message).help("use `data`"));
        }
        let mut unifier = Unifier::new(self);
        let expanded = info.fields.iter().map(|ty| unifier.without_synonyms(info.parameters, ty));
        let constructor = ir::Constructor {
            name: name.text.into(),
            of,
            fields: expanded.collect(),
            labels: fields.iter().filter_map(|field| Some(field.label?.text.into())).collect(),
            infix: infix.then_some(fixity.precedence),
        };
        if unifier.exhausted() {
            return Err(too_large(name.span));
        }
        Ok(self.add_constructor(layer, constructor, info))
    }
}

/// Gives written types their meaning.
struct Reader<'a, 's> {
    environment: &'a Environment,
    /// The types that are being declared.
    layer: Option<&'a Layer>,
    variables: Vec<&'s str>,
    /// Whether a variable is declared by using it, as in a signature.
    open: bool,
}

impl<'a, 's> Reader<'a, 's> {
    fn closed(environment: &'a Environment, layer: &'a Layer, parameters: &[Name<'s>]) -> Self {
        let variables = parameters.iter().map(|name| name.text).collect();
        Reader { environment, layer: Some(layer), variables, open: false }
    }

    fn read(&mut self, ty: &ast::Type<'s>) -> Result<Type, Diagnostic> {
        deeper(|| match ty {
            ast::Type::Variable(name) => self.variable(*name),
            ast::Type::Apply(name, given) => {
                self.application(*name, self.head(*name)?, given, 0..0)
            }
            ast::Type::Function(from, to) => {
                Ok(Type::Apply(Head::Function, Arc::new([self.read(from)?, self.read(to)?])))
            }
        })
    }

    fn variable(&mut self, name: Name<'s>) -> Result<Type, Diagnostic> {
        let known = self.variables.iter().position(|&variable| variable == name.text);
        if known.is_none() {
            if !self.open {
                let candidates = self.variables.iter().copied();
                return Err(Environment::unknown("the type variable", name, candidates));
            }
            self.variables.push(name.text);
        }
        Ok(Type::Parameter(known.unwrap_or(self.variables.len() - 1) as u32))
    }

    fn head(&self, name: Name<'s>) -> Result<Head, Diagnostic> {
        let earlier = self.environment.layers.iter().rev().map(|layer| &**layer);
        let layers = self.layer.into_iter().chain(earlier);
        match layers.clone().find_map(|layer| layer.types.get(name.text)) {
            Some(head) => Ok(*head),
            None if matches!(name.text, "->" | "(->)") => Ok(Head::Function),
            None if name.text.starts_with('(') => Err(oversized_tuple(name.span)),
            None => {
                let candidates = layers.flat_map(|layer| layer.types.keys()).map(|name| &**name);
                Err(Environment::unknown("the type", name, candidates))
            }
        }
    }

    /// `head` applied to `given`, and then to the parameters `implicit`.
    fn application(
        &mut self,
        name: Name<'s>,
        head: Head,
        given: &[ast::Type<'s>],
        implicit: std::ops::Range<u32>,
    ) -> Result<Type, Diagnostic> {
        let arity = self.environment.arity(head);
        if given.len() + implicit.len() != arity {
            let (name, span, takes) = (name.text, name.span, arguments(arity));
            let message = format!("the type `{name}` takes {takes}, but has {}", given.len());
            return Err(Diagnostic::error(span, message));
        }
        let inner = given.iter().map(|ty| self.read(ty));
        let inner = inner.chain(implicit.map(|n| Ok(Type::Parameter(n))));
        Ok(Type::Apply(head, inner.collect::<Result<_, _>>()?))
    }
}

pub(super) fn oversized_tuple(span: crate::source::Span) -> Diagnostic {
    Diagnostic::error(span, format!("a tuple has at most {LARGEST_TUPLE} components"))
        .help("declare a data type, or nest the tuples")
}
