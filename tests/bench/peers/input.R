# Makes yearly histories from a capture log in the usual way of base R, and prints the seconds that it took.
seconds <- system.time({
  log <- read.csv(commandArgs(trailingOnly = TRUE)[1], colClasses = c(tag = "character"))
  caught <- table(log$tag, substr(log$date, 1, 4)) > 0
  histories <- do.call(paste0, as.data.frame(caught + 0L))
})[["elapsed"]]
stopifnot(length(histories) > 0)
cat(seconds, "\n", sep = "")
