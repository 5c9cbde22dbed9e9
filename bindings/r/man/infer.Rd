\name{infer}
\alias{infer}
\alias{choose}
\alias{validate}
\title{Infer, Choose a Model or Validate from a Table of Simulations}
\description{
  \code{infer} gives the posterior of the parameters, and \code{choose} each model's probability. \code{validate}
  measures error and coverage on held-out rows: those near \code{observed}, or else from the whole table.
}
\usage{
infer(table, params = NULL, observed = NULL, ..., quiet = FALSE)

choose(table, models = NULL, observed = NULL, ..., quiet = FALSE)

validate(table, params = NULL, observed = NULL, ..., quiet = FALSE)
}
\arguments{
  \item{table}{A data frame, a matrix, an array or the paths of files, with a row for each simulation. For
    \code{choose} without \code{models}, a named list with one of those for each model.}
  \item{params}{The names of the parameters among its columns, or a second table that holds them.}
  \item{models}{The name of its column of labels, or a label for each row.}
  \item{observed}{The observed statistics: a named vector, a table with a row for each observation, or a file.
    Columns without names are matched by position.}
  \item{\dots}{Keys of a run file. The estimator is chosen from the data unless \code{recipe}, \code{tolerance},
    \code{adjust} or the like fix it. \code{stats} lists the statistics, \code{where} keeps rows, as
    \code{"scenario=1"}, and \code{distance} names a column that is already a distance to the observation.
    \code{choose} takes \code{method}, \code{groups}, \code{leave_out} and \code{model_weights}, and \code{validate}
    takes \code{cases}. \code{out} names a folder for the report and the other files.}
  \item{quiet}{Whether to hide progress and notices. Warnings are always raised.}
}
\details{
  Warnings have the class \code{approxbayes_warning} and a \code{code}, and errors the class
  \code{approxbayes_error}.

  \code{choose(n, k)} with two numbers is still \code{base::\link[base:Special]{choose}}.
}
\value{
  A \link[=report]{result}; for several observations, a list of them.
}
\examples{
theta <- runif(2000, 0, 10)
sims <- data.frame(theta, s = rnorm(2000, theta, 0.5))
summary(infer(sims, "theta", c(s = 4), tolerance = 0.1))
}
