-- | Classes of characters. Those that need Unicode's tables are undefined beyond Latin-1.
module Data.Char
  ( Char, ord, chr, isAscii, isLatin1, isAsciiUpper, isAsciiLower, isControl, isSpace, isDigit
  , isOctDigit, isHexDigit, isUpper, isLower, isAlpha, isLetter, isNumber, isAlphaNum, isPrint
  , isPunctuation, isSymbol, isSeparator, toUpper, toLower, digitToInt, intToDigit
  ) where

ord :: Char -> Int
ord c = fromEnum c

chr :: Int -> Char
chr n = toEnum n

within :: Char -> Char -> Char -> Bool
within low high c = low <= c && c <= high

-- The test for ASCII comes first, so that a character that is known to pass it costs nothing more.
byRange :: Char -> a -> a -> a
byRange c ascii latin1
  | isAscii c = ascii
  | isLatin1 c = latin1
  | otherwise = error "Data.Char: a character beyond Latin-1"

isAscii, isLatin1, isAsciiUpper, isAsciiLower, isControl, isSpace :: Char -> Bool
isAscii c = c < '\x80'
isLatin1 c = c <= '\xff'
isAsciiUpper = within 'A' 'Z'
isAsciiLower = within 'a' 'z'
isControl c = c < ' ' || within '\x7f' '\x9f' c
isSpace c = null (words [c])

isDigit, isOctDigit, isHexDigit :: Char -> Bool
isDigit = within '0' '9'
isOctDigit = within '0' '7'
isHexDigit c = isDigit c || within 'a' 'f' c || within 'A' 'F' c

isUpper, isLower, isAlpha, isLetter, isNumber, isAlphaNum :: Char -> Bool
isUpper c = byRange c (isAsciiUpper c) (within '\xc0' '\xde' c && c /= '\xd7')
isLower c = byRange c (isAsciiLower c) (c == '\xb5' || c >= '\xdf' && c /= '\xf7')
isAlpha c = isUpper c || isLower c || c `elem` "\xaa\xba"
isLetter = isAlpha
isNumber c = byRange c (isDigit c) (c `elem` "\xb2\xb3\xb9\xbc\xbd\xbe")
isAlphaNum c = isAlpha c || isNumber c

isPrint, isPunctuation, isSymbol, isSeparator :: Char -> Bool
isPrint c = byRange c (not (isControl c)) (c >= '\xa0' && c /= '\xad')
isPunctuation c = byRange c (c `elem` "!\"#%&'()*,-./:;?@[\\]_{}") (c `elem` "\xa1\xa7\xab\xb6\xb7\xbb\xbf")
isSymbol c = isPrint c && not (isAlphaNum c || isPunctuation c || isSeparator c)
isSeparator c = isSpace c && c >= ' ' || within '\x2028' '\x2029' c

toUpper, toLower :: Char -> Char
toUpper c
  | not (isLower c) || c == '\xdf' = c
  | c == '\xb5' = '\x39c'
  | c == '\xff' = '\x178'
  | otherwise = chr (ord c - 32)
toLower c = if isUpper c then chr (ord c + 32) else c

digitToInt :: Char -> Int
digitToInt c
  | isDigit c = ord c - ord '0'
  | within 'a' 'f' c = ord c - ord 'a' + 10
  | within 'A' 'F' c = ord c - ord 'A' + 10
  | otherwise = error "Char.digitToInt: not a digit"

intToDigit :: Int -> Char
intToDigit n = "0123456789abcdef" !! n
