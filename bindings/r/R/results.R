# Results. Each holds all that it shows, so it can be saved and outlives its folder.

# One result, or for several observations a list of them by label.
read_results <- function(read, out, output) {
  one <- function(folder, summary, lines) {
    warnings <- data.frame(
      code = vapply(summary$warnings, `[[`, "", "code"),
      message = reworded(vapply(summary$warnings, `[[`, "", "message"), output$scratch)
    )
    read(folder, structure(
      list(summary = summary, warnings = warnings),
      text = reworded(lines[seq_len(max(which(nzchar(lines))))], output$scratch),
      report = readLines(file.path(folder, "report.html"), encoding = "UTF-8", warn = FALSE),
      class = "approxbayes_result"
    ))
  }
  summary_in <- function(folder) read_json(file.path(folder, "summary.json"))
  if (!is.null(output$report)) {
    return(one(dirname(output$report), summary_in(dirname(output$report)), output$lines))
  }
  texts <- split(output$lines, cumsum(startsWith(output$lines, sub("(, observation ).*", "\\1", output$lines[1]))))
  summaries <- summary_in(out)$results
  results <- lapply(seq_along(summaries), function(i) {
    # An earlier call may have left a folder of this number under another label.
    own <- list.files(out, sprintf("^%d(-|$)", i), full.names = TRUE)
    one(own[which.max(file.mtime(file.path(own, "summary.json")))], summaries[[i]], texts[[i]])
  })
  stats::setNames(results, vapply(summaries, `[[`, "", "label"))
}

optional_columns <- function(folder, name) {
  if (file.exists(file.path(folder, name))) read_columns(file.path(folder, name))
}

read_posterior <- function(folder, result) {
  result$draws <- optional_columns(folder, "draws.csv")
  result$sample <- read_columns(file.path(folder, "posterior.csv"))
  result$density <- read_columns(file.path(folder, "density.csv"), "quantity")
  result$window <- optional_columns(folder, "window.csv")
  structure(result, class = c("approxbayes_posterior", class(result)))
}

read_choice <- function(folder, result) {
  result$probabilities <- field(result$summary$models, "probability")
  result$best <- names(which.max(result$probabilities))
  result$window <- optional_columns(folder, "window.csv")
  structure(result, class = c("approxbayes_choice", class(result)))
}

read_validation <- function(folder, result) {
  result$cases <- read_columns(file.path(folder, "validation.csv"), "quantity")
  structure(result, class = c("approxbayes_validation", class(result)))
}

# A number from each of some named lists, at a path of keys.
field <- function(each, ...) {
  vapply(each, function(own) as.numeric(own[[c(...)]] %||% NA), 0)
}

print.approxbayes_result <- function(x, ...) {
  writeLines(c(attr(x, "text"), sprintf("\nWarning [%s] %s", x$warnings$code, x$warnings$message)))
  invisible(x)
}

report <- function(x, file = NULL) {
  html <- attr(x, "report")
  if (is.null(html)) {
    fail("this has no report. Give a result of run, infer, choose, validate, abc or postpr.")
  }
  place <- file %||% tempfile("abc-", fileext = ".html")
  writeLines(html, place, useBytes = TRUE)
  if (is.null(file)) {
    utils::browseURL(place)
  }
  invisible(place)
}

summary.approxbayes_posterior <- function(object, ...) {
  each <- object$summary$parameters
  data.frame(
    mean = field(each, "mean"), sd = field(each, "sd"), mode = field(each, "mode"),
    median = field(each, "quantiles", "0.5"), lower95 = field(each, "quantiles", "0.025"),
    upper95 = field(each, "quantiles", "0.975"), ess = field(each, "ess"),
    row.names = names(each)
  )
}

as.data.frame.approxbayes_posterior <- function(x, row.names = NULL, optional = FALSE, ..., weighted = FALSE) {
  if (weighted) x$sample else x$draws
}

# The draws, since the summaries of the package posterior ignore weights.
as_draws.approxbayes_posterior <- function(x, ...) { # nolint: object_name_linter.
  posterior::as_draws_df(x$draws)
}

summary.approxbayes_choice <- function(object, ...) {
  each <- object$summary$models
  keys <- c("probability", "probability_error", "prior", "rows", "goodness_of_fit")
  data.frame(model = names(each), sapply(keys, field, each = each, simplify = FALSE), row.names = NULL)
}

as.data.frame.approxbayes_choice <- function(x, row.names = NULL, optional = FALSE, ...) {
  summary(x)
}

summary.approxbayes_validation <- function(object, ...) {
  each <- object$summary$parameters
  data.frame(
    rmse = field(each, "rmse"), bias = field(each, "bias"), prediction_error = field(each, "prediction_error"),
    coverage50 = field(each, "coverage", "0.5"), coverage95 = field(each, "coverage", "0.95"),
    width95 = field(each, "width", "0.95"),
    row.names = names(each)
  )
}

as.data.frame.approxbayes_validation <- function(x, row.names = NULL, optional = FALSE, ...) {
  x$cases
}
