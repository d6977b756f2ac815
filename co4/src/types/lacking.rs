//! The names of Haskell's prelude that co4 lacks.

/// What to use instead of `name`, if it is one of them.
pub(super) fn instead_of(name: &str) -> Option<&'static str> {
    Some(match name {
        "Word" => "use `Natural` or `Int`",
        "Float" | "Double" | "Rational" | "Fractional" | "Floating" | "RealFrac" | "RealFloat"
        | "/" | "**" | "^^" | "recip" | "sqrt" | "round" | "floor" | "ceiling" | "truncate"
        | "properFraction" | "toRational" | "fromRational" | "realToFrac" | "pi" | "exp"
        | "log" | "logBase" | "sin" | "cos" | "tan" | "asin" | "acos" | "atan" | "atan2" => {
            "all numbers are integers; scale them, and divide them with `div` and `mod`"
        }
        "IO" | "IOError" | "print" | "putChar" | "putStr" | "putStrLn" | "getChar" | "getLine"
        | "getContents" | "interact" | "readLn" | "readIO" | "readFile" | "writeFile"
        | "appendFile" | "ioError" | "userError" => {
            "a constraint has no I/O; pass its input as the parameter"
        }
        "lex" | "readParen" => "take the text apart with `words`, `span` and `read`",
        _ => return None,
    })
}

/// Advice on a name that is not in scope, though it is no misspelling.
pub(super) fn advice(name: &str) -> Option<&'static str> {
    Some(match name {
        "!=" => "write `/=`",
        "Map" | "Set" | "Array" | "fromList" | "!" => {
            "import it from `Data.Map`, `Data.Set` or `Data.Array`"
        }
        "ord" | "chr" | "isDigit" | "isAlpha" | "isSpace" | "toUpper" | "toLower" => {
            "import it from `Data.Char`"
        }
        "replicateM" | "foldM" | "filterM" | "zipWithM" | "msum" => {
            "import it from `Control.Monad`"
        }
        ".&." | ".|." | "xor" | "shiftL" | "shiftR" => "import it from `Data.Bits`",
        "fix" => "evaluation is eager; write a recursive function",
        _ => return None,
    })
}
