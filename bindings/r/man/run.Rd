\name{run}
\alias{run}
\alias{approxbayes}
\title{Infer a Posterior from a Simulator Function}
\description{
  Draws parameters from the prior, simulates with an ordinary function on every core, and infers the posterior.
}
\usage{
run(simulator, prior, observed = NULL, ..., latent = NULL,
    fork = .Platform$OS.type == "unix", quiet = FALSE)
}
\arguments{
  \item{simulator}{A function with an argument for each parameter, or with one for all, which gets a named vector. It
    may also take \code{seed}. It returns the statistics by name or in the order of \code{observed}, or \code{NULL}
    to discard the simulation. An error fails that simulation, which the result counts.}
  \item{prior}{A named list with a distribution for each parameter, as text: \code{"uniform(0, 2)"},
    \code{"loguniform(100, 1e5)"}, \code{"normal(0, 1)"}, \code{"gamma(2, 1)"}, \code{"integers(1, 5)"} and others.
    One may use the parameters before it.}
  \item{observed}{The observed statistics.}
  \item{\dots}{Keys of a run file, such as \code{simulations} (20,000), \code{sampler} (\code{"auto"} is sequential),
    \code{seed} (1), \code{timeout} (seconds for one simulation), \code{threads}, \code{constraints} and
    \code{derived}; and those of \code{\link{infer}}. With \code{out}, the simulations are kept in that folder, and a
    later call goes on from them.}
  \item{latent}{Names of further outputs, which are inferred and not compared.}
  \item{fork}{If \code{FALSE}, as it must be on Windows, the function runs in this session on one core. A call that
    outlasts \code{timeout} then counts as failed, but cannot be ended.}
  \item{quiet}{Whether to hide progress and notices. Warnings are always raised.}
}
\details{
  \code{set.seed} is called before each simulation, so the result depends on \code{seed} alone. The session's own
  random numbers are left as they were. Stored simulations are refused if the function, or a variable that it uses,
  has changed. Files that it reads and packages that it calls are not checked.
}
\value{
  A \link[=report]{posterior}, whose \code{table} is the file of the simulations.
}
\examples{
simulate <- function(mu) c(mean = mean(rnorm(10, mu)))
fit <- run(simulate, list(mu = "normal(0, 3)"), c(mean = 1.2),
           simulations = 1000, tolerance = 0.2, threads = 2)
fit
plot(fit)
}
