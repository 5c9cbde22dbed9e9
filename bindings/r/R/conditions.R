# Errors and warnings, with classes that a handler can select.

fail <- function(..., class = "approxbayes_input_error") {
  stop(errorCondition(paste0(...), class = c(class, "approxbayes_error")))
}

warn <- function(code, ...) {
  warning(warningCondition(paste0("[", code, "] ", ...), code = code, class = "approxbayes_warning"))
}

listed <- function(names) {
  paste(c(utils::head(names, 12), if (length(names) > 12) "..."), collapse = ", ")
}

`%||%` <- function(value, otherwise) {
  if (is.null(value)) otherwise else value
}
