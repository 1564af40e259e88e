# Prints the seconds that marked takes to fit a CJS model with p by time, and its Hessian.
# Arguments: a CSV file of histories, or "dipper" for the package's own; and the formula for survival.
suppressMessages(library(marked))
arguments <- commandArgs(trailingOnly = TRUE)
data("dipper")
histories <- if (arguments[1] == "dipper") dipper else read.csv(arguments[1], colClasses = c(ch = "character"))
# marked merges equal histories only if no column tells them apart.
histories <- histories[names(histories) %in% c("ch", all.vars(as.formula(arguments[2])))]
parameters <- list(Phi = list(formula = as.formula(arguments[2])), p = list(formula = ~time))
time_fit <- function() {
  system.time(capture.output(suppressMessages(crm(histories, model.parameters = parameters, hessian = TRUE))))
}
# The first call also loads code, which matters beside a short fit.
cat(min(replicate(if (nrow(histories) < 1000) 4 else 1, time_fit()[["elapsed"]])), "\n")
