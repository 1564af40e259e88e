scenario <- list(size = 300, occasion_count = 5, phi = 0.8, p = c(0.5, 0.4, 0.3, 0.5, 0.6), seed = 7)

test_that("comparing fits is comparing their options", {
  fix <- c("p[2]=0.5", "p[3]=0.6")
  fits <- lapply(c(~1, ~time), function(phi) caprecap_fit(histories, "cjs", phi = phi, fix = fix))
  direct <- caprecap_compare(histories, fit = c("cjs", "cjs --phi ~time"), fix = fix)
  expect_equal(caprecap_compare(fits)$models$weight, direct$models$weight)
  expect_equal(caprecap_compare(fits[[1]], fits[[2]])$estimates, direct$estimates)
})

test_that("simulated data can be fitted and converted", {
  data <- do.call(caprecap_simulate, scenario)
  expect_equal(caprecap_convert(data, to = "tally")$caught, attr(data, "truth")$caught)
  batch <- do.call(caprecap_simulate, c(scenario, to = "batch"))
  expect_equal(quietly(caprecap_fit(batch, "batch"))$loglik, quietly(caprecap_fit(data, "batch"))$loglik)
  expect_match(caprecap_convert(data, to = "inp"), "^[01]{5} .*;", all = FALSE)
  expect_equal(caprecap_describe(data)$animals, sum(data$freq))
})

test_that("ranges of a study merge into the whole", {
  study <- function(...) quietly(do.call(caprecap_study, c(scenario, list(fit = c("cjs", "batch"), ...))))
  parts <- lapply(c(6, 1), function(first) study(replicates = 5, first_replicate = first))
  expect_equal(quietly(caprecap_merge(parts)), study(replicates = 10))
})

test_that("scenarios come from a data frame or a file", {
  frame <- data.frame(size = c(200, 1e5), p = I(list(0.5, c(0.3, 0.4, 0.5, 0.6))), loss = c(NA, 0.1))
  path <- tempfile()
  writeLines(c("size,p,loss", "200,0.5,", "100000,0.3 0.4 0.5 0.6,0.1"), path)
  study <- function(from) quietly(caprecap_study(from, occasion_count = 4, phi = 0.8, fit = "cjs", replicates = 3))
  expect_equal(study(frame), study(path))
  expect_error(study(tempfile()), class = "caprecap_file_error")
})

test_that("a report is written, but never over the data", {
  path <- tempfile(fileext = ".csv")
  file.copy(caprecap_example("batch.csv"), path)
  fit <- caprecap_fit(path, "batch")
  expect_match(readLines(caprecap_report(fit, tempfile())), "caprecap_fit(data = path", fixed = TRUE, all = FALSE)
  expect_error(caprecap_report(fit, path), class = "caprecap_error")
  expect_equal(readLines(path), readLines(caprecap_example("batch.csv")))
})
