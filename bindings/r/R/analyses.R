# The library's analyses.

caprecap_fit <- function(data, method, ...) {
  request <- request_for(one_text(method, "method"), data, list(...))
  fit <- announce(ask("fit", request = request))
  fit$call <- match.call()
  if (!is.null(request$path)) {
    request$path <- normalizePath(request$path, mustWork = FALSE)
  }
  structure(fit, request = request)
}

caprecap_compare <- function(data, ...) {
  if (inherits(data, "caprecap_result") || is.list(data) && !is.data.frame(data)) {
    return(announce(ask("compare_fits", json = json_of_all(data, ...))))
  }
  announce(ask("compare", request = request_for("compare", data, list(...))))
}

# Results come one by one, or as a list.
json_of_all <- function(first, ...) {
  vapply(c(if (inherits(first, "caprecap_result")) list(first) else first, list(...)), caprecap_json, "")
}

# The library refuses any other option, with the nearest.
request_for_reading <- function(data, options, analysis = "data") {
  request <- request_for("data", data, options, analysis)
  request$data_options <- c(request$data_options, request$options)
  request
}

caprecap_describe <- function(data, ...) {
  announce(ask("describe", request = request_for_reading(data, list(...), "describe")))
}

caprecap_check <- function(data, ...) {
  if (!is.null(source_of(data)$captures)) {
    symbols <- ifelse(is.na(data), ".", ifelse(data %in% 0:9, data + 0, "?"))
    data <- data.frame(ch = apply(symbols, 1L, paste, collapse = ""))
  }
  as_result(ask("check", request = request_for_reading(data, list(...))))
}

frame_of_text <- function(text) {
  frame <- utils::read.csv(text = text, colClasses = "character", check.names = FALSE, na.strings = c("", "NA"),
    encoding = "UTF-8"
  )
  numbers <- lapply(frame, utils::type.convert, as.is = TRUE, numerals = "no.loss")
  is_number <- vapply(numbers, is.numeric, NA) & !names(frame) %in% c("ch", "group", "id")
  frame[is_number] <- numbers[is_number]
  frame
}

caprecap_convert <- function(data, ...) {
  request <- request_for("convert", data, list(...))
  made <- announce(ask("convert", request = request))
  if (!is.null(made[["animals"]])) {
    return(made[["animals"]])
  }
  text <- made[["text"]]
  if (identical(unname(request$options["to"]), "inp")) strsplit(text, "\r?\n")[[1L]] else frame_of_text(text)
}

caprecap_simulate <- function(...) {
  made <- ask("simulate", options = settings_of("simulate", list(...)))
  structure(frame_of_text(announce(made$data)[["text"]]), truth = announce(made$truth)[["truth"]])
}

scenario_bytes <- function(scenarios) {
  if (!is.data.frame(scenarios)) {
    if (!utils::file_test("-f", one_text(scenarios, "scenarios"))) {
      refuse(sprintf("cannot read %s: there is no such file", scenarios), 3L)
    }
    return(readBin(scenarios, "raw", file.size(scenarios)))
  }
  cells <- lapply(scenarios, function(column) {
    vapply(column, function(cell) if (all(is.na(cell))) "" else paste(texts_of(cell), collapse = " "), "")
  })
  charToRaw(paste0(utils::capture.output(utils::write.csv(list2DF(cells), row.names = FALSE)), "\n", collapse = ""))
}

caprecap_study <- function(scenarios = NULL, ...) {
  bytes <- if (!is.null(scenarios)) scenario_bytes(scenarios)
  announce(ask("study", scenarios = bytes, options = settings_of("study", list(...))))
}

caprecap_merge <- function(parts, ...) {
  announce(ask("merge", json = json_of_all(parts, ...)))
}

caprecap_design <- function(...) {
  announce(ask("design", options = settings_of("design", list(...))))
}

caprecap_methods <- function(subject = NULL) {
  made <- ask("methods", subject = if (!is.null(subject)) one_text(subject, "subject"))
  as_result(made)[[if (is.null(subject)) "methods" else if (subject == "codes") "codes" else "options"]]
}

caprecap_example <- function(file = NULL) {
  folder <- system.file("extdata", package = "caprecap")
  if (is.null(file)) dir(folder) else file.path(folder, match.arg(file, dir(folder)))
}
