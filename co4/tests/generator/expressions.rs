//! Random expressions of a given type. Each is atomic or in parentheses.

use super::{Generator, Type};

impl Generator {
    /// Mostly the type of a recent variable, so that expressions depend on the unknown.
    pub(super) fn in_scope_type(&mut self) -> Type {
        if self.scope.is_empty() || self.one_in(5) {
            return self.ty(1, true);
        }
        let index = self.rng.usize(self.scope.len().saturating_sub(4)..self.scope.len());
        self.scope[index].1.clone()
    }

    fn comparable_type(&mut self) -> Type {
        Some(self.in_scope_type()).filter(|ty| !ty.to_string().contains("->")).unwrap_or(Type::Nat)
    }

    /// With an annotation, so that GHC meets no ambiguous type.
    pub(super) fn typed(&mut self, ty: &Type, depth: u32) -> String {
        format!("({} :: {ty})", self.expr(ty, depth))
    }

    pub(super) fn expr(&mut self, ty: &Type, depth: u32) -> String {
        let Some(inner) = depth.checked_sub(1) else { return self.leaf(ty) };
        let other = self.in_scope_type();
        let text = match self.rng.u8(..16) {
            0 => self.leaf(ty),
            1 => self.fill("if # then # else #", &[Type::Bool, ty.clone(), ty.clone()], inner),
            2..5 => {
                let value = self.typed(&other, inner);
                format!(
                    "case {value} of {{ {} }}",
                    self.clauses(&other, ty, inner, "->").join("; ")
                )
            }
            5 => self.scoped(|it| format!("let {} in {}", it.locals(depth), it.expr(ty, inner))),
            6 | 7 => self.application(ty, other, inner),
            8 => self.generic(ty, &other, inner),
            _ => self.specific(ty, &other, inner),
        };
        format!("({text})")
    }

    /// Replaces each `#` by an expression of the next type.
    fn fill(&mut self, template: &str, types: &[Type], depth: u32) -> String {
        types.iter().fold(template.into(), |text, ty| text.replacen('#', &self.typed(ty, depth), 1))
    }

    fn leaf(&mut self, ty: &Type) -> String {
        let variables: Vec<_> = self.scope.iter().filter(|it| it.1 == *ty).cloned().collect();
        match ty {
            _ if self.one_in(60) => "undefined".into(),
            _ if !variables.is_empty() && !self.one_in(6) => self.pick(&variables).0,
            Type::Nat => self.rng.u8(..6).to_string(),
            Type::Integer | Type::Char => self.literal(ty),
            Type::List(a) if **a == Type::Char && self.rng.bool() => self.literal(ty),
            Type::List(_) | Type::Tree(_) if !self.one_in(3) => ty.constructors()[0].0.into(),
            _ => format!("({})", self.construct(ty, 0)),
        }
    }

    /// An `Integer`, a `Char` or a `String`, which also serves as a pattern.
    pub(super) fn literal(&mut self, ty: &Type) -> String {
        match ty {
            Type::Integer => format!("({})", self.rng.i8(-3..4)),
            Type::Char => format!("{:?}", self.pick(&['a', 'b', 'c', '1', ' ', '\n'])),
            _ => format!("{:?}", self.pick(&["", "a", "ab", "-1", "b c"])),
        }
    }

    fn construct(&mut self, ty: &Type, depth: u32) -> String {
        if let Type::Function(from, to) = ty {
            return self
                .scoped(|it| format!("\\ {} -> {}", it.pattern(from, 0), it.expr(to, depth)));
        }
        let (name, fields) = self.pick(&ty.constructors());
        self.fill(&(name.to_owned() + &" #".repeat(fields.len())), &fields, depth)
    }

    fn application(&mut self, ty: &Type, other: Type, depth: u32) -> String {
        let known = self.scope.iter().rev().find_map(|(name, known)| match known {
            Type::Function(from, to) if **to == *ty => Some((name.clone(), Type::clone(from))),
            _ => None,
        });
        match known {
            Some((name, from)) => format!("{name} {}", self.expr(&from, depth)),
            None => {
                let template = self.pick(&["# #", "# $ #"]);
                self.fill(template, &[other.to(ty), other], depth)
            }
        }
    }

