\name{caprecap_fit}
\alias{caprecap_fit}
\alias{caprecap}
\alias{caprecap-package}
\alias{caprecap_compare}
\title{Fit and Compare Capture-Recapture Models}
\description{
  \code{caprecap_fit} fits one of the methods that \code{\link{caprecap_methods}} lists.
  \code{caprecap_compare} ranks several models by (Q)AICc and averages their estimates.
}
\usage{
caprecap_fit(data, method, ...)
caprecap_compare(data, ...)
}
\arguments{
  \item{data}{A data frame with the columns of any supported file, such as RMark's \code{ch} and \code{freq}, or a
    row for each capture; the path of such a file, or the paths of the files of one study, the first with a folder or
    an ending such as \file{.csv}; a matrix of 0 and 1 with a row for each animal; or two or more
    histories such as \code{"0110"}. \code{NULL} where the options \code{marked}, \code{caught} and
    \code{recaptured} give the counts. \code{caprecap_compare} also takes a fit, or a list of fits.}
  \item{method}{A method's name, such as \code{"cjs"}.}
  \item{...}{Options by name: those of \code{caprecap_methods(method)} and \code{caprecap_methods("data")}, with
    \code{_} or \code{.} for a hyphen. A value is a formula, a number, a text, a vector, or a named list such as
    \code{occasion_covariate = list(flood = c(0, 1, 0))}. \code{caprecap_compare} takes \code{family}, or
    \code{fit} with a text for each model; or further fits.}
}
\details{
  Formulas are spelled as in RMark, with \code{time}, \code{Time}, \code{group}, \code{cohort}, \code{age},
  \code{Age} and covariates. The library reads them, so they cannot call R's functions.

  An error has the class \code{caprecap_error}, and one of \code{caprecap_usage_error}, \code{caprecap_data_error},
  \code{caprecap_file_error} and \code{caprecap_memory_error}. A warning has the class \code{caprecap_warning}.
}
\value{
  A \link[=caprecap_result]{result}. Its data frame \code{estimates} has the columns \code{name}, \code{occasion},
  \code{group}, \code{estimate}, \code{se}, \code{lower}, \code{upper}, \code{status} and \code{reason}. What cannot
  be estimated is \code{NA}, with a reason. A comparison also has the data frame \code{models}.
}
\seealso{\code{\link{predict.caprecap_fit}} and the other methods for a fit.}
\examples{
birds <- read.csv(caprecap_example("open-histories.csv"), colClasses = c(ch = "character"))
fit <- caprecap_fit(birds, "cjs", phi = ~time)
fit
caprecap_compare(fit, update(fit, phi = ~1))$models

caprecap_fit(NULL, "chapman", marked = 100, caught = 50, recaptured = 10)
}
