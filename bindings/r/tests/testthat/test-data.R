test_that("the numbers are those of the command", {
  path <- caprecap_example("field-log.csv")
  expected <- from_command("fit", "cjs", path, "--by=month", "--group-by=sex", "--phi=~group+mass", "--p=~time")
  log <- read.csv(path, stringsAsFactors = TRUE)
  for (data in list(path, log, transform(log, date = as.Date(date)), transform(log, date = as.POSIXct(date)))) {
    fit <- quietly(caprecap_fit(data, "cjs", by = "month", group_by = "sex", phi = ~ group + mass, p = ~time))
    expect_equal(fit$estimates, expected$estimates, tolerance = 1e-9)
    expect_equal(fit$loglik, expected$loglik, tolerance = 1e-12)
  }
})

test_that("every form of histories gives the same fit", {
  captures <- do.call(rbind, lapply(strsplit(histories$ch, ""), as.integer))
  counted <- as.data.frame(table(ch = histories$ch), responseName = "freq")
  wide <- structure(as.data.frame(captures == 1), names = paste0("y", 2001:2007))
  expected <- caprecap_fit(caprecap_example("open-histories.csv"), "cjs", phi = ~time)$loglik
  for (data in list(histories, histories$ch, captures, captures == 1, counted, wide)) {
    expect_equal(caprecap_fit(data, "cjs", phi = ~time)$loglik, expected, tolerance = 1e-12)
  }
})

test_that("a negative frequency is a loss on capture", {
  data <- data.frame(ch = c("11", "10", "10", "01"), freq = c(10, 90, -100000, 40))
  expect_equal(coef(quietly(caprecap_fit(data, "petersen")))[["N"]], 100 * 50 / 10)
})

test_that("a factor of numbers stays a factor", {
  histories$site <- seq_len(nrow(histories)) %% 3
  expect_length(coef(caprecap_fit(histories, "cjs", phi = ~site)), 3)
  histories$site <- factor(histories$site)
  expect_length(coef(caprecap_fit(histories, "cjs", phi = ~site)), 4)
})

test_that("labels keep their letters, whatever their encoding", {
  labels <- c("<b>&\"", "M\u00e4nnchen")
  histories$sex <- iconv(labels, "UTF-8", "latin1")[histories$sex]
  expect_setequal(caprecap_fit(histories, "cjs", group_by = "sex")$estimates$group, labels)
})

test_that("vectors and lists become options", {
  fit <- caprecap_fit(histories, "cjs",
    phi = ~flood, intervals = c(a = 1, b = 1, c = 2, d = 1, e = 1, f = 1 / 3),
    occasion.covariate = list(flood = c(0, 1, 1, 0, 0, 0)), fix = c("p[2]" = 0.5, "p[3]" = 0.6), level = NULL
  )
  expected <- from_command(
    "fit", "cjs", caprecap_example("open-histories.csv"), "--phi=~flood", "--intervals=1,1,2,1,1,0.3333333333333333",
    "--occasion-covariate=flood=0,1,1,0,0,0", "--fix=p[2]=0.5;p[3]=0.6"
  )
  expect_equal(fit$estimates, expected$estimates, tolerance = 1e-9)
})

test_that("errors are conditions with the library's message", {
  expect_error(caprecap_fit(histories, "cjs", phy = ~time), "did you mean --phi", class = "caprecap_usage_error")
  expect_error(caprecap_fit(c("101", "1x1"), "cjs"), "row 2", class = "caprecap_data_error")
  expect_error(caprecap_fit("no such file", "cjs"), "no such file", class = "caprecap_file_error")
  expect_error(caprecap_fit(histories, "cjs", ~time), "needs its name", class = "caprecap_error")
  expect_error(caprecap_fit(histories, "cjs", level = NA), "--level", class = "caprecap_error")
  expect_error(caprecap_fit(histories, NA), "one text", class = "caprecap_error")
  expect_error(caprecap_fit(7, "cjs"), "must be a data frame", class = "caprecap_error")
  expect_error(caprecap_fit(data.frame(), "cjs"), "column", class = "caprecap_error")
  expect_error(caprecap_fit(histories[0, ], "cjs"), class = "caprecap_data_error")
  expect_error(caprecap_fit(matrix(0, 0, 0), "cjs"), class = "caprecap_error")
  expect_error(caprecap_describe(histories, grup_by = "sex"), "did you mean --group-by", class = "caprecap_error")
  expect_error(caprecap_from_json("{"), class = "caprecap_error")
})

test_that("several files are one study", {
  paths <- file.path(tempdir(), c("2020.csv", "2021.csv"))
  writeLines(c("tag", "a", "b", "c"), paths[1L])
  writeLines(c("Tag", "a", "d"), paths[2L])
  expect_equal(quietly(caprecap_fit(paths, "petersen", when = "file"))$estimates$estimate[1L], 3 * 2 / 1)
  writeLines(c("tag,mass", ",1"), paths[2L])
  expect_equal(quietly(caprecap_check(paths, when = "file"))$diagnostics$file[1L], paths[2L])
})
