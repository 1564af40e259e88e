# A program as it was written for release 1.0. It must keep its values, so change it only by adding.
library(caprecap)

say <- function(...) {
  words <- lapply(list(...), function(x) if (is.double(x)) sprintf("%#.10g", x) else as.character(x))
  writeLines(do.call(paste, words))
}

say_estimates <- function(rows, names) {
  rows <- rows[rows$name %in% names, ]
  say(rows$name, rows$occasion, rows$group, rows$estimate, rows$se, rows$lower, rows$upper, rows$status)
}

birds <- read.csv("open-histories.csv", colClasses = c(ch = "character", sex = "factor"))
fit <- caprecap_fit(birds, "cjs", phi = ~ mass + sex, p = ~time, c.hat = 1.5, intervals = c(1, 1, 2, 1, 1, 1))
say(class(fit))
say_estimates(as.data.frame(fit), c("phi", "p"))
say(names(coef(fit)), coef(fit), confint(fit)[, 1L], diag(vcov(fit)))
say(head(names(coef(fit, type = "response")), 12L))
say(rownames(confint(fit, "p", type = "response")), confint(fit, "p", level = 0.9, type = "response")[, 2L])
say(fit$loglik, fit$aicc, AIC(fit), BIC(fit), nobs(fit), attr(logLik(fit), "df"), fit$data_id)
say(AIC(update(fit, p = ~1)), summary(fit)$coefficients[1L, "Std. Error"], any(grepl("phi", format(fit))))
say_estimates(predict(fit, data.frame(mass = c(15, 25), sex = "F"), parameter = "phi"), "phi")
say(caprecap_from_json(caprecap_json(fit))$loglik, grepl("<svg", caprecap_svg(fit, "effects")))
caprecap_report(fit, "r.html")
pdf("r.pdf")
plot(fit, "estimates")
invisible(dev.off())
say(file.exists("r.html", "r.pdf"))

suppressWarnings(classes = "caprecap_warning", {
  say_estimates(caprecap_fit(read.csv("field-log.csv"), "popan", by = "month", group_by = "sex")$estimates, "N_super")
  say_estimates(caprecap_fit(NULL, "chapman", marked = 200, caught = 150, recaptured = 40)$estimates, "N")
  say_estimates(caprecap_fit(birds$ch, "jolly-seber")$estimates, "N")
  captures <- do.call(rbind, lapply(strsplit(birds$ch, ""), as.integer))
  say_estimates(caprecap_fit(captures, "cjs", ci = "profile")$estimates, "phi")
  say(coef(caprecap_fit(caprecap_example("batch.csv"), "batch")))
  say(caprecap_describe("log.inp", groups = c("female", "male"), covariates = "mass")$animals)

  fits <- lapply(c(~1, ~Time), function(phi) caprecap_fit("open-histories.csv", "cjs", phi = phi))
  stored <- caprecap_from_json(paste(readLines("stored-fit.json"), collapse = "\n"))
  with(caprecap_compare(c(fits, list(stored)))$models, say(fit, aicc, weight))
  say_estimates(caprecap_compare(birds, fit = c("cjs", "cjs --p ~time"))$estimates, "p")

  drawn <- caprecap_simulate(size = 500, occasion_count = 5, phi = 0.8, p = 0.4, seed = 2)
  say(head(drawn$ch, 5L), head(drawn$freq, 5L), attr(drawn, "truth")$N)
  with(caprecap_convert(drawn, to = "batch"), say(occasion, caught, released))
  say(tail(caprecap_convert(drawn, to = "inp"), 2L))
  parts <- lapply(c(1, 4), function(first) {
    caprecap_study(data.frame(p = c(0.4, 0.6)),
      size = 500, occasion_count = 5, phi = 0.8, fit = "cjs", replicates = 3, first_replicate = first
    )
  })
  with(caprecap_merge(parts)$summary, say(scenario, name, mean, bias, coverage, used))
  say(caprecap_design(
    size = 500, occasion_count = 5, phi = 0.8, fit = "cjs", target = "phi[1]", cv = 0.06, vary = "p", replicates = 10
  )$value)
})

say("cjs" %in% caprecap_methods()$name, "phi" %in% caprecap_methods("cjs")$name)
say(tryCatch(caprecap_fit(birds, "cjz"), caprecap_error = function(error) "refused"))
say(tryCatch(caprecap_fit(birds, "cjs", phi = ~time, p = ~time), caprecap_warning = function(warning) "warned"))
