\name{caprecap_describe}
\alias{caprecap_describe}
\alias{caprecap_check}
\alias{caprecap_convert}
\alias{caprecap_example}
\alias{caprecap_methods}
\title{Data, and the Methods That They Allow}
\description{
  \code{caprecap_describe} says what was read and which methods can use it. \code{caprecap_check} reads on past
  faults, and lists up to 1,000. \code{caprecap_convert} gives data in
  another form. \code{caprecap_methods} lists the methods or their options. \code{caprecap_example} finds the
  package's simulated datasets.
}
\usage{
caprecap_describe(data, ...)
caprecap_check(data, ...)
caprecap_convert(data, ...)
caprecap_methods(subject = NULL)
caprecap_example(file = NULL)
}
\arguments{
  \item{data}{As for \code{\link{caprecap_fit}}.}
  \item{...}{Options for reading data. \code{caprecap_convert} also takes \code{to}: \code{"ch"}, \code{"inp"},
    \code{"m-array"}, \code{"batch"}, \code{"tally"}, or \code{"animals"} for each animal with its id.}
  \item{subject}{A method's name, or \code{"data"}, \code{"compare"}, \code{"simulate"}, \code{"study"} or
    \code{"design"}, for its options. \code{NULL} for the list of methods, and \code{"codes"} for the codes of errors
    and warnings.}
  \item{file}{The name of an example. \code{NULL} for all names.}
}
\value{
  \code{caprecap_describe} and \code{caprecap_check} give a \link[=caprecap_result]{result}; that of a check has
  \code{error_count}, and the faults in \code{diagnostics}.
  \code{caprecap_convert} gives a data frame, or
  the lines of a MARK file for \code{"inp"}. \code{caprecap_methods} gives a data frame, and \code{caprecap_example}
  a path.
}
\examples{
caprecap_convert(caprecap_example("batch.csv"), to = "tally")
caprecap_methods("cjs")[c("name", "default")]
}
