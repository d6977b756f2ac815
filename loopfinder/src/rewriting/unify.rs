//! Unification of plain terms, for the places where speed does not matter.

use tpdb_input::{Term, Variable};

use crate::proof::loops::Substitution;

/// Images can double with each variable, so a unifier with a larger one is given up.
const MOST_SYMBOLS: usize = 2000;

/// The term with `offset` added to the number of each variable.
pub(crate) fn renamed_apart(term: &Term, offset: usize) -> Term {
    term.substitute(|x| Some(Variable::new(x.index() + offset).into()))
}

/// The most general unifier, in which no image has a variable of the domain. Of two variables, that
/// of `t` is bound.
pub(crate) fn unifier(s: &Term, t: &Term) -> Option<Substitution> {
    let (mut images, mut equations) = (Substitution::new(), vec![(s.clone(), t.clone())]);
    while let Some((s, t)) = equations.pop() {
        let resolve =
            |term: Term| term.as_variable().and_then(|x| images.get(&x).cloned()).unwrap_or(term);
        match (&resolve(s), &resolve(t)) {
            (Term::Variable(x), Term::Variable(y)) if x == y => {}
            (image, Term::Variable(x)) | (Term::Variable(x), image) => {
                let image = image.substitute(|y| images.get(&y).cloned());
                let is_small = |term: &Term| term.subterms().nth(MOST_SYMBOLS).is_none();
                (is_small(&image) && !image.variables().contains(x)).then_some(())?;
                for earlier in images.values_mut() {
                    *earlier = Some(earlier.substitute(|y| (y == *x).then(|| image.clone())))
                        .filter(is_small)?;
                }
                images.insert(*x, image);
            }
            (s, t) if s.root() == t.root() => {
                equations.extend(s.arguments().iter().cloned().zip(t.arguments().iter().cloned()));
            }
            _ => return None,
        }
    }
    Some(images)
}
