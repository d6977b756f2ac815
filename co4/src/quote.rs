//! Characters and strings as Haskell's `show` writes them.

use std::fmt::{self, Write};

/// What follows the backslash, for each code point below the space.
const CONTROLS: [&str; 32] = [
    "NUL", "SOH", "STX", "ETX", "EOT", "ENQ", "ACK", "a", "b", "t", "n", "v", "f", "r", "SO", "SI",
    "DLE", "DC1", "DC2", "DC3", "DC4", "NAK", "SYN", "ETB", "CAN", "EM", "SUB", "ESC", "FS", "GS",
    "RS", "US",
];

/// Writes code points between two quotation marks, in ASCII.
pub(crate) fn quote(mark: char, codes: &[u32], out: &mut impl Write) -> fmt::Result {
    let ascii = |code: &u32| char::from_u32(*code).filter(char::is_ascii);
    out.write_char(mark)?;
    for (index, code) in codes.iter().enumerate() {
        match ascii(code) {
            None => write!(out, "\\{code}")?,
            Some('\x7f') => out.write_str("\\DEL")?,
            Some(..' ') => write!(out, "\\{}", CONTROLS[*code as usize])?,
            Some(special) if special == mark || special == '\\' => write!(out, "\\{special}")?,
            Some(plain) => out.write_char(plain)?,
        }
        // The empty escape keeps the next character from reading as a part of this one.
        let next = codes.get(index + 1).and_then(ascii);
        if matches!((ascii(code), next), (None, Some('0'..='9')) | (Some('\x0e'), Some('H'))) {
            out.write_str("\\&")?;
        }
    }
    out.write_char(mark)
}

#[cfg(test)]
mod tests {
    use crate::Value;

    #[test]
    fn text_and_negative_numbers_are_shown_as_by_ghc() {
        for (value, shown) in [
            (Value::from(('\'', '"', '\u{e9}')), r#"('\'','"','\233')"#),
            (Value::from("'\"\\\n\t\0\x7f"), r#""'\"\\\n\t\NUL\DEL""#),
            (Value::from("\u{e9}1\u{e9}a\x0eH\x0eI"), r#""\233\&1\233a\SO\&H\SOI""#),
            (Value::from(("", ['a', 'b'])), r#"("","ab")"#),
            (Value::from((Some(Value::integer(-1)), [Value::integer(-2)])), "(Just (-1),[-2])"),
        ] {
            assert_eq!(value.to_string(), shown);
        }
    }
}
