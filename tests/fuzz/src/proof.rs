//! Checking stored proofs, and reporting them again.

use loopfinder::{Answer, Cancel, Conclusion, Format, Problem, Proof};

use crate::render;

/// Checks `result`, and shows why it is refused. A proof that is accepted must have a report in each
/// format, and be accepted again from its own JSON.
pub fn check(problem: &[u8], result: &[u8]) {
    let Ok(problem) = Problem::parse(problem, "fuzz", None) else { return };
    let proof = match Proof::check(&problem, result, &Cancel::new()) {
        Ok(proof) => proof,
        Err(error) => return render(error),
    };
    let conclusion = Conclusion::new(Answer::No(proof.clone()));
    let report = |format| {
        let mut bytes = Vec::new();
        conclusion.write(format, &mut bytes).unwrap();
        String::from_utf8(bytes).unwrap()
    };
    [Format::Text, Format::Html, Format::Latex].map(report).iter().for_each(render);
    assert!(!report(Format::Cpf).is_empty());
    let json = report(Format::Json);
    let again = Proof::check(&problem, json.as_bytes(), &Cancel::new());
    assert_eq!(again.map(|it| it.kind()), Ok(proof.kind()), "{json}");
}