    /// A polymorphic function that can give any type.
    fn generic(&mut self, a: &Type, b: &Type, depth: u32) -> String {
        let boxed = |ty: &Type| Box::new(ty.clone());
        let (template, types) = self.pick(&[
            ("foldr # # #", vec![b.to(&a.to(a)), a.clone(), b.list()]),
            ("foldl # # #", vec![a.to(&b.to(a)), a.clone(), b.list()]),
            ("foldTree # # #", vec![a.clone(), a.to(&b.to(&a.to(a))), Type::Tree(boxed(b))]),
            ("maybe # # #", vec![a.clone(), b.to(a), Type::Maybe(boxed(b))]),
            ("# <?> #", vec![Type::Maybe(boxed(a)), a.clone()]),
            ("head #", vec![a.list()]),
            ("last #", vec![a.list()]),
            ("# !! #", vec![a.list(), Type::Nat]),
            ("fst #", vec![Type::Pair(boxed(a), boxed(b))]),
            ("const # #", vec![a.clone(), b.clone()]),
            ("# `seq` #", vec![b.clone(), a.clone()]),
            ("either # # #", vec![b.to(a), a.to(a), Type::Either(boxed(b), boxed(a))]),
            ("uncurry # #", vec![b.to(&a.to(a)), Type::Pair(boxed(b), boxed(a))]),
            ("foldr1 # #", vec![a.to(&a.to(a)), a.list()]),
            ("find # # <?> #", vec![a.to(&Type::Bool), a.list(), a.clone()]),
            ("(# <?>) #", vec![Type::Maybe(boxed(a)), a.clone()]),
            ("(<?> #) #", vec![a.clone(), Type::Maybe(boxed(a))]),
            ("# . # $ # & id", vec![b.to(a), a.to(b), a.clone()]),
            ("alternate # # #", vec![a.clone(), a.clone(), b.list()]),
            ("times (# `mod` 4) # #", vec![Type::Nat, a.to(a), a.clone()]),
            ("run (Step {action = #, state = #})", vec![b.to(a), b.clone()]),
            ("let { same x = x } in same # (same #)", vec![b.to(a), b.clone()]),
            ("case (#, #, #) of { (True, x, _) -> x; (_, _, y) -> y }", {
                vec![Type::Bool, a.clone(), a.clone()]
            }),
        ]);
        self.fill(template, &types, depth)
    }

