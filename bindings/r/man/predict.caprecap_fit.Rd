\name{predict.caprecap_fit}
\alias{as.data.frame.caprecap_fit}
\alias{coef.caprecap_fit}
\alias{confint.caprecap_fit}
\alias{logLik.caprecap_fit}
\alias{nobs.caprecap_fit}
\alias{predict.caprecap_fit}
\alias{print.summary.caprecap_fit}
\alias{summary.caprecap_fit}
\alias{vcov.caprecap_fit}
\title{Methods for a Fit}
\description{R's usual methods, for what \code{\link{caprecap_fit}} gives. \code{AIC} and \code{update} work too.}
\usage{
\method{predict}{caprecap_fit}(object, newdata = NULL, parameter = NULL, ...)
\method{coef}{caprecap_fit}(object, type = NULL, ...)
\method{confint}{caprecap_fit}(object, parm, level = object[["level"]], type = NULL, ...)
\method{vcov}{caprecap_fit}(object, ...)
\method{logLik}{caprecap_fit}(object, ...)
\method{nobs}{caprecap_fit}(object, ...)
\method{summary}{caprecap_fit}(object, ...)
\method{as.data.frame}{caprecap_fit}(x, ...)
\method{print}{summary.caprecap_fit}(x, ...)
}
\arguments{
  \item{object, x}{A fit; for \code{print}, its summary.}
  \item{newdata}{A data frame with values of covariates that the formulas name. Its other columns are ignored. A
    covariate that it lacks stays as it is in the estimates.}
  \item{parameter}{The quantities to keep, such as \code{"phi"}; by default all.}
  \item{type}{\code{"link"} for the coefficients, or \code{"response"} for the estimates of abundance and
    probabilities. The default is \code{"link"} where the method has coefficients.}
  \item{parm}{Names or positions. On the response scale, \code{"phi"} stands for \code{"phi[1]"}, \code{"phi[2]"} and
    so on. With states, a name is such as \code{"psi[1,state A,to B]"}.}
  \item{level}{The confidence level; by default the fit's.}
  \item{...}{Not used.}
}
\details{
  On the link scale, \code{confint} gives Wald limits. On the response scale it gives those that the fit's option
  \code{ci} chose. That at another level, and \code{predict} with \code{newdata}, fit the model again.

  \code{vcov} belongs to what \code{coef} gives by default. Where a method gives only standard errors, the
  covariances are \code{NA}. \code{nobs} is the effective sample size of AICc.
}
\value{
  \code{predict} gives a data frame like the fit's \code{estimates}. With \code{newdata}, it has those rows that depend
  on the covariates, once for each row of \code{newdata}. \code{summary} gives a list with \code{estimates},
  \code{coefficients} and \code{tests}, and prints the method's assumptions and reference too.
}
\examples{
fit <- caprecap_fit(caprecap_example("open-histories.csv"), "cjs", phi = ~mass)
coef(fit)
confint(fit, "p[2]", type = "response")
subset(predict(fit, data.frame(mass = c(15, 20, 25))), occasion == 1)
}
