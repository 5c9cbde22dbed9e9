library(approxbayes)
outbreak <- function(r0) {
  ill <- 5
  spared <- 495
  while (ill > 0) spared <- spared - (ill <- rbinom(1, spared, 1 - exp(-r0 * ill / 500)))
  c(size = 500 - spared)
}
fit <- run(outbreak, prior = list(r0 = "uniform(0.5, 4)"), observed = c(size = 358), simulations = 5000)
print(fit)
plot(fit)
