# R's usual questions to a fitted model.

# Fits again with further options. The warnings were given the first time.
refit <- function(fit, options) {
  request <- attr(fit, "request")
  if (is.null(request)) {
    refuse("a fit that was read from JSON does not hold its data; fit it again")
  }
  request$options <- c(request$options, settings_of(request$subject, options))
  again <- as_result(ask("fit", request = request))
  if (!identical(again[["data_id"]], fit[["data_id"]])) {
    refuse(sprintf("%s has changed since the fit; fit it again", request$path), 2L)
  }
  again
}

# Such as "N", "phi[3,F]" and "psi[3,state A,to B]".
labels_of <- function(estimates) {
  places <- estimates[intersect(c("occasion", "group", "cohort", "class", "state", "to", "session"), names(estimates))]
  vapply(seq_len(nrow(estimates)), function(row) {
    place <- unlist(lapply(places, `[`, row))
    place <- place[!is.na(place)]
    bare <- names(place) %in% c("occasion", "group", "class")
    place <- paste0(ifelse(bare, "", paste0(names(place), " ")), place, collapse = ",")
    paste0(estimates$name[row], if (nzchar(place)) sprintf("[%s]", place))
  }, "")
}

is_on_link_scale <- function(fit, type) {
  has_link <- NROW(fit[["coefficients"]]) > 0L
  if (is.null(type)) {
    return(has_link)
  }
  wanted <- match.arg(type, c("link", "response")) == "link"
  if (wanted && !has_link) {
    refuse(sprintf("'%s' has no coefficients on a link scale; use type = \"response\"", fit[["method"]]))
  }
  wanted
}

coef.caprecap_fit <- function(object, type = NULL, ...) {
  if (is_on_link_scale(object, type)) {
    return(structure(object[["coefficients"]]$estimate, names = object[["coefficients"]]$name))
  }
  structure(object[["estimates"]]$estimate, names = labels_of(object[["estimates"]]))
}

vcov.caprecap_fit <- function(object, ...) {
  table <- object[["covariance"]]
  if (!is.null(table)) {
    return(matrix(unlist(table[table$name]), nrow(table), dimnames = list(table$name, table$name)))
  }
  # The covariances are not known, which is not to say that they are 0.
  se <- object[[if (is_on_link_scale(object, NULL)) "coefficients" else "estimates"]]$se
  covariance <- matrix(NA_real_, length(se), length(se), dimnames = rep(list(names(coef(object))), 2L))
  diag(covariance) <- se^2
  covariance
}

confint.caprecap_fit <- function(object, parm, level = object[["level"]], type = NULL, ...) {
  if (is_on_link_scale(object, type)) {
    return(stats::confint.default(object, parm, level))
  }
  estimates <- (if (identical(level, object[["level"]])) object else refit(object, list(level = level)))[["estimates"]]
  tails <- paste(format(50 + c(-50, 50) * level, trim = TRUE, digits = 3L), "%")
  limits <- matrix(c(estimates$lower, estimates$upper), ncol = 2L, dimnames = list(labels_of(estimates), tails))
  if (missing(parm)) {
    return(limits)
  }
  if (is.character(parm)) {
    unknown <- setdiff(parm, c(rownames(limits), estimates$name))
    if (length(unknown) > 0L) {
      refuse(sprintf("there is no estimate '%s'; coef(fit, type = \"response\") names them", unknown[1L]))
    }
    parm <- unlist(lapply(parm, function(name) which(rownames(limits) == name | estimates$name == name)))
  }
  limits[parm, , drop = FALSE]
}

nobs.caprecap_fit <- function(object, ...) {
  if (is.null(object[["effective_size"]])) NA_integer_ else object[["effective_size"]]
}

logLik.caprecap_fit <- function(object, ...) {
  if (is.na(object[["loglik"]])) {
    refuse(sprintf("this fit of '%s' has no log-likelihood", object[["method"]]))
  }
  structure(object[["loglik"]], df = object[["parameters"]], nobs = nobs(object), class = "logLik")
}

# The library predicts at every combination of values. So rows that differ in the first column alone share a fit.
predictions_at <- function(fit, newdata) {
  cells <- columns_of(newdata)
  keys <- do.call(paste, c(unname(Map(paste0, names(cells), "=", cells)), sep = ";"))
  others <- do.call(paste, c(list(character(nrow(newdata))), unname(cells[-1L])))
  found <- do.call(rbind, lapply(split(seq_along(keys), others), function(rows) {
    refit(fit, list(at = lapply(cells, function(column) unique(column[rows]))))[["predictions"]]
  }))
  rows <- split(seq_len(NROW(found)), found$at)[keys]
  kept <- setdiff(names(found), c("at", "covariate", "value"))
  cbind(newdata[rep(seq_along(keys), lengths(rows)), , drop = FALSE], found[unlist(rows), kept])
}

# Those columns that a formula names, but for the keys of the rows. Where the formulas are in a file, the fit's typical
# values tell.
covariates_in <- function(newdata, fit) {
  options <- attr(fit, "request")$options
  terms <- unlist(strsplit(as.character(options[grepl("~", options, fixed = TRUE)]), "[~+*:()^[:space:]-]"))
  typical <- sub("=.*", "", unlist(strsplit(as.character(fit[["estimates_at"]]), ";", fixed = TRUE)))
  keys <- setdiff(intersect(c("state", "to", "class"), names(fit[["estimates"]])), typical)
  built_in <- c("time", "Time", "group", "cohort", "age", "Age", keys)
  as.data.frame(newdata)[intersect(names(newdata), setdiff(c(terms, typical), built_in))]
}

predict.caprecap_fit <- function(object, newdata = NULL, parameter = NULL, ...) {
  rows <- object[["estimates"]]
  if (!is.null(newdata)) {
    newdata <- covariates_in(newdata, object)
    if (any(dim(newdata) == 0L)) {
      refuse("'newdata' must hold values of a covariate that is in the fit's formulas")
    }
    rows <- predictions_at(object, newdata)
  }
  if (!all(parameter %in% rows$name)) {
    refuse(sprintf("'parameter' must be among %s", toString(unique(rows$name))))
  }
  rows <- rows[is.null(parameter) | rows$name %in% parameter, ]
  rownames(rows) <- NULL
  rows
}

as.data.frame.caprecap_fit <- function(x, ...) {
  x[["estimates"]]
}

summary.caprecap_fit <- function(object, ...) {
  table <- object[["coefficients"]]
  labels <- list(table$name, c("Estimate", "Std. Error"))
  coefficients <- matrix(c(table$estimate, table$se), ncol = 2L, dimnames = labels)
  structure(c(list(fit = object, coefficients = coefficients), object[c("estimates", "tests")]),
    class = "summary.caprecap_fit"
  )
}

print.summary.caprecap_fit <- function(x, ...) {
  if (!is.null(x$fit[["call"]])) {
    writeLines(c("Call:", deparse(x$fit[["call"]], nlines = 20L), ""))
  }
  print(x$fit)
  writeLines(c("", "Assumptions:", strwrap(x$fit[["assumptions"]], indent = 2L, exdent = 2L)))
  writeLines(c("", "Reference:", strwrap(x$fit[["reference"]], indent = 2L, exdent = 2L)))
  invisible(x)
}
