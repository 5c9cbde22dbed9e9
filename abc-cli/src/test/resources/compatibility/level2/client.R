# A script written against the first release of the R package. Do not edit.
library(approxbayes)
near <- function(value, expected, tolerance) stopifnot(abs(value - expected) <= tolerance)

# mu is N(0, 1), and x = 2 is mu plus N(0, 1), so the posterior is N(1, 1/2).
check <- function(fit) near(summary(fit)["mu", "mean"], 1, 0.15)
fit <- run(function(mu) c(x = rnorm(1, mu)), prior = list(mu = "normal(0, 1)"), observed = c(x = 2),
           simulations = 4000, accept = 800, seed = 1)
check(fit)
check(infer(fit$table, "mu", observed = c(x = 2), accept = 800))

set.seed(1)
sims <- data.frame(mu = rnorm(4000), model = c("a", "b"))
sims$x <- rnorm(4000, sims$mu)
check(infer(sims[c("mu", "x")], "mu", observed = c(x = 2), tolerance = 0.2))
print(choose(sims[c("model", "x")], "model", observed = c(x = 0), accept = 2000))
print(validate(sims["x"], sims["mu"], cases = 20, tolerance = 0.1))
near(mean(abc(c(x = 2), sims["mu"], sims["x"], tol = 0.2, method = "loclinear")$adj.values), 1, 0.15)
cat("all well\n")
