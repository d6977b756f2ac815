-- An exam timetable in which nobody has two exams on one day, or on two days in a row.
--
--   co4 solve co4/examples/timetable.hs --param-text co4/examples/students.txt --unknown 'kList 5 (between 1 5)'
module Timetable where

import Data.List (nub, tails)
import qualified Data.Map as Map

-- | Each line has a student's name, and then the subjects that the student takes.
enrolments :: String -> [[String]]
enrolments text = [taken | _ : taken <- map words (lines text)]

subjects :: String -> [String]
subjects = nub . concat . enrolments

-- | The unknown has a day for each subject.
constraint :: String -> [Int] -> Bool
constraint text days =
  and [abs (day a - day b) >= 2 | taken <- enrolments text, a : later <- tails taken, b <- later]
  where
    timetable = Map.fromList (zip (subjects text) days)
    day subject = timetable Map.! subject
