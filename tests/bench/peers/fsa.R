# Prints the seconds that FSA takes for exact limits from 10000 marked, 10000 caught and 100 recaptured.
suppressMessages(library(FSA))
seconds <- system.time(limits <- hyperCI(10000, 10000, 100))[["elapsed"]]
stopifnot(limits[1] == 823966)
cat(seconds, "\n")
