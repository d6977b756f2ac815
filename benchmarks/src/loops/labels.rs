//! The table of what is known of each problem, and of how long other tools took.

use std::collections::{BTreeMap, HashMap};
use std::fs;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};

use super::row::{Curve, Series};

const HEADER: &str = "problem\tanswer\tkind\tsteps\tms";

#[derive(Default)]
pub struct Labels(HashMap<String, Label>);

struct Label {
    answer: String,
    kind: String,
    /// The tools that answered `NO`, with their seconds.
    peers: Vec<(String, f64)>,
}

impl Labels {
    /// Without a path, nothing is known.
    pub fn read(path: Option<&Path>) -> Result<Self> {
        let Some(path) = path else { return Ok(Self::default()) };
        let read = || Self::parse(&fs::read_to_string(path)?);
        read().context(path.display().to_string())
    }

    fn parse(text: &str) -> Result<Self> {
        let mut lines = text.lines();
        ensure!(lines.next() == Some(HEADER), "the first line must be {HEADER:?}");
        let entries = lines.zip(2..).map(|(line, at)| entry(line).context(format!("line {at}")));
        entries.collect::<Result<_>>().map(Self)
    }

    pub fn is_any_of(&self, problem: &str, wanted: &[String]) -> bool {
        let label = self.0.get(problem);
        label.is_some_and(|it| wanted.contains(&it.answer) || wanted.contains(&it.kind))
    }

    /// The other tools on the problems of `run`, under its time limit; the best first.
    pub fn peers(&self, run: &Series) -> Vec<Curve> {
        let mut times = BTreeMap::<_, Vec<_>>::new();
        let labels = run.rows.iter().filter_map(|row| self.0.get(&row.problem));
        for (tool, seconds) in labels.flat_map(|label| &label.peers) {
            times.entry(tool).or_default().push(*seconds);
        }
        let curves = times.into_iter().map(|(tool, times)| Curve::new(tool, times, run.timeout()));
        let mut curves = Vec::from_iter(curves.filter(|curve| !curve.seconds.is_empty()));
        curves.sort_by_key(|curve| std::cmp::Reverse(curve.seconds.len()));
        curves
    }
}

fn entry(line: &str) -> Result<(String, Label)> {
    let [problem, answer, kind, _steps, times] = Vec::from_iter(line.split('\t'))[..] else {
        bail!("expected five columns");
    };
    let peer = |text: &str| {
        let time = text.split_once('=').and_then(|(tool, ms)| Some((tool, ms.parse().ok()?)));
        let (tool, ms): (_, u32) = time.context(format!("expected TOOL=MS, found {text:?}"))?;
        Ok((tool.to_owned(), f64::from(ms) / 1e3))
    };
    let peers =
        times.split_whitespace().filter(|&it| it != "-").map(peer).collect::<Result<_>>()?;
    Ok((problem.into(), Label { answer: answer.into(), kind: kind.into(), peers }))
}

#[test]
fn peers_count_only_on_the_problems_and_within_the_limit_of_the_run() {
    let text = format!("{HEADER}\na\tNO\tloop\t1\tA=500 B=2500\nb\tNO\tloop\t1\tA=100");
    let row = super::Row { problem: "a".into(), timeout: 2.0, ..Default::default() };
    let peers = Labels::parse(&text).unwrap().peers(&Series { name: "".into(), rows: vec![row] });
    let peers = Vec::from_iter(peers.iter().map(|it| (&*it.name, &*it.seconds)));
    assert_eq!(peers, [("A", &[0.5][..])]);
}
