\name{report}
\alias{report}
\alias{print.approxbayes_result}
\alias{summary.approxbayes_posterior}
\alias{as.data.frame.approxbayes_posterior}
\alias{plot.approxbayes_posterior}
\title{Work with a Result}
\description{
  Every result prints, and has the methods \code{summary}, \code{plot} and \code{as.data.frame}. \code{report} opens
  its full report in a browser. The functions of the package \pkg{posterior} take a posterior as it is.
}
\usage{
report(x, file = NULL)

\method{as.data.frame}{approxbayes_posterior}(x, row.names = NULL, optional = FALSE, ...,
              weighted = FALSE)

\method{plot}{approxbayes_posterior}(x, parameters = names(x$summary$parameters), ...)
}
\arguments{
  \item{x}{A result.}
  \item{file}{Where to write the report, in place of opening it.}
  \item{weighted}{Whether to give the weighted sample, and not equally weighted draws.}
  \item{parameters}{The quantities to draw. The shaded part is the central 95\% interval.}
  \item{row.names, optional}{Not used.}
  \item{\dots}{Graphical arguments.}
}
\value{
  \code{report} gives the file's path. A result is a list:
  \item{summary}{All that the engine found, as in its \file{summary.json}.}
  \item{warnings}{Their \code{code} and \code{message}.}
  \item{draws, sample, density}{Of a posterior: equally weighted draws; the sample behind them, with each point's
    \code{weight} and \code{row} in the table; and the marginal densities.}
  \item{probabilities, best}{Of a model choice.}
  \item{cases}{Of a validation: the truth and the estimates for each held-out row and quantity.}
}
