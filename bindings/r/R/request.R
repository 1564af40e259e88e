# R's values as the library takes them: options, data, and the request that carries both.

ask <- function(action, ..., request = list()) {
  .Call(c_ask, c(list(action = action, ...), request))
}

# The C code calls this too, with the library's status and code.
refuse <- function(message, status = 1L, code = c("bad-argument", "bad-value", "file-error")[status],
                   line = NA_integer_, column = NA_character_, file = NA_character_) {
  kind <- c("usage", "data", "file", "memory")[status]
  classes <- c(sprintf("caprecap_%s_error", kind[!is.na(kind)]), "caprecap_error")
  stop(errorCondition(message, code = code, line = line, column = column, file = file, class = classes))
}

one_text <- function(value, what) {
  if (!is.character(value) || length(value) != 1L || is.na(value)) {
    refuse(sprintf("'%s' must be one text", what))
  }
  value
}

# A number keeps all its digits.
texts_of <- function(values) {
  if (inherits(values, "formula")) {
    return(deparse1(values, collapse = "", width.cutoff = 500L))
  }
  if (inherits(values, c("Date", "POSIXt"))) {
    return(format(values, "%Y-%m-%d"))
  }
  if (!is.double(values) || inherits(values, "integer64")) {
    return(as.character(values))
  }
  values <- as.vector(unclass(values))
  texts <- ifelse(is.na(values), NA_character_, sprintf("%.15g", values))
  inexact <- which(as.numeric(texts) != values)
  texts[inexact] <- sprintf("%.17g", values[inexact])
  texts
}

# A value as the items of a list. With `paired`, those that have names become NAME=V1,V2.
items_of <- function(value, paired = FALSE) {
  if (is.list(value)) {
    items <- vapply(value, function(item) paste(items_of(item), collapse = ","), "")
  } else {
    items <- if (is.logical(value)) tolower(value) else texts_of(value)
  }
  labels <- if (paired) as.character(names(value)) else character()
  paste0(labels, ifelse(nzchar(labels), "=", ""), items)
}

# The descriptions of a subject's options. A comparison passes options on to its methods, so theirs count too.
catalogue <- local({
  known <- list()
  function(subject) {
    if (is.null(known[[subject]])) {
      subjects <- c(subject, if (subject == "compare") caprecap_methods()$name)
      known[[subject]] <<- do.call(rbind, lapply(subjects, caprecap_methods))
    }
    known[[subject]]
  }
})

option_names <- function(options) {
  if (length(options) > 0L && (is.null(names(options)) || !all(nzchar(names(options))))) {
    refuse("every option needs its name, as in phi = ~time")
  }
  chartr("._", "--", as.character(names(options)))
}

# Named texts, with several of one name where an option may be repeated.
settings_of <- function(subject, options) {
  names(options) <- option_names(options)
  options <- options[lengths(options) > 0L]
  known <- catalogue(subject)
  by_state <- subject %in% c("simulate", "study", "design") && "model" %in% names(options)
  values <- Map(function(value, row) {
    has_labels <- by_state && is.numeric(unlist(value)) && !known$type[row] %in% c("number", "integer")
    items <- items_of(value, paired = has_labels || grepl("=", known$value[row], fixed = TRUE))
    if (isTRUE(known$repeatable[row])) items else paste(items, collapse = ",")
  }, options, match(names(options), known$name))
  structure(as.character(unlist(values)), names = rep(names(options), lengths(values)))
}

columns_of <- function(frame) {
  lapply(frame, function(column) {
    if (is.list(column) && !inherits(column, "POSIXt") || NCOL(column) != 1L) {
      return(rep(NA_character_, nrow(frame))) # As the geometry of a spatial data frame.
    }
    texts_of(if (is.logical(column)) as.integer(column) else column)
  })
}

source_of <- function(data) {
  if (is.null(data)) {
    list()
  } else if (is.data.frame(data)) {
    list(columns = columns_of(data))
  } else if (is.matrix(data) && (is.numeric(data) || is.logical(data))) {
    list(captures = t(data) + 0)
  } else if (is.character(data) && is.null(dim(data))) {
    if (length(data) == 1L || grepl("[/\\\\]|[.](csv|tsv|txt|dat|inp|xlsx)$", data[1L], ignore.case = TRUE)) {
      list(path = path.expand(vapply(data, one_text, "", "data", USE.NAMES = FALSE)))
    } else {
      list(columns = list(ch = data))
    }
  } else {
    refuse("the data must be a data frame, a file's path, a matrix of 0 and 1, or histories such as \"0110\"")
  }
}

# Sorts the options into those that say how to read the data, and those for the subject.
request_for <- function(subject, data, options, analysis = subject) {
  for_data <- vapply(option_names(options), function(name) ask("is_data_option", name = name), NA)
  if (is.null(data) && any(for_data)) {
    refuse(sprintf("'%s' says how to read data, and none are given; leave it out", names(options)[for_data][1L]))
  }
  factors <- if (is.data.frame(data)) names(data)[vapply(data, is.factor, NA)]
  others <- settings_of(subject, options[!for_data])
  coding <- ask("coding", subject = analysis, options = others)
  c(source_of(data), list(
    subject = subject,
    data_options = settings_of("data", c(list(factors = factors, coding = coding), options[for_data])),
    options = others
  ))
}
