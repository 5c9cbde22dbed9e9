# postpr(), with the arguments and the fields of the package abc.

postpr <- function(target, index, sumstat, tol, subset = NULL, method, corr = TRUE, kernel = "epanechnikov",
                   numnet = 10, sizenet = 5, lambda = c(0.0001, 0.001, 0.01), trace = TRUE, maxit = 500, ...) {
  call <- match.call()
  classifier <- one_of(method, c(rejection = "rejection", mnlogistic = "logistic", neuralnet = "learned"), "method")
  note_unused(call, method, ...)
  sumstat <- compat_matrix(sumstat, "sumstat", "S")
  index <- factor(if (is.list(index)) index[[1]] else index)
  rows <- compat_rows(sumstat, index, "index", subset)
  counts <- table(index = index[rows$wanted])
  chosen <- function(...) {
    choose(
      sumstat[rows$wanted, , drop = FALSE], index[rows$wanted], compat_target(target, colnames(sumstat)),
      stats = colnames(sumstat), model_weights = if (!corr) as.list(counts[counts > 0]), ...
    )
  }
  # The networks learn from all rows, so the window comes from rejection.
  fit <- chosen(
    method = if (method == "neuralnet") "rejection" else classifier, accept = compat_accept(tol, rows),
    kernel = compat_kernel(kernel, method), details = TRUE
  )
  window <- fit$window[!is.na(fit$window$weight), ]
  if (method == "neuralnet") {
    fit <- chosen(method = classifier)
  }
  probabilities <- stats::setNames(fit$probabilities[levels(index)], levels(index))
  accepted <- rows$wanted[window$row]
  result <- c(
    if (method != "rejection") list(pred = as.table(replace(probabilities, counts == 0, 0)), weights = window$weight),
    list(
      values = index[accepted], ss = sumstat[accepted, ], call = call, na.action = rows$usable, method = method,
      corr = corr, nmodels = counts, models = levels(index), numstat = ncol(sumstat),
      names = list(models = levels(index), statistics.names = colnames(sumstat))
    )
  )
  structure(result, report = attr(fit, "report"), class = c("approxbayes_postpr", "postpr"))
}

print.approxbayes_postpr <- function(x, ...) {
  summary(x)
  invisible(x)
}

summary.approxbayes_postpr <- function(object, rejection = TRUE, print = TRUE,
                                       digits = max(3, getOption("digits") - 3), ...) {
  counts <- c(object$nmodels)
  priors <- if (object$corr) 1 else counts
  described <- function(masses) {
    evidence <- c(masses) / priors
    list(Prob = masses / sum(masses), BayesF = as.table(outer(evidence, evidence, "/")))
  }
  parts <- list(rejection = described(c(table(object$values)) * priors / pmax(1, counts)))
  if (object$method != "rejection") {
    parts <- c(if (rejection) parts, stats::setNames(list(described(object$pred)), object$method))
  }
  if (print) {
    writeLines(c(deparse(object$call), ""))
    cat(length(object$values), "of", sum(counts), "simulations accepted\n")
    for (name in names(parts)) {
      cat("\nPosterior probabilities by ", name, ":\n", sep = "")
      print(round(parts[[name]]$Prob, digits))
      cat("\nBayes factors, row against column:\n")
      print(round(parts[[name]]$BayesF, digits))
    }
  }
  invisible(if (length(parts) == 1) parts[[1]] else parts)
}
