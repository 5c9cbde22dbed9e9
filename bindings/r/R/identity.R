# Hashes of a function and of all that it refers to, so that stored simulations are reused only by their own.
# `code` covers code and values; the engine refuses rows that were stored under another. `state` covers what can change
# in place; if it differs, the engine repeats some stored rows to see whether that matters.
identity_of <- function(simulator) {
  found <- list2env(list(code = list(), state = list(), seen = list()))
  collect(simulator, "code", found)
  list(code = hash(found$code), state = hash(found$state))
}

hash <- function(value) {
  file <- tempfile()
  on.exit(unlink(file))
  # The first 14 bytes give R's version.
  writeBin(serialize(value, NULL, version = 2)[-(1:14)], file)
  substr(unname(tools::md5sum(file)), 1, 16)
}

collect <- function(value, kind, found) {
  if (is.function(value) || is.environment(value)) {
    if (any(vapply(found$seen, identical, NA, value))) {
      return()
    }
    found$seen <- c(found$seen, value)
  }
  own <- parts(value)
  kind <- if (isTRUE(own$mutable)) "state" else kind
  found[[kind]] <- c(found[[kind]], list(own$plain))
  for (part in own$more) {
    collect(part, kind, found)
  }
}

# What is `plain` data in a value, and what `more` it holds.
parts <- function(value) {
  if (is.function(value)) {
    # Text without the source's comments and layout, which change nothing.
    text <- deparse(value, control = "digits17")
    # Compiled code shows as its address, which says nothing of it.
    plain <- gsub("<pointer: \\w+>", "", text)
    list(plain = plain, more = c(referred_to(value), if (any(plain != text)) list2env(list(unknown = tempfile()))))
  } else if (is.environment(value)) {
    held <- if (!is_shared(value)) as.list.environment(value, all.names = TRUE, sorted = TRUE)
    list(plain = names(held), more = held, mutable = TRUE)
  } else if (typeof(value) == "externalptr") {
    # Nothing is known of it, so it counts as changed.
    list(plain = tempfile(), mutable = TRUE)
  } else if (is.list(value)) {
    list(plain = list(names(value), class(value), length(value)), more = unclass(value))
  } else if (is.language(value)) {
    list(plain = deparse(value, control = "digits17"))
  } else {
    list(plain = value, mutable = isS4(value))
  }
}

is_shared <- function(place) {
  identical(place, globalenv()) || nzchar(environmentName(place))
}

# The values of the user's variables that a function uses. Those of packages are left out.
referred_to <- function(f) {
  if (is.primitive(f)) {
    return(list())
  }
  names <- free_names(call("function", formals(f), body(f)))
  values <- list()
  place <- environment(f)
  while (length(names) && (identical(place, globalenv()) || !is_shared(place))) {
    here <- intersect(names, names(place))
    values <- c(values, lapply(here, function(name) {
      tryCatch(if (name == "...") eval(quote(list(...)), place) else place[[name]], error = function(e) NULL)
    }))
    names <- if (!identical(place, globalenv())) setdiff(names, here)
    place <- parent.env(place)
  }
  values
}

# The names that code uses before it assigns to them.
free_names <- function(code, local = character()) {
  free <- character()
  visit <- function(x) {
    if (is.name(x) && nzchar(x)) {
      free <<- union(free, setdiff(as.character(x), local))
    } else if (is.call(x)) {
      switch(if (is.name(x[[1]])) as.character(x[[1]]) else "",
        "function" = free <<- union(free, free_names(as.call(c(c, x[[2]], x[[3]])), c(local, names(x[[2]])))),
        "$" = , # nolint
        "@" = visit(x[[2]]),
        "::" = , # nolint
        ":::" = NULL,
        "<-" = , # nolint
        "=" = assigning(x[[2]], x[[3]]),
        "for" = {
          assigning(x[[2]], x[[3]])
          visit(x[[4]])
        },
        lapply(as.list(x), visit)
      )
    }
  }
  assigning <- function(target, value) {
    visit(value)
    if (is.name(target)) local <<- c(local, as.character(target)) else visit(target)
  }
  visit(code)
  free
}
