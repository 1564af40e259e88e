ponds <- read.csv(caprecap_example("ponds.csv"))

test_that("each state and move has a name of its own", {
  moves <- data.frame(ch = c("AA", "AB", "BB", "BA", "A0"), freq = c(30, 10, 20, 20, 20))
  fit <- quietly(caprecap_fit(moves, "multistate", fix = "p=1"))
  expect_equal(anyDuplicated(names(coef(fit, "response"))), 0L)
  expect_equal(coef(fit, "response")[["psi[1,state A,to B]"]], 10 / 40, tolerance = 1e-6)
  expect_equal(nrow(confint(fit, "psi[1,state B,to A]", type = "response")), 1L)
  expect_setequal(caprecap_describe(moves)$transitions$state, c("A", "B"))
})

test_that("predictions keep their states, which are no covariates", {
  fit <- caprecap_fit(ponds, "multistate", phi = ~ state + sex, psi = ~ state:to + sex)
  rows <- predict(fit, data.frame(sex = c("F", "M"), state = "M"), "psi")
  expect_equal(as.vector(tapply(rows$estimate, rows[c("sex", "state", "occasion")], sum)), rep(1, 30))
  grDevices::pdf(NULL)
  on.exit(grDevices::dev.off())
  expect_silent(plot(fit, "movement"))
})

test_that("frames of fates and nests fit", {
  fates <- caprecap_fit(data.frame(ch = c("1010", "1011", "1100"), freq = c(30, 10, 10)), "known-fate")
  expect_equal(coef(fates, "response")[["phi[1]"]], 70 / 90, tolerance = 1e-6)
  nests <- data.frame(FirstFound = 1:2, LastPresent = c(9, 6), LastChecked = c(9, 7), Fate = 0:1, Freq = c(20, 10))
  expect_equal(coef(caprecap_fit(nests, "nest"), "response")[["phi[1]"]], 200 / 210, tolerance = 1e-6)
})
