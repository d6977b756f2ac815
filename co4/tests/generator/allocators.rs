//! Random allocators, each with a plain enumeration of its values.

use super::{Generator, Type};

const MAX_VALUES: usize = 150;

impl Generator {
    pub(super) fn bounds(&mut self) -> (Type, String, Vec<String>) {
        loop {
            let ty = Type::Pair(self.ty(2, false).into(), self.ty(1, false).into());
            if let Some((allocator, values)) = self.allocator(&ty, 4).filter(|it| it.1.len() > 5) {
                // Only its type tells an empty string from an empty list.
                let values = values.iter().map(|value| format!("({value} :: {ty})")).collect();
                return (ty, allocator, values);
            }
        }
    }

    /// `None` if there are too many values.
    fn allocator(&mut self, ty: &Type, depth: u32) -> Option<(String, Vec<String>)> {
        let (allocator, values) = match (ty, self.rng.u8(..6)) {
            (_, 0) if depth > 0 => {
                let (a, b) = (self.allocator(ty, depth - 1)?, self.allocator(ty, depth - 1)?);
                (format!("union {} {}", a.0, b.0), [a.1, b.1].concat())
            }
            (Type::Nat, 1 | 2) => {
                let known =
                    [(); 3].map(|()| self.pick(&[0u64, 1, 2, 3, 5, 9, 1 << 40]).to_string());
                (format!("unions (map fromKnown [{}])", known.join(", ")), known.to_vec())
            }
            (Type::Nat, _) => {
                let width = self.rng.u32(..4);
                (format!("uNat {width}"), (0..1 << width).map(|n| n.to_string()).collect())
            }
            (Type::Integer, 1..4) => {
                let low = self.rng.i8(-5..2);
                let high = low + self.rng.i8(0..6);
                (
                    format!("between ({low}) ({high})"),
                    (low..=high).map(|n| format!("({n})")).collect(),
                )
            }
            (Type::Char, 1 | 2) => {
                ("between 'a' 'c'".into(), ('a'..='c').map(|it| format!("{it:?}")).collect())
            }
            (Type::Integer | Type::Char, _) => {
                let known = [(); 3].map(|()| self.literal(ty));
                (format!("oneOf [{}]", known.join(", ")), known.to_vec())
            }
            (Type::Bool | Type::Five, 1..4) => {
                ("complete".into(), ty.constructors().iter().map(|it| it.0.to_owned()).collect())
            }
            (Type::List(element), 1..5) if depth > 0 => {
                let (element, values) = self.allocator(element, depth - 1)?;
                let (length, exact) = (self.rng.usize(1..4), self.one_in(3));
                let lists = (if exact { length } else { 0 }..=length)
                    .map(|length| product(&vec![values.clone(); length]))
                    .collect::<Option<Vec<_>>>()?;
                let lists = lists.concat().into_iter().map(|it| format!("[{}]", it.join(", ")));
                (
                    format!("{}List {length} {element}", if exact { 'k' } else { 'u' }),
                    lists.collect(),
                )
            }
            _ => self.by_constructors(ty, depth)?,
        };
        (values.len() <= MAX_VALUES).then(|| (format!("({allocator})"), values))
    }

    fn by_constructors(&mut self, ty: &Type, depth: u32) -> Option<(String, Vec<String>)> {
        let (mut allocators, mut values) = (Vec::new(), Vec::new());
        for (name, fields) in ty.constructors() {
            let known = match name {
                "[]" => "Nil",
                "(:)" => "Cons",
                "(,)" => "Tuple2",
                "(:*)" => {
                    allocators.push("fromKnown (2 :* C)".to_owned());
                    values.push("(2 :* C)".to_owned());
                    continue;
                }
                name => name,
            };
            if (depth == 0 && fields.contains(ty)) || (!values.is_empty() && self.one_in(4)) {
                continue;
            }
            let fields = fields.iter().map(|field| self.allocator(field, depth.saturating_sub(1)));
            let (parts, columns): (Vec<_>, Vec<_>) =
                fields.collect::<Option<Vec<_>>>()?.into_iter().unzip();
            allocators.push(format!("known{known} {}", parts.join(" ")));
            values.extend(product(&columns)?.iter().map(|it| format!("({name} {})", it.join(" "))));
        }
        Some((format!("unions [{}]", allocators.join(", ")), values))
    }
}

fn product(columns: &[Vec<String>]) -> Option<Vec<Vec<String>>> {
    columns.iter().try_fold(vec![vec![]], |rows, column| {
        let extend =
            |row: &Vec<String>, cell: &String| [&row[..], std::slice::from_ref(cell)].concat();
        (rows.len() * column.len() <= MAX_VALUES).then(|| {
            rows.iter().flat_map(|row| column.iter().map(move |it| extend(row, it))).collect()
        })
    })
}
