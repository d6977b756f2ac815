//! A word as a row of letters. It is made of short tiles, so that it wraps to any window.

use std::io::{Result, Write};

use super::markup::{COLUMN, Name, class, text_class};
use crate::report::excerpt::{Label, Node, Role};
use crate::report::outline::Outline;

const MOST_TILE_LETTERS: usize = 6;

/// What follows the pattern is shown as matched only if `has_suffix`.
pub(super) fn write(
    letters: &[Node],
    has_suffix: bool,
    outline: &Outline,
    out: &mut impl Write,
) -> Result<()> {
    let style = |letter: &Node| {
        let is_plain = letter.role == Role::Matched && !has_suffix;
        let role = if is_plain { Role::Context } else { letter.role };
        (role, letter.is_in_contractum, matches!(letter.label, Label::Gap(..)))
    };
    let runs = letters.chunk_by(|left, right| style(left) == style(right));
    for tile in runs.flat_map(|run| run.chunks(MOST_TILE_LETTERS)) {
        let names: Vec<_> = tile.iter().map(|letter| Name::of(letter, outline)).collect();
        let width: i32 = names.iter().map(|name| name.width() + COLUMN).sum();
        let (role, is_in_contractum, _) = style(&tile[0]);
        write!(out, r#"<svg class="{}" width="{width}" height="32">"#, class(role))?;
        if is_in_contractum {
            write!(out, r#"<g class="contractum"><rect width="{width}" height="32"/></g>"#)?;
        }
        match role {
            Role::Context => {}
            Role::Pattern => write!(out, r#"<rect y="5" width="{width}" height="22"/>"#)?,
            // Its ends lie outside, so that neighbouring tiles join.
            Role::Matched => {
                write!(out, r#"<rect x="-2" y="5" width="{}" height="22"/>"#, width + 4)?
            }
        }
        write!(out, r#"<text x="50%" y="21"{}>{}"#, text_class(tile[0].label), names[0])?;
        names[1..].iter().try_for_each(|name| write!(out, " {name}"))?;
        write!(out, "</text></svg>")?;
    }
    Ok(())
}
