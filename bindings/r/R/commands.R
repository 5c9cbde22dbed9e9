# The four commands.

# As many as four chains of the usual length, which is what summaries of draws expect.
default_draws <- 4000

run <- function(simulator, prior, observed = NULL, ..., latent = NULL, fork = .Platform$OS.type == "unix",
                quiet = FALSE) {
  options <- given_options(..., defaults = list(draws = default_draws))
  if (is.null(names(prior)) || !all(nzchar(names(prior))) || !all(vapply(prior, is.character, NA))) {
    fail("the prior must name a distribution for each parameter, as list(beta = \"uniform(0, 2)\").")
  }
  if (is.null(observed) && is.null(options[["distance"]])) {
    fail("there is no observation. Give observed, as c(size = 358).")
  }
  given <- observations(observed %||% stats::setNames(0, options[["distance"]]))
  if (length(given[[1]]) > 1) {
    fail("run takes one observation. For more, give the result's table to infer.")
  }
  outputs <- c(names(given), latent)
  answer <- new_answer(simulator, names(prior), outputs, attr(given, "named"))
  identity <- identity_of(simulator)
  options[c("model", "prior", "observed", "simulator")] <- list(
    "function", prior, unlist(given),
    list("function" = identity$code, state = identity$state, outputs = outputs, latent = as.list(latent))
  )
  options[["out"]] <- options[["out"]] %||% unfinished_or_new(hash(toml(options)))
  with_scratch(options, function(options, scratch) {
    output <- execute("run", options, scratch, quiet, new_workers(answer, fork))
    result <- read_results(read_posterior, options[["out"]], output)
    result$table <- file.path(options[["out"]], "table.arrow")
    result
  })
}

infer <- function(table, params = NULL, observed = NULL, ..., quiet = FALSE) {
  with_scratch(given_options(..., defaults = list(draws = default_draws)), function(options, scratch) {
    options <- with_observation(with_one_model(options, table, params, scratch), observed, scratch)
    read_results(read_posterior, options[["out"]], execute("infer", options, scratch, quiet))
  })
}

choose <- function(table, models = NULL, observed = NULL, ..., quiet = FALSE) {
  # This masks the binomial coefficient, which a simulator may well use.
  if (is.null(observed) && all(names(list(...)) %in% c("n", "k")) && (missing(table) || is_numbers(table))) {
    return(do.call(base::choose, c(if (!missing(table)) list(table), if (!missing(models)) list(models), list(...))))
  }
  with_scratch(given_options(...), function(options, scratch) {
    options <- with_observation(with_several_models(options, table, models, scratch), observed, scratch)
    read_results(read_choice, options[["out"]], execute("choose", options, scratch, quiet))
  })
}

validate <- function(table, params = NULL, observed = NULL, ..., quiet = FALSE) {
  with_scratch(given_options(...), function(options, scratch) {
    options <- with_observation(with_one_model(options, table, params, scratch), observed, scratch)
    read_results(read_validation, options[["out"]], execute("validate", options, scratch, quiet))
  })
}

given_options <- function(..., defaults = list()) {
  options <- list(...)
  if (length(options) && !all(nzchar(names(options) %||% ""))) {
    fail("an option has no name. Give each as in a run file, such as seed = 2.")
  }
  names(options) <- chartr(".", "_", names(options) %||% character())
  c(options, defaults[setdiff(names(defaults), names(options))])
}

# A folder for one call. The run file lies there, so paths in the options are made absolute.
with_scratch <- function(options, action) {
  scratch <- tempfile("approxbayes-", normalizePath(tempdir(check = TRUE), "/"))
  dir.create(scratch)
  on.exit(unlink(scratch, recursive = TRUE))
  options[["out"]] <- options[["out"]] %||% file.path(scratch, "out")
  paths <- intersect(c("out", "params_file", "plugins"), names(Filter(is_path, options)))
  options[paths] <- lapply(options[paths], full_path)
  action(options, scratch)
}

# So an interrupted call goes on when it is repeated, and nothing else is reused unasked.
unfinished_or_new <- function(key) {
  folder <- file.path(tempdir(), paste0("approxbayes-", key))
  while (file.exists(file.path(folder, "summary.json"))) {
    folder <- file.path(tempdir(), paste0("approxbayes-", hash(folder)))
  }
  folder
}
