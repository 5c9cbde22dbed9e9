# The arguments of the package abc, as its manual describes them, in the engine's terms.

compat_matrix <- function(given, what, prefix) {
  columns <- columns_of(given, what, prefix)
  text <- names(Filter(Negate(is_numbers), columns))
  if (length(text)) {
    fail("the column ", text[1], " of ", what, " does not hold numbers. Leave it out.")
  }
  matrix(as.numeric(unlist(columns, use.names = FALSE)), ncol = length(columns), dimnames = list(NULL, names(columns)))
}

# The target in the order of the statistics. Its names count if they are theirs, and otherwise its order does.
compat_target <- function(target, statistics) {
  given <- observations(target)
  values <- unlist(given, use.names = FALSE)
  if (length(values) != length(statistics)) {
    fail("target has ", length(values), " values, but sumstat has ", length(statistics), " columns. Give one for each.")
  }
  if (setequal(names(given), statistics) && !anyDuplicated(statistics)) {
    values <- values[match(statistics, names(given))]
  } else if (any(names(given) %in% statistics & names(given) != statistics)) {
    warn("matched-by-position", "target was taken in the order ", listed(statistics), ", though its names differ.")
  }
  stats::setNames(values, statistics)
}

# Which rows are `wanted`, and which of those are `usable`.
compat_rows <- function(sumstat, other, what, subset) {
  if (NROW(other) != nrow(sumstat)) {
    fail(what, " has ", NROW(other), " rows, but sumstat has ", nrow(sumstat), ". They must match row for row.")
  }
  wanted <- subset %||% rep(TRUE, nrow(sumstat))
  if (!is.logical(wanted) || length(wanted) != nrow(sumstat)) {
    fail("subset must be TRUE or FALSE for each of the ", nrow(sumstat), " rows.")
  }
  wanted <- wanted %in% TRUE
  present <- if (is.matrix(other)) rowSums(!is.finite(other)) == 0 else !is.na(other)
  list(wanted = which(wanted), usable = unname(wanted & present & rowSums(!is.finite(sumstat)) == 0))
}

# `tol` is a share of all rows, also of those that have NA or are not in the subset.
compat_accept <- function(tol, rows, most = sum(rows$usable)) {
  if (!is.numeric(tol) || length(tol) != 1 || !isTRUE(tol > 0 && tol <= 1)) {
    fail("tol must be one number above 0 and at most 1.")
  }
  min(most, ceiling(tol * length(rows$usable)))
}

one_of <- function(value, choices, what) {
  if (!is.character(value) || !length(value) || !all(value %in% names(choices))) {
    fail(what, " must be one of ", listed(names(choices)), ".")
  }
  unname(choices[value])
}

compat_kernel <- function(kernel, method) {
  kernels <- c("epanechnikov", "gaussian", "triangular", "biweight", "cosine")
  kernel <- one_of(kernel, c(stats::setNames(kernels, kernels), rectangular = "uniform"), "kernel")
  if (method == "rejection") "uniform" else kernel
}

compat_regression <- function(parameters, method, hcorr, transf, bounds, kernel) {
  adjust <- one_of(method, c(rejection = "none", loclinear = "linear", ridge = "ridge", neuralnet = "neural"), "method")
  one_of(transf, c(none = "none", log = "log", logit = "logit"), "transf")
  if (!length(transf) %in% c(1, length(parameters))) {
    fail("transf has ", length(transf), " values for ", length(parameters), " parameters. Give one, or one for each.")
  }
  links <- rep_len(if (method == "rejection") "none" else transf, length(parameters))
  logit <- links == "logit"
  if (any(logit)) {
    bounds <- bounds_for_each(bounds, length(parameters), "logit.bounds")[logit, , drop = FALSE]
    links[logit] <- sprintf("logit:%.17g:%.17g", bounds[, 1], bounds[, 2])
  }
  list(
    adjust = adjust, kernel = compat_kernel(kernel, method), transform = "none", summaries = "none",
    heteroscedastic = method != "rejection" && hcorr, param_transform = stats::setNames(as.list(links), parameters)
  )
}

bounds_for_each <- function(bounds, count, what) {
  bounds <- if (length(unlist(bounds)) == 2) matrix(unlist(bounds), count, 2, byrow = TRUE) else as.matrix(bounds)
  if (!identical(dim(bounds), c(count, 2L))) {
    fail(what, " must have a lower and an upper bound, for all parameters or in a row for each.")
  }
  bounds
}

# The engine chooses the ridge penalty and the networks itself.
note_unused <- function(call, method, ...) {
  tuning <- if (method %in% c("ridge", "neuralnet")) c("numnet", "sizenet", "lambda", "maxit")
  unused <- c(intersect(names(call), tuning), names(list(...)))
  if (length(unused)) {
    warn("unused-option", "Not used, since the penalty and the networks are chosen for you: ", listed(unused), ".")
  }
}

# Draws on a PDF or PostScript device if a file is named.
on_device <- function(file, postscript, onefile, ask, drawing) {
  if (!is.null(file)) {
    open <- if (postscript) grDevices::postscript else grDevices::pdf
    open(paste0(file, if (!onefile) "%03d", if (postscript) ".ps" else ".pdf"), onefile = onefile)
    on.exit(grDevices::dev.off())
  } else if (ask && grDevices::dev.interactive(orNone = TRUE)) {
    before <- grDevices::devAskNewPage(TRUE)
    on.exit(grDevices::devAskNewPage(before))
  }
  drawing
}

captions <- function(caption, names) {
  if (is.null(caption)) names else rep_len(if (identical(caption, NA)) "" else caption, length(names))
}
