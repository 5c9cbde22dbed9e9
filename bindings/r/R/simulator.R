# A function as a worker: a line with the row, the seed and the parameters comes in, and one with values goes out.
# Unless the outputs are `named` by the user, the function's values are taken in its order.
new_answer <- function(simulator, parameters, outputs, named) {
  call <- new_call(simulator, parameters)
  function(request) {
    words <- strsplit(request, " ", fixed = TRUE)[[1]]
    seed <- as.integer(words[2])
    paste(words[1], tryCatch({
      set.seed(seed)
      result <- call(stats::setNames(as.numeric(words[-(1:2)]), parameters), seed)
      if (is.null(result)) {
        "discard"
      } else {
        values <- own_names(flattened(result), parameters, outputs)
        paste(sprintf("%.17g", in_order(values, outputs, named)), collapse = " ")
      }
    }, error = described))
  }
}

new_call <- function(simulator, parameters) {
  if (!is.function(simulator)) {
    fail("the simulator must be a function, not a ", class(simulator)[1], ".")
  }
  defaults <- formals(args(simulator))
  takes_seed <- "seed" %in% setdiff(names(defaults), parameters)
  arguments <- setdiff(names(defaults), if (takes_seed) "seed")
  required <- setdiff(arguments[vapply(defaults[arguments], identical, NA, alist(none = )[[1]])], "...") # nolint
  by_name <- all(required %in% parameters) && (all(parameters %in% arguments) || "..." %in% arguments)
  if (!by_name && (!length(arguments) || any(required != arguments[1]))) {
    fail(
      "the simulator takes (", listed(names(defaults)), "), but the prior has ", listed(parameters),
      ". Give it an argument for each of those, or one for all; it may also take seed."
    )
  }
  function(values, seed) {
    do.call("simulator", c(if (by_name) as.list(values) else list(values), if (takes_seed) list(seed = seed)))
  }
}

in_order <- function(values, outputs, named) {
  if (!is.numeric(values) && !is.logical(values)) {
    fail("the simulator gave a ", class(values)[1], ", where numbers were expected")
  }
  if (named && any(nzchar(names(values)))) {
    lacking <- setdiff(outputs, names(values))
    if (length(lacking)) {
      fail("the simulator gave ", listed(names(values)), ", but no ", lacking[1])
    }
    values <- values[outputs]
  }
  if (length(values) != length(outputs)) {
    fail("the simulator gave ", length(values), " values, but ", length(outputs), " were expected")
  }
  as.numeric(values)
}

# Arithmetic hands a parameter's name on: theta["mu"] + 1 is named mu, and c(x = theta["mu"]) is named x.mu.
own_names <- function(values, parameters, outputs) {
  if (!all(names(values) %in% outputs)) {
    own <- sub("(^|[.])[^.]*$", "", names(values))
    inherited <- names(values) %in% parameters | sub(".*[.]", "", names(values)) %in% parameters
    names(values) <- ifelse(inherited & !names(values) %in% outputs, own, names(values))
  }
  values
}

# In a list, a vector under the name x becomes x_1, x_2 and so on.
flattened <- function(given) {
  if (!is.list(given)) {
    return(given)
  }
  values <- unlist(given, use.names = FALSE)
  sizes <- lengths(given)
  if (!is.null(names(given)) && sum(sizes) == length(values)) {
    names(values) <- paste0(rep(names(given), sizes), ifelse(rep(sizes, sizes) > 1, paste0("_", sequence(sizes)), ""))
  }
  values
}

described <- function(error) {
  call <- conditionCall(error)
  place <- if (is.null(call)) "" else paste0(" (in ", deparse(call, nlines = 1), ")")
  enc2utf8(gsub("\\s+", " ", paste0("error ", conditionMessage(error), place)))
}