    fn specific(&mut self, ty: &Type, b: &Type, depth: u32) -> String {
        let (this, c) = (ty.clone(), self.comparable_type());
        let twice = |ty: &Type| vec![ty.clone(), ty.clone()];
        let mut templates: Vec<(&str, Vec<Type>)> = Vec::new();
        let weighed = Some(b.clone()).filter(Type::is_weighed).unwrap_or(Type::Integer);
        match ty {
            Type::Integer => {
                let binary =
                    ["# + #", "# - #", "# * #", "div # #", "mod # #", "quot # #", "rem # #"];
                templates.extend(binary.map(|it| (it, twice(ty))));
                let unary = ["- #", "abs #", "signum #", "balance #"];
                templates.extend(unary.map(|it| (it, vec![this.clone()])));
                templates.extend([
                    ("weight #", vec![weighed.clone()]),
                    ("weight # - weight #", twice(&weighed)),
                    ("balance #", vec![ty.list()]),
                    ("fromIntegral # - 2", vec![Type::Nat]),
                    ("sum #", vec![Type::Tree(this.into())]),
                ]);
            }
            Type::Char => templates.extend([
                ("succ #", vec![this]),
                ("max # #", twice(ty)),
                ("['a' ..] !! (# `mod` 4)", vec![Type::Nat]),
                ("head (show (# `rem` 20))", vec![Type::Integer]),
            ]),
            Type::Maybe(a) if self.rng.bool() => templates.extend([
                ("do { x <- #; # x }", vec![Type::Maybe(b.clone().into()), b.to(ty)]),
                ("# <$> #", vec![b.to(a), Type::Maybe(b.clone().into())]),
                ("do { True <- Just #; return # }", vec![Type::Bool, Type::clone(a)]),
            ]),
            Type::Tree(a) if self.rng.bool() => {
                templates.push(("fmap # #", vec![b.to(a), Type::Tree(b.clone().into())]))
            }
            Type::Bool => {
                templates.push(("# `heavier` #", twice(&weighed)));
                templates.extend(["# && #", "# || #"].map(|it| (it, twice(ty))));
                templates.extend(["# == #", "# /= #", "# < #", "# >= #"].map(|it| (it, twice(&c))));
                templates.extend(["all # #", "any # #"].map(|it| (it, vec![b.to(ty), b.list()])));
                templates.extend([
                    ("not #", vec![this]),
                    ("# `elem` #", vec![c.clone(), c.list()]),
                    ("# `isPrefixOf` #", twice(&c.list())),
                    ("null #", vec![b.list()]),
                    ("solid #", vec![Type::Shape]),
                    ("even #", vec![Type::Nat]),
                    ("# || # && # `xor2` #", vec![Type::Bool; 4]),
                    ("# + # * 2 <= #", vec![Type::Nat; 3]),
                    ("compare # # == GT", twice(&c)),
                    ("# `isInfixOf` #", twice(&c.list())),
                ]);
            }
            Type::Nat => {
                let binary = ["# + #", "# - #", "# * #", "div # #", "# `mod` #", "max # #"];
                templates.extend(binary.map(|it| (it, twice(ty))));
                templates
                    .extend(["xorNat # #", "andNat # #", "orNat # #"].map(|it| (it, twice(ty))));
                templates.extend([
                    ("# * 7 + # * 11 + 40", twice(ty)),
                    ("length #", vec![b.list()]),
                    ("sum #", vec![ty.list()]),
                    ("maximum #", vec![ty.list()]),
                    ("wide #", vec![Type::Shape]),
                    ("9 - # - # + #", vec![Type::Nat; 3]),
                    ("# -: # -: # * 2", vec![Type::Nat; 3]),
                    ("gcd (# `mod` 16) #", twice(ty)),
                    ("(# `mod` 5) ^ (# `mod` 4)", twice(ty)),
                    ("shiftLNat # `minNat` shiftRNat #", twice(ty)),
                    ("elemIndex # # <?> 7", vec![c.clone(), c.list()]),
                ]);
            }
            Type::List(a) if self.one_in(4) => return self.comprehension(a, b, depth),
            Type::List(a) => {
                templates.extend(["reverse #", "tail #"].map(|it| (it, vec![this.clone()])));
                templates
                    .extend(["take # #", "drop # #"].map(|it| (it, vec![Type::Nat, this.clone()])));
                let selections = ["filter # #", "takeWhile # #", "dropWhile # #"];
                templates.extend(selections.map(|it| (it, vec![a.to(&Type::Bool), this.clone()])));
                templates.extend([
                    ("# ++ #", twice(ty)),
                    ("[#, #]", twice(a)),
                    ("# : # ++ #", vec![Type::clone(a), this.clone(), this.clone()]),
                    ("replicate (# `mod` 3) #", vec![Type::Nat, Type::clone(a)]),
                    ("concatMap # #", vec![b.to(ty), b.list()]),
                    ("sortOn # #", vec![a.to(&Type::Nat), this.clone()]),
                    ("scanl # # #", vec![a.to(&b.to(a)), Type::clone(a), b.list()]),
                    ("map # #", vec![b.to(a), b.list()]),
                    ("zipWith # # #", vec![b.to(&c.to(a)), b.list(), c.list()]),
                ]);
                if **a == Type::Char {
                    templates.extend([
                        ("show (# `rem` 20)", vec![Type::Integer]),
                        ("unwords (words #)", vec![this.clone()]),
                    ]);
                }
                if **a == Type::Nat {
                    templates.extend([
                        ("[# `mod` 3 .. # `mod` 4]", twice(a)),
                        ("[# `mod` 2, 2 .. # `mod` 5]", twice(a)),
                        ("nub # \\\\ sort #", twice(ty)),
                    ]);
                }
            }
            Type::Shape if self.rng.bool() => templates.extend([
                ("# {wide = #}", vec![this, Type::Nat]),
                ("Box {solid = #, wide = #}", vec![Type::Bool, Type::Nat]),
            ]),
            Type::Function(from, to) if self.rng.bool() => templates.extend(
                [
                    ("# . #", vec![b.to(to), from.to(b)]),
                    ("flip # #", vec![from.to(&b.to(to)), b.clone()]),
                    ("`const` #", vec![b.clone()]),
                ]
                .into_iter()
                .take(if from == to { 3 } else { 2 }),
            ),
            _ => return self.construct(ty, depth),
        }
        let (template, types) = self.pick(&templates);
        self.fill(template, &types, depth)
    }

    fn comprehension(&mut self, element: &Type, drawn: &Type, depth: u32) -> String {
        self.scoped(|it| {
            let source = it.typed(&drawn.list(), depth);
            let (first, second) = (it.pattern(drawn, 1), it.qualifier(depth, true));
            format!("[{} | {first} <- {source}, {second}]", it.expr(element, depth))
        })
    }
}
