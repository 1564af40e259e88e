# The page's drawing commands, as plain text.
drawn <- function(draw) {
  path <- tempfile(fileext = ".pdf")
  pdf(path, width = 10, height = 10, compress = FALSE, useKerning = FALSE)
  tryCatch(draw, finally = dev.off())
  readLines(path, warn = FALSE, encoding = "latin1")
}

test_that("every plot is drawn, with all its paths and texts", {
  results <- quietly(list(
    caprecap_fit(histories, "jolly-seber", group_by = "sex"),
    caprecap_fit(histories, "cjs", phi = ~mass),
    caprecap_fit(caprecap_example("batch.csv"), "batch"),
    caprecap_fit(caprecap_example("closed-histories.csv"), "closed"),
    caprecap_fit(caprecap_example("closed-histories.csv"), "bayes-closed", sampler = "gibbs"),
    caprecap_compare(histories, family = "cjs"),
    caprecap_study(size = 300, occasion_count = 4, phi = 0.8, p = 0.5, fit = "cjs", replicates = 9,
      keep_replicates = TRUE
    ),
    caprecap_design(size = 999, occasion_count = 5, phi = 0.8, fit = "cjs", target = "phi[1]", cv = 0.1, vary = "p",
      replicates = 10
    )
  ))
  plots <- lapply(results, `[[`, "plots")
  expect_true(all(c("estimates", "effects", "profile", "posterior", "models", "design") %in% unlist(plots)))
  for (i in seq_along(results)) {
    for (name in setdiff(plots[[i]], unlist(plots[seq_len(i - 1)]))) {
      svg <- strsplit(caprecap_svg(results[[i]], name), "<", fixed = TRUE)[[1]]
      page <- drawn(plot(results[[i]], name))
      expect_equal(sum(grepl("\\) Tj$", page)), sum(startsWith(svg, "text ")))
      expect_gte(sum(grepl(" m( |$)", page)), sum(startsWith(svg, "path ")))
    }
  }
})

test_that("paths land where SVG puts them", {
  pieces <- pieces_of("M1 2H5V-3.5zm1 1l2-1h-1v.5")
  expect_equal(pieces, list(c(1 + 2i, 5 + 2i, 5 - 3.5i, 1 + 2i), c(2 + 3i, 4 + 2i, 3 + 2i, 3 + 2.5i)))
  circle <- pieces_of("M10 20m-3 0a3 3 0 1 0 6 0a3 3 0 1 0-6 0z")[[1]]
  expect_equal(Mod(circle - (10 + 20i)), rep(3, length(circle)))
  expect_equal(range(Im(circle)), c(17, 23))
  expect_error(pieces_of("M0 0C1 1 2 2 3 3"), "cannot draw")
})

test_that("a label is drawn as it was written", {
  levels(histories$sex) <- c("<b>&amp;\"", "M")
  page <- drawn(plot(caprecap_fit(histories, "cjs", group_by = "sex", phi = ~ group + time)))
  expect_true(any(endsWith(page, "(<b>&amp;\") Tj")))
})
