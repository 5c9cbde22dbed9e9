prior <- list(mu = "normal(0, 1)")
quick <- function(..., simulations = 300, threads = 2) {
  run(..., simulations = simulations, accept = 150, adjust = "linear", threads = threads, quiet = TRUE)
}
normal <- function(sd) function(mu) c(x = rnorm(1, mu, sd))
alive <- function(pid) {
  stat <- suppressWarnings(tryCatch(readLines(sprintf("/proc/%s/stat", pid)), error = function(e) ") Z"))
  !grepl("\\) Z", stat)
}

test_that("a closure gives the exact posterior, also sequentially", {
  for (sampler in c("prior", "auto")) {
    fit <- run(normal(0.5), prior, c(x = 1), simulations = 3000, sampler = sampler, threads = 2)
    # It is N(0.8, 0.2). A seventh of its SD is three standard errors of an estimate from 450 rows.
    expect_lt(abs(summary(fit)$mean - 0.8), sqrt(0.2) / 7)
    expect_equal(summary(fit)$sd, sqrt(0.2), tolerance = 1 / 7)
    expect_identical("rounds" %in% names(fit$summary), sampler == "auto")
  }
})

test_that("the seed decides, on any number of cores, and the session's own is kept", {
  simulate <- function(theta) theta["mu"] + rnorm(2)
  before <- .Random.seed
  expected <- quick(simulate, prior, c(x = 1, y = 0))$sample
  named <- function(theta) rev(c(x = theta["mu"] + rnorm(1), y = theta["mu"] + rnorm(1)))
  expect_identical(quick(named, prior, c(x = 1, y = 0), threads = 1)$sample, expected)
  expect_identical(quick(simulate, prior, c(x = 1, y = 0), fork = FALSE)$sample, expected)
  expect_false(identical(quick(simulate, prior, c(x = 1, y = 0), seed = 2)$sample, expected))
  expect_identical(.Random.seed, before)
})

test_that("a function gives the numbers of a program", {
  folder <- tempfile()
  dir.create(folder)
  writeLines(c(
    "input <- file('stdin', 'r')",
    "while (length(x <- scan(input, nlines = 1, quiet = TRUE))) {",
    "  set.seed(x[2]); cat(x[1], sprintf('%.17g', rnorm(1, x[3], 0.5)), '\\n'); flush(stdout())",
    "}"
  ), file.path(folder, "sim.R"))
  writeLines(c(
    "model = 'm'", "observed = { x = 1 }", "prior = { mu = 'normal(0, 1)' }", "[simulator]", "mode = 'worker'",
    "outputs = ['x']", sprintf("command = ['env', 'R_TESTS=', '%s', 'sim.R']", file.path(R.home("bin"), "Rscript"))
  ), file.path(folder, "run.toml"))
  flags <- c("-n", 300, "--accept", 150, "--adjust", "linear", "--out", folder)
  expected <- command_line("run", file.path(folder, "run.toml"), flags)
  expect_identical(quick(normal(0.5), prior, c(x = 1))$summary$parameters, expected$parameters)
})

test_that("stored rows are reused only by their own function", {
  calls <- tempfile()
  out <- tempfile()
  settings <- list2env(list(shift = 0))
  logged <- function(sd) {
    function(mu) {
      cat(paste0(Sys.getpid(), "\n"), file = calls, append = TRUE)
      rnorm(1, mu + settings$shift, sd)
    }
  }
  quick(logged(0.5), prior, 1, out = out)
  expect_length(setdiff(readLines(calls), Sys.getpid()), 2)
  quick(logged(0.5), prior, 1, out = out, simulations = 400)
  expect_length(readLines(calls), 400)
  expect_error(quick(logged(0.6), prior, 1, out = out), "other simulations")
  settings$shift <- 1
  expect_error(quick(logged(0.5), prior, 1, out = out), "not what the model gives now")
})

test_that("a function's identity follows what it uses and nothing else", {
  defined <- function(text) identity_of(eval(parse(text = text, keep.source = TRUE), new.env(parent = baseenv())))
  source <- "k <- 1; x <- 5; z <- 7; g <- function(n = k) n + 2
    function(p) { x <- g(); for (z in 1:2) x <- x[] * z; p$k }"
  expect_identical(defined(sub("x <- 5; z <- 7", "x <- 6; z <- 8 # a comment\n0", source)), defined(source))
  expect_false(defined(sub("k <- 1", "k <- 2", source))$code == defined(source)$code)
  expect_false(defined(sub("n + 2", "n - 2", source, fixed = TRUE))$code == defined(source)$code)
})

test_that("errors, crashes and time limits fail only their rows", {
  needs(dir.exists("/proc/self"), "the system shows its processes")
  out <- tempfile()
  simulate <- function(k, mu) {
    if (k == 1) stop("lost")
    if (k == 2) tools::pskill(Sys.getpid(), tools::SIGKILL)
    if (k == 3) system(sprintf("(setsid sleep 600 & echo $! >>%s/pids); sleep 600", out))
    if (k != 4) list(twice = 2 * mu, x = rnorm(1, mu))
  }
  prior <- c(k = "categorical(2, 2, 2, 10, 84)", prior)
  expect_warning(fit <- quick(simulate, prior, c(x = 1), latent = "twice", timeout = 0.3, out = out), "failed and")
  for (cause in c("lost \\(in simulator\\(k = 1", "ended without", "within 0.3 s")) {
    expect_match(readLines(file.path(out, "table.failures.txt")), cause, all = FALSE)
  }
  expect_identical(rownames(summary(fit)), c("k", "mu", "twice"))
  expect_gt(fit$summary$discarded, 0)
  expect_false(any(vapply(readLines(file.path(out, "pids")), alive, NA)))
})

test_that("a simulator that cannot work says why", {
  expect_error(run(function(a, b) a, prior, c(x = 1)), "but the prior has mu")
  expect_error(quick(function(mu) list(y = mu), prior, c(x = 1)), "gave y, but no x")
  expect_error(quick(function(mu) c(y = mu, z = 1), prior, c(x = 1, w = 2)), "gave y, z, but no x")
  expect_error(run(normal(1), list(mu = runif), c(x = 1)), "must name a distribution")
})

test_that("an interrupt leaves no process and loses no row", {
  needs(dir.exists("/proc/self"), "the system shows its processes")
  calls <- tempfile()
  mended <- tempfile()
  signalled <- tempfile()
  session <- Sys.getpid()
  children <- function() scan(sprintf("/proc/%d/task/%d/children", session, session), quiet = TRUE)
  simulate <- function(mu) {
    cat(".", file = calls, append = TRUE)
    if (file.size(calls) > 100 && !file.exists(mended)) {
      if (dir.create(signalled, showWarnings = FALSE)) tools::pskill(session, tools::SIGINT)
      Sys.sleep(600)
    }
    rnorm(1, mu)
  }
  before <- children()
  expect_identical(tryCatch(quick(simulate, prior, 1), interrupt = function(e) "interrupted"), "interrupted")
  expect_false(any(vapply(setdiff(children(), before), alive, NA)))
  file.create(mended)
  expect_silent(quick(simulate, prior, 1))
  # Only the few calls that were under way are made again, and not the first 100.
  expect_lt(file.size(calls), 310)
})
