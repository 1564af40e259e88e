field_log <- data.frame(id = c("007", NA, "+", "007", "+"), year = c(2020, 2020, 2021, 2021, NA))

test_that("a check lists every fault, of any source", {
  expect_equal(caprecap_check(field_log)$diagnostics[c("code", "line", "column")],
    data.frame(code = "missing-value", line = c(2L, 5L), column = c("id", "year"))
  )
  expect_equal(caprecap_check(rbind(c(1, NA, 1), c(1, 0.5, 1)))$diagnostics$line, 2L)
  expect_equal(caprecap_check(caprecap_example("batch.csv"))$error_count, 0)
})

test_that("conditions have codes and places", {
  error <- tryCatch(caprecap_describe(field_log), caprecap_error = identity)
  expect_equal(error[c("code", "line", "column")], list(code = "missing-value", line = 2L, column = "id"))
  warned <- tryCatch(caprecap_describe(c("101", "000", "011")), caprecap_warning = identity)
  expect_equal(warned[c("code", "severity", "line")], list(code = "empty-history", severity = "note", line = 2L))
  expect_true(all(c(error$code, warned$code) %in% caprecap_methods("codes")$code))
})

test_that("ids stay text, and levels, labels and a title arrive", {
  expect_equal(caprecap_convert(na.omit(field_log), to = "animals")$id, c("007", "+"))
  birds <- data.frame(ch = c("111", "101", "110", "100"), freq = 9, size = rep(c("large", "small"), each = 4))
  fit <- caprecap_fit(birds, "cjs", phi = ~size, levels = list(size = c("small", "large")),
    occasion_labels = 1981:1983, title = "Birds"
  )
  expect_true("phi:sizelarge" %in% names(coef(fit)))
  expect_equal(c(fit$report_title, fit$estimates$label[1L]), c("Birds", "1981"))
})

test_that("several files make one study, and a fault names its file", {
  paths <- c(tempfile(), tempfile())
  writeLines(c("id,year", "A,2020", "B,2020"), paths[1L])
  writeLines(c("id,year", "A,2021", ",2021"), paths[2L])
  expect_equal(caprecap_check(paths)$diagnostics$file, paths[2L])
  error <- tryCatch(caprecap_describe(paths), caprecap_error = identity)
  expect_equal(error[c("file", "line")], list(file = paths[2L], line = 3L))
})
