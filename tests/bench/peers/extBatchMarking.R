# Prints the seconds that extBatchMarking takes to fit constant survival and capture to its weatherloach data.
suppressMessages(library(extBatchMarking))
data("WeatherLoach")
seconds <- system.time(
  fit <- batchMarkOptim(data = WeatherLoach, choiceModel = "model4", method = "BFGS", control = list())
)[["elapsed"]]
stopifnot(abs(fit$ll - 124.9842) < 1e-3)
cat(seconds, "\n")
