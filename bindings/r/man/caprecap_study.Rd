\name{caprecap_study}
\alias{caprecap_study}
\alias{caprecap_design}
\alias{caprecap_merge}
\alias{caprecap_simulate}
\title{Simulation and Study Design}
\description{
  \code{caprecap_simulate} draws a dataset from a scenario. \code{caprecap_study} fits methods to many, and gives their
  bias, error and coverage. \code{caprecap_merge} joins ranges of a study's replicates that were run apart.
  \code{caprecap_design} finds the least effort for a wanted precision.
}
\usage{
caprecap_simulate(...)
caprecap_study(scenarios = NULL, ...)
caprecap_merge(parts, ...)
caprecap_design(...)
}
\arguments{
  \item{scenarios}{A data frame or a CSV file with a scenario in each row. \code{NULL} if the options give one.}
  \item{parts}{A list of studies, each run with its own \code{first_replicate}; or the first of them.}
  \item{...}{The options that \code{\link{caprecap_methods}} lists for \code{"simulate"}, \code{"study"} or
    \code{"design"}. For \code{caprecap_merge}, further parts.}
}
\details{The draws depend on the option \code{seed}, which is 1 by default, and not on \code{set.seed}.}
\value{
  \code{caprecap_simulate} gives a data frame, whose attribute \code{truth} holds the real numbers of animals. The
  others give a \link[=caprecap_result]{result}.
}
\examples{
data <- caprecap_simulate(size = 500, occasion_count = 6, phi = 0.8, p = 0.5, seed = 2)
attr(data, "truth")
caprecap_study(size = 500, occasion_count = 6, phi = 0.8, p = 0.5, fit = "cjs", replicates = 20)
}
