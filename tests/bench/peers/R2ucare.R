# Prints the CPU seconds that R2ucare takes for the five tests of a multistate model. The argument is a CSV file with
# the columns ch and freq, whose states are digits.
suppressMessages(library(R2ucare))
data <- read.csv(commandArgs(trailingOnly = TRUE)[1], colClasses = c(ch = "character"))
histories <- do.call(rbind, lapply(strsplit(data$ch, ""), as.numeric))
seconds <- system.time(capture.output(overall <- overall_JMV(histories, data$freq)))
message("R2ucare's overall statistic: ", overall$chi2)
cat(sum(seconds[c("user.self", "sys.self")]), "\n")
