fit <- caprecap_fit(histories, "cjs", phi = ~ mass + sex)

test_that("with certain capture, the generics give what glm() gives", {
  data <- data.frame(ch = ifelse(substr(histories$ch, 2, 2) == "1", "11", "10"), histories[-1])
  data <- data[startsWith(histories$ch, "1"), ]
  ours <- caprecap_fit(data, "cjs", phi = ~ mass + sex, fix = c(p = 1))
  theirs <- glm(ch == "11" ~ mass + sex, binomial, data, epsilon = 1e-14)
  expect_equal(coef(ours), coef(theirs), ignore_attr = TRUE, tolerance = 1e-6)
  expect_equal(vcov(ours), vcov(theirs), ignore_attr = TRUE, tolerance = 1e-5)
  expect_equal(confint(ours, level = 0.9), confint.default(theirs, level = 0.9), ignore_attr = TRUE, tolerance = 1e-5)
  expect_equal(c(logLik(ours), AIC(ours), BIC(ours)), c(logLik(theirs), AIC(theirs), BIC(theirs)))

  newdata <- data.frame(sex = c("M", "F", "M", "M"), mass = c(100 / 7, 20, 25, 100 / 7), note = "unused")
  expected <- predict(theirs, newdata, type = "response", se.fit = TRUE)
  found <- predict(ours, newdata)
  expect_equal(found[c("sex", "mass")], newdata[c("sex", "mass")])
  expect_equal(found$estimate, expected$fit, ignore_attr = TRUE, tolerance = 1e-6)
  expect_equal(found$se, expected$se.fit, ignore_attr = TRUE, tolerance = 1e-5)
})

test_that("limits on the response scale are the library's, at any level", {
  expect_equal(unname(confint(fit, type = "response")), cbind(fit$estimates$lower, fit$estimates$upper))
  narrow <- confint(fit, "p", level = 0.8, type = "response")
  expect_equal(dimnames(narrow), list(sprintf("p[%d]", 2:7), c("10 %", "90 %")))
  expect_equal(narrow[1, ], plogis(confint(fit, "p:(Intercept)", level = 0.8))[1, ])
  expect_error(confint(fit, "N", type = "response"), "no estimate 'N'")
})

test_that("a method without a likelihood answers with its estimates", {
  chapman <- caprecap_fit(NULL, "chapman", marked = 100, caught = 50, recaptured = 10)
  expect_equal(coef(chapman), c(N = 101 * 51 / 11 - 1))
  expect_equal(vcov(chapman)[["N", "N"]], 101 * 51 * 90 * 40 / (11^2 * 12))
  expect_equal(confint(chapman)[["N", "2.5 %"]], chapman$estimates$lower)
  expect_error(AIC(chapman), "no log-likelihood")
  expect_error(coef(chapman, "link"), "no coefficients")
})

test_that("predict() picks parameters, and refuses what it cannot use", {
  expect_equal(predict(fit), as.data.frame(fit))
  expect_equal(predict(fit, parameter = "p")$occasion, 2:7)
  expect_error(predict(fit, parameter = "N"), "phi, p")
  expect_error(predict(fit, data.frame(length = 1)), "covariate")
  expect_error(predict(fit, data.frame(sex = "X")), "cannot be 'X'")
  expect_error(predict(fit, data.frame(mass = NA)), "cannot be 'NA'")
})

test_that("predict() notices that the file has changed", {
  path <- tempfile(fileext = ".csv")
  write.csv(histories, path)
  from_file <- caprecap_fit(path, "cjs", phi = ~mass)
  write.csv(histories[-1, ], path)
  expect_error(predict(from_file, data.frame(mass = 20)), "has changed")
})

test_that("a fit prints, updates and survives being saved", {
  expect_output(print(fit), "survival (phi)", fixed = TRUE)
  expect_output(print(summary(fit)), "Assumptions")
  expect_equal(coef(summary(fit))[, "Estimate"], coef(fit))
  expect_length(coef(update(fit, phi = ~1)), 2)
  again <- unserialize(serialize(fit, NULL))
  expect_equal(predict(again, data.frame(mass = 20)), predict(fit, data.frame(mass = 20)))
  expect_identical(caprecap_from_json(caprecap_json(fit))$estimates, fit$estimates)
})

test_that("the library's warnings are R's", {
  expect_warning(caprecap_fit(histories, "cjs", phi = ~time, p = ~time), "phi\\[6\\]", class = "caprecap_warning")
})

test_that("a time limit stops a long fit, as an interrupt does, and the next fit works", {
  limited <- function() {
    on.exit(setTimeLimit())
    setTimeLimit(elapsed = 0.5)
    caprecap_fit(histories, "cjs", phi = ~ time * mass, p = ~time, ci = "bootstrap", resamples = 1e5, threads = 2)
  }
  expect_error(limited(), "time limit")
  expect_equal(update(fit)$loglik, fit$loglik)
})
