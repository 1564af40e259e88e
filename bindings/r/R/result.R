# What every result can do.

# A list of the single facts, the tables and the warnings. Its JSON is what the library reads when it is printed.
as_result <- function(made) {
  tables <- lapply(made$tables[names(made$tables) != "info"], list2DF)
  facts <- made$tables$info
  structure(c(facts, tables, list(warnings = made$warnings, plots = made$plots)),
    json = made$json, class = c(paste0("caprecap_", facts$kind), "caprecap_result")
  )
}

# The result of a new analysis, whose warnings become R's.
announce <- function(made) {
  for (row in seq_along(made$warnings)) {
    fields <- lapply(made$tables$diagnostics, `[[`, row)
    warning(do.call(warningCondition, c(fields, class = "caprecap_warning")))
  }
  as_result(made)
}

caprecap_json <- function(x) {
  if (!inherits(x, "caprecap_result")) {
    refuse(sprintf("expected a result of this package, not a '%s'", class(x)[1L]))
  }
  attr(x, "json")
}

caprecap_from_json <- function(json) {
  as_result(ask("from_json", json = paste(json, collapse = "\n")))
}

save_text <- function(text, file, x) {
  ask("save", text = text, path = path.expand(one_text(file, "file")), input = x[["source"]])
  invisible(file)
}

caprecap_svg <- function(x, which = NULL, file = NULL) {
  svg <- ask("to_svg", json = caprecap_json(x), plot = if (!is.null(which)) one_text(which, "which"))
  if (is.null(file)) svg else save_text(svg, file, x)
}

caprecap_report <- function(x, file) {
  json <- caprecap_json(x)
  command <- if (!is.null(x[["call"]])) deparse1(x[["call"]], collapse = "\n", nlines = 20L)
  save_text(ask("to_html", json = json, command = command), file, x)
}

format.caprecap_result <- function(x, ...) {
  strsplit(ask("to_text", json = caprecap_json(x)), "\n", fixed = TRUE)[[1L]]
}

print.caprecap_result <- function(x, ...) {
  writeLines(format(x))
  invisible(x)
}

plot.caprecap_result <- function(x, which = NULL, ...) {
  draw_svg(caprecap_svg(x, which))
  invisible(x)
}
