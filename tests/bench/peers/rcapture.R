# Prints the seconds that Rcapture takes to fit model Mt, with profile limits, to its hare data.
suppressMessages(library(Rcapture))
data("hare")
stopifnot(abs(closedpCI.t(hare, m = "Mt")$CI[1, "abundance"] - 74.34) < 0.01)
cat(median(replicate(9, system.time(closedpCI.t(hare, m = "Mt"))[["elapsed"]])), "\n")
