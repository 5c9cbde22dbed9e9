fixed <- function(...) infer(..., accept = 200, adjust = "linear", transform = "none")
observed <- c(s = 4, t = 8)
fit <- fixed(sims, "a", observed)

test_that("the default gives the numbers of the command line", {
  expected <- command_line("infer", saved(sims), "--params", "a", "--observed", "s=4,t=8")
  expect_identical(infer(sims, "a", observed)$summary$parameters, expected$parameters)
})

test_that("every form of a table gives the same", {
  statistics <- unname(as.matrix(sims[-1]))
  unused <- cbind(sims, "gr\u00f6\u00dfe, \"x\"" = "\u00e9", day = as.Date("2020-01-01"), kind = factor("k"), none = NA)
  unused$items <- as.list(seq_len(nrow(sims)))
  forms <- list(
    matrices = list(statistics, sims$a, c(4, 8)),
    array = list(array(statistics, c(2000, 1, 2)), as.matrix(sims[1]), matrix(c(4, 8), 1)),
    numbered = list(as.data.frame(statistics), as.data.frame(matrix(sims$a)), c(4, 8)),
    in_both = list(sims, sims[1], data.frame(t = 8, s = 4, place = "here")),
    one_name_for_two = list(sims[-1], data.frame(s = sims$a), as.list(observed)),
    joined = list(cbind(sims[-1], id = 1:2000), cbind(sims[1], id = 1:2000)[2000:1, ], observed),
    unused = list(unused, "a", observed),
    file = list(saved(sims), "a", observed)
  )
  for (form in names(forms)) {
    expect_silent(other <- do.call(fixed, forms[[form]]))
    expect_equal(unlist(summary(other)), unlist(summary(fit)), tolerance = 1e-12, label = form)
  }
})

test_that("several observations give a list", {
  fits <- fixed(sims, "a", rbind(far = c(s = 6, t = 12), near = observed))
  expect_named(fits, c("far", "near"))
  expect_identical(fits$near$sample, fit$sample)
  expect_output(print(fits$near), "^table.npy, observation near")
})

test_that("warnings and errors are R's", {
  expect_warning(fixed(sims, "a", c(4, 8)), "in the order s, t", class = "approxbayes_warning")
  caught <- tryCatch(fixed(sims, "a", c(s = 40)), warning = identity)
  expect_identical(caught$code, "observed-outside-simulations")
  expect_error(infer(sims, "a", observed, tolerence = 0.1), "^unknown key \"tolerence\"", class = "approxbayes_error")
  expect_error(infer(sims, "a", c(s = NA_real_)), "must be")
})

test_that("a result converts, plots and opens", {
  sample <- as.data.frame(fit, weighted = TRUE)
  expect_equal(weighted.mean(sample$a, sample$weight), summary(fit)["a", "mean"])
  # Four standard errors of 4,000 draws.
  expect_lt(abs(mean(as.data.frame(fit)$a) - summary(fit)$mean), 4 * summary(fit)$sd / 63)
  expect_equal(drawn(plot(fit))[4], 1.04 * max(fit$density$density))
  opened <- NULL
  before <- options(browser = function(url) opened <<- url)
  on.exit(options(before))
  expect_identical(report(fit), opened)
  expect_match(paste(readLines(opened), collapse = ""), "<svg")
  needs(requireNamespace("posterior", quietly = TRUE), "posterior is installed")
  expect_equal(as.numeric(posterior::summarise_draws(fit)$mean), mean(fit$draws$a))
  expect_identical(posterior::as_draws_df(fit)$a, fit$draws$a)
})

test_that("models are a column, labels or tables", {
  labelled <- data.frame(s = sims$s, model = ifelse(sims$a < 4, "low", "high"))
  flags <- c("--model-column", "model", "--observed", "s=4", "--accept", "300", "--cases", "4")
  expected <- field(command_line("choose", saved(labelled), flags)$models, "probability")
  tables <- split(labelled[1], labelled$model)
  for (form in list(list(labelled, "model"), list(sims$s, factor(labelled$model)), list(tables, NULL))) {
    choice <- choose(form[[1]], form[[2]], 4, accept = 300, cases = 4)
    expect_equal(choice$probabilities, expected)
  }
  expect_identical(as.data.frame(choice)$model[which.max(expected)], choice$best)
  expect_equal(drawn(plot(choice))[4], 1)
  grouped <- choose(sims["s"], ceiling(sims$a / 2.5), 4, groups = list(low = 1:2), leave_out = 4,
                    accept = 900, cases = 4)
  expect_named(grouped$probabilities, c("3", "low"))
  expect_identical(c(choose(5, 2), choose(n = 4:5, k = 2), choose(5, k = 2)), c(10, 6, 10, 10))
})

test_that("validation is the command line's", {
  expected <- command_line("validate", saved(sims), "--params", "a", "--cases", "30", "--accept", "200")
  found <- validate(sims[-1], sims[1], cases = 30, accept = 200)
  expect_identical(found$summary$parameters, expected$parameters)
  cases <- as.data.frame(found)
  expect_equal(summary(found)$coverage95, mean(cases$lower95 <= cases$truth & cases$truth <= cases$upper95))
  expect_gt(drawn(plot(found))[2], max(cases$truth))
})

test_that("a missing or old Java says how to mend it", {
  home <- tempfile()
  before <- Sys.getenv(c("JAVA_HOME", "ABC_CACHE"), NA)
  on.exit({
    Sys.unsetenv(names(before))
    if (!all(is.na(before))) do.call(Sys.setenv, as.list(before[!is.na(before)]))
  })
  Sys.setenv(JAVA_HOME = home, ABC_CACHE = home)
  expect_error(infer(sims, "a", observed), "has no bin/java.*Install it", class = "approxbayes_java_error")
  dir.create(file.path(home, "bin"), recursive = TRUE)
  writeLines(c("#!/bin/sh", "echo UnsupportedClassVersionError >&2; exit 1"), file.path(home, "bin", "java"))
  Sys.chmod(file.path(home, "bin", "java"))
  expect_error(infer(sims, "a", observed), "Java 17 or newer.*UnsupportedClassVersionError")
})

test_that("JSON is read whole", {
  file <- tempfile()
  writeLines('{"a \\"b\\"": [1, -2.5E-3, null], "c": {"d": [[1, 2]], "e": []}, "f": "x\\u003d[y],\\n",
    "g": true}', file)
  expected <- list("a \"b\"" = c(1, -0.0025, NA), c = list(d = list(c(1, 2)), e = list()), f = "x=[y],\n", g = TRUE)
  expect_identical(read_json(file), expected)
})
