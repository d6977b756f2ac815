//! Each clever part against a simple one, on generated terms.

use fastrand::Rng;
use tpdb_input::{Symbol, Term};

use super::store::{Id, Store};
use super::subsumption::Index;
use super::unify::Unifier;
use crate::rewriting::notation::random_term;
use crate::rewriting::{is_instance, matcher};

fn random_sides(rng: &mut Rng, store: &mut Store) -> ((Term, Term), (Id, Id)) {
    let [l, r] =
        [(); 2].map(|()| Term::apply(Symbol::new(2), [1, 2].map(|it| random_term(rng, it))));
    let names = &mut Default::default();
    let ids = (store.import(&l, names), store.import(&r, names));
    ((store.export(ids.0), store.export(ids.1)), ids)
}

#[test]
fn semi_unification_finds_what_guessing_finds_and_is_more_general() {
    let (mut rng, mut store, mut solved) = (Rng::with_seed(1), Store::default(), 0);
    for _ in 0..800 {
        let ((l, r), ids) = random_sides(&mut rng, &mut store);
        let start =
            Unifier::new(2000).semi_unify(&mut store, ids, &mut []).map(|it| store.export(it));
        for _ in 0..60 {
            let images = [(); 2].map(|()| random_term(&mut rng, 2));
            let [l, r] = [&l, &r].map(|it| it.substitute(|x| Some(images[x.index()].clone())));
            if matcher(&l, &r).is_some() {
                assert!(start.as_ref().is_some_and(|it| matcher(it, &l).is_some()), "{l:?} {r:?}");
            }
        }
        if let Some(start) =
            start.filter(|_| r.variables().iter().all(|x| l.variables().contains(x)))
        {
            let theta = matcher(&l, &start).unwrap();
            assert!(matcher(&start, &r.substitute(|x| theta.get(&x).cloned())).is_some());
            solved += 1;
        }
    }
    assert!((40..760).contains(&solved), "{solved} solutions make a one-sided test");
}

#[test]
fn the_index_subsumes_what_a_scan_does() {
    let (mut rng, mut store, mut index) = (Rng::with_seed(2), Store::default(), Index::default());
    let mut earlier: Vec<(Term, Term)> = Vec::new();
    for _ in 0..400 {
        let ((l, r), ids) = random_sides(&mut rng, &mut store);
        let expected = earlier.iter().any(|(a, b)| is_instance((a, b), (&l, &r)));
        assert_eq!(index.subsumes(&store, &[ids.0, ids.1]), expected);
        // A few small ones would subsume all that follow.
        if !expected && l.size() + r.size() > 12 {
            index.insert(&store, &[ids.0, ids.1]);
            earlier.push((l, r));
        }
    }
    assert!((20..380).contains(&earlier.len()));
}

#[test]
fn a_pre_order_index_names_the_subterm_at_its_position() {
    let (mut rng, mut store) = (Rng::with_seed(3), Store::default());
    for _ in 0..50 {
        let ((_, term), (_, id)) = random_sides(&mut rng, &mut store);
        for (index, (position, subterm)) in term.subterms_with_positions().enumerate() {
            let (found, at) = store.locate(id, index);
            assert_eq!((&store.export(found), at), (subterm, position));
        }
    }
}
