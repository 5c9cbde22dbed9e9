# a is uniform, and s and t measure it.
set.seed(1)
sims <- data.frame(a = runif(2000, 0, 10))
sims$s <- rnorm(2000, sims$a, 0.5)
sims$t <- rnorm(2000, 2 * sims$a, 2)

# With every digit.
saved <- function(frame) {
  file <- tempfile(fileext = ".csv")
  write.csv(lapply(frame, function(x) if (is.numeric(x)) sprintf("%.17g", x) else x), file, row.names = FALSE)
  file
}

# Gives the JSON that a command prints.
command_line <- function(...) {
  out <- tempfile()
  cache <- Sys.getenv("ABC_CACHE", tools::R_user_dir("approxbayes", "cache"))
  launcher <- system.file("engine", "bin", "abc", package = "approxbayes")
  system2("sh", shQuote(c(launcher, ..., "--json")), out, FALSE, env = paste0("ABC_CACHE=", shQuote(cache)))
  read_json(out)
}

# Skips the test, unless ABC_ALL_TOOLS says that nothing may be missing.
needs <- function(met, condition) {
  if (!met && nzchar(Sys.getenv("ABC_ALL_TOOLS"))) {
    stop("this needs that ", condition)
  }
  testthat::skip_if_not(met, paste("this runs only if", condition))
}

shared <- function(...) {
  needs(dir.exists(Sys.getenv("ABC_SHARED")), "ABC_SHARED names the folder of the reference data")
  read.csv(file.path(Sys.getenv("ABC_SHARED"), "data", ...))
}

# The axes of what was drawn.
drawn <- function(drawing) {
  pdf(NULL)
  on.exit(dev.off())
  force(drawing)
  par("usr")
}

# The reference files have 15 digits, and a regression loses some.
expect_reference <- function(fit, name) {
  expected <- shared("r-abc", paste0(name, ".csv"))
  testthat::expect_identical(which(fit$region), expected$row)
  testthat::expect_lt(max(abs((fit$adj.values %||% fit$unadj.values) - as.matrix(expected[-(1:2)]))), 1e-8)
  testthat::expect_lt(max(abs((fit$weights %||% 1) - expected$weight)), 1e-8)
}
