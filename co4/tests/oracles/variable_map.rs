//! Reads a model as a user would: through nothing but the comments of a DIMACS file.

use std::collections::BTreeSet;

use co4::Value;

/// Each variable with its place in the unknown, and the words that say what it means there.
pub struct VariableMap<'t>(Vec<(u32, &'t str, Vec<&'t str>)>);

impl<'t> VariableMap<'t> {
    pub fn read(dimacs: &'t str) -> Self {
        let entry = |comment: &'t str| {
            let mut words = comment.split(' ');
            Some((words.next()?.parse().ok()?, words.next()?, words.collect()))
        };
        VariableMap(dimacs.lines().filter_map(|line| entry(line.strip_prefix("c ")?)).collect())
    }

    /// Whether all that the model says about the places of this value is true of it.
    pub fn allows(&self, model: &BTreeSet<u32>, value: &Value) -> bool {
        self.0.iter().all(|(variable, place, meaning)| {
            let mut slots = place.split('.').skip(1).flat_map(|step| {
                let (slot, repeats) = step.split_once('^').unwrap_or((step, "1"));
                std::iter::repeat_n(slot, repeats.parse().unwrap())
            });
            let part = slots.try_fold(value.clone(), |value, slot| {
                slot.split('|').find_map(|name| field(&value, name))
            });
            let truth = part.and_then(|part| truth(meaning, &part));
            truth.is_none_or(|truth| truth == model.contains(variable))
        })
    }
}

fn field(value: &Value, name: &str) -> Option<Value> {
    let (constructor, position) = match name {
        "head" => return value.as_list()?.first().cloned(),
        "tail" => return Some(Value::list(value.as_list()?.get(1..)?.to_vec())),
        "wide" => ("Box", "1"),
        "solid" => ("Box", "2"),
        _ => name.split_once('#').unwrap_or(("(,)", name)),
    };
    let index = position.parse::<usize>().unwrap() - 1;
    (head(value) == constructor).then(|| value.fields()[index].clone())
}

fn head(value: &Value) -> String {
    match value.as_list() {
        Some([]) => "[]".into(),
        Some(_) => ":".into(),
        None => value.name().map_or_else(|| number(value).to_string(), str::to_owned),
    }
}

fn number(value: &Value) -> i64 {
    value.as_char().map_or_else(|| value.as_i64().unwrap(), |it| u32::from(it).into())
}

/// `None` for a flag beyond the end of the value's code word.
fn truth(meaning: &[&str], value: &Value) -> Option<bool> {
    match *meaning {
        ["is", option] => Some(head(value) == option),
        ["bit", index] => Some(number(value) >> index.parse::<u32>().unwrap() & 1 == 1),
        ["sign", _] => Some(number(value) < 0),
        ["flag", index, "of", options] => {
            let word = code_word(&options.split('|').collect::<Vec<_>>(), &head(value));
            word.get(index.parse::<usize>().unwrap()).copied()
        }
        _ => panic!("unknown meaning {meaning:?}"),
    }
}

/// The paper's prefix code: each flag halves the options, and the first half is the larger.
fn code_word(options: &[&str], option: &str) -> Vec<bool> {
    if options.len() == 1 {
        return Vec::new();
    }
    let (first, second) = options.split_at(options.len().div_ceil(2));
    let is_second = second.contains(&option);
    [vec![is_second], code_word(if is_second { second } else { first }, option)].concat()
}
