\name{caprecap_result}
\alias{caprecap_result}
\alias{caprecap_from_json}
\alias{caprecap_json}
\alias{caprecap_report}
\alias{caprecap_svg}
\alias{format.caprecap_result}
\alias{plot.caprecap_result}
\alias{print.caprecap_result}
\title{Show and Store a Result}
\description{
  Every analysis gives a list of single facts, such as \code{loglik}, and of data frames, such as \code{estimates},
  with the texts \code{warnings} and \code{plots}. It can be saved with \code{saveRDS}, and sent between processes.
}
\usage{
\method{print}{caprecap_result}(x, ...)
\method{format}{caprecap_result}(x, ...)
\method{plot}{caprecap_result}(x, which = NULL, ...)
caprecap_svg(x, which = NULL, file = NULL)
caprecap_report(x, file)
caprecap_json(x)
caprecap_from_json(json)
}
\arguments{
  \item{x}{A result.}
  \item{which}{One of \code{x$plots}; by default the first.}
  \item{file}{A path. The file is written whole or not at all, and never over the data.}
  \item{json}{What \code{caprecap_json} or the command's \code{--json} wrote, as one text or as lines.}
  \item{...}{Not used.}
}
\details{
  \code{plot} draws on the current device, with \pkg{grid}. \code{caprecap_report} writes one self-contained HTML page.
}
\value{\code{caprecap_svg} without a file, and \code{caprecap_json}, give a text. \code{format} gives lines.}
\examples{
fit <- caprecap_fit(caprecap_example("batch.csv"), "batch")
plot(fit)
caprecap_report(fit, tempfile(fileext = ".html"))
}
