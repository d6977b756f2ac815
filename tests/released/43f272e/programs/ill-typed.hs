constraint :: Bool -> Bool
constraint b = b + 1
