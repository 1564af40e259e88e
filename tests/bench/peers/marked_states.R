# Prints the CPU seconds that marked takes, with TMB and from its one start, to fit survival and capture by state, a
# chance for each move, and the Hessian. The argument is a CSV file with the columns ch and freq.
suppressMessages(library(marked))
histories <- read.csv(commandArgs(trailingOnly = TRUE)[1], colClasses = c(ch = "character"))
states <- setdiff(sort(unique(unlist(strsplit(histories$ch, "")))), "0")
parameters <- list(
  S = list(formula = ~stratum), p = list(formula = ~stratum), Psi = list(formula = ~ -1 + stratum:tostratum)
)
fit <- function(data) {
  processed <- process.data(data, model = "Mscjs", strata.labels = states)
  crm(processed, make.design.data(processed), model.parameters = parameters, use.tmb = TRUE, hessian = TRUE)
}
quietly <- function(work) {
  capture.output(value <- suppressWarnings(suppressMessages(work)))
  value
}

# A first fit, to a few of the histories, compiles the model in the working folder if need be, and loads code.
dir.create("bench-marked", showWarnings = FALSE)
setwd("bench-marked")
invisible(try(quietly(fit(histories[seq(1, nrow(histories), length.out = 100), ])), silent = TRUE))
seconds <- system.time(model <- quietly(fit(histories)))
message("marked's log-likelihood: ", format(-model$results$neg2lnl / 2, nsmall = 3))
cat(sum(seconds[c("user.self", "sys.self")]), "\n")
