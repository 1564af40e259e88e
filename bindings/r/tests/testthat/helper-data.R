# As RMark and marked keep them: the history as text, and factors.
histories <- read.csv(caprecap_example("open-histories.csv"), colClasses = c(ch = "character", sex = "factor"))

quietly <- function(expression) suppressWarnings(expression, classes = "caprecap_warning")

# What the C library gives through the command. Only the repository's own checks have one.
from_command <- function(...) {
  command <- file.path(Sys.getenv("CAPRECAP_ROOT"), "build", "caprecap")
  testthat::skip_if_not(file.exists(command), "the command is not built")
  caprecap_from_json(system2(command, shQuote(c(..., "--json")), stdout = TRUE, stderr = FALSE))
}
