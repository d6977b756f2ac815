//! Random patterns, guards and equations.

use super::{Generator, Type};

impl Generator {
    /// Brings the pattern's variables into scope.
    pub(super) fn pattern(&mut self, ty: &Type, depth: u32) -> String {
        let constructors = ty.constructors();
        match (ty, self.rng.u8(..12)) {
            (_, 0) => "_".into(),
            (Type::Nat, 1..4) => self.rng.u8(..4).to_string(),
            (Type::Integer | Type::Char, 1..4) => self.literal(ty),
            (Type::List(element), 6) if **element == Type::Char => self.literal(ty),
            _ if depth == 0 || constructors.is_empty() => self.bind(ty),
            (_, 1) => self.bind(ty),
            (_, 2) => format!("{}@({})", self.bind(ty), self.pattern(ty, depth)),
            (_, 3) => format!("(~({}))", self.pattern(ty, depth - 1)),
            (Type::List(element), 4 | 5) => {
                let elements = (0..self.rng.u8(1..3)).map(|_| self.pattern(element, depth - 1));
                format!("[{}]", elements.collect::<Vec<_>>().join(", "))
            }
            (Type::Shape, 4) => format!("(Box {{solid = {}}})", self.pattern(&Type::Bool, 1)),
            _ => {
                let (name, fields) = self.pick(&constructors);
                let fields: Vec<String> =
                    fields.iter().map(|it| self.pattern(it, depth - 1)).collect();
                match name {
                    "(,)" => format!("({}, {})", fields[0], fields[1]),
                    "(:)" | "(:*)" => {
                        format!("({} {} {})", fields[0], &name[1..name.len() - 1], fields[1])
                    }
                    _ => format!("({name} {})", fields.join(" ")),
                }
            }
        }
    }

    /// A part of a guard, or of a comprehension if it may `draw` from a list.
    pub(super) fn qualifier(&mut self, depth: u32, draw: bool) -> String {
        let ty = self.in_scope_type();
        match self.rng.u8(..4) {
            0 | 1 => self.expr(&Type::Bool, depth),
            2 => {
                let source = self.typed(&if draw { ty.list() } else { ty.clone() }, depth);
                format!("{} <- {source}", self.pattern(&ty, 1))
            }
            _ => {
                let value = self.typed(&ty, depth);
                format!("let {{ {} = {value} }}", self.bind(&ty))
            }
        }
    }

    /// The clauses of a match on one value, mostly ending in one that cannot fail.
    pub(super) fn clauses(
        &mut self,
        from: &Type,
        to: &Type,
        depth: u32,
        arrow: &str,
    ) -> Vec<String> {
        let mut clauses: Vec<String> = (0..self.rng.u8(1..4))
            .map(|_| self.scoped(|it| it.clause(from, to, depth, arrow)))
            .collect();
        if !self.one_in(6) {
            clauses.push(
                self.scoped(|it| format!("{} {arrow} {}", it.bind(from), it.expr(to, depth))),
            );
        }
        clauses
    }

    fn clause(&mut self, from: &Type, to: &Type, depth: u32, arrow: &str) -> String {
        let mut clause = self.pattern(from, 2);
        let locals =
            if self.one_in(4) { format!(" where {}", self.locals(depth)) } else { String::new() };
        if self.one_in(3) {
            for _ in 0..self.rng.u8(1..3) {
                clause += &self.scoped(|it| {
                    let guard: Vec<_> =
                        (0..it.rng.u8(1..3)).map(|_| it.qualifier(1, false)).collect();
                    format!(" | {} {arrow} {}", guard.join(", "), it.expr(to, depth))
                });
            }
        } else {
            clause += &format!(" {arrow} {}", self.expr(to, depth));
        }
        clause + &locals
    }

    /// A signature and equations.
    pub(super) fn function(
        &mut self,
        name: &str,
        from: &Type,
        to: &Type,
        depth: u32,
    ) -> Vec<String> {
        let mut lines = vec![format!("{name} :: {}", from.to(to))];
        match from {
            Type::List(element) if self.rng.bool() => {
                lines.push(format!("{name} [] = {}", self.expr(to, depth)));
                lines.push(self.scoped(|it| {
                    let (head, tail) = (it.bind(element), it.bind(from));
                    it.scope.push((format!("({name} {tail})"), to.clone()));
                    format!("{name} ({head} : {tail}) = {}", it.expr(to, depth))
                }));
            }
            _ => lines
                .extend(self.clauses(from, to, depth, "=").iter().map(|it| format!("{name} {it}"))),
        }
        lines
    }

    /// The block of a `let` or a `where`, whose names stay in scope.
    pub(super) fn locals(&mut self, depth: u32) -> String {
        let (depth, ty) = (depth.saturating_sub(1), self.in_scope_type());
        if self.one_in(3) {
            let (name, to) = (self.fresh(), self.ty(1, true));
            let lines = self.function(&name, &ty, &to, depth);
            self.scope.push((name, ty.to(&to)));
            return format!("{{ {} }}", lines.join("; "));
        }
        let value = self.typed(&ty, depth);
        format!("{{ {} = {value} }}", self.pattern(&ty, 1))
    }
}
