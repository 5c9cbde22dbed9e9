# The engine's formats: TOML for a run file, and JSON and CSV for results. With these the package needs no other.

toml <- function(options) {
  options <- Filter(Negate(is.null), options)
  paste(quoted(names(options)), "=", mapply(toml_value, options, names(options)))
}

quoted <- function(text) {
  text <- gsub("([\"\\\\])", "\\\\\\1", enc2utf8(as.character(text)))
  paste0("\"", gsub("[\001-\037]", " ", text), "\"")
}

toml_value <- function(value, key) {
  if (is.matrix(value)) {
    value <- lapply(seq_len(nrow(value)), function(i) as.list(unname(value[i, ])))
  }
  if (!is.null(names(value))) {
    pairs <- paste(quoted(names(value)), "=", vapply(as.list(value), toml_value, "", key))
    return(paste0("{", paste(pairs, collapse = ", "), "}"))
  }
  if (is.list(value) || length(value) != 1) {
    return(paste0("[", paste(vapply(as.list(value), toml_value, "", key), collapse = ", "), "]"))
  }
  toml_single(value, key)
}

toml_single <- function(value, key) {
  if (!is.atomic(value)) {
    fail(key, " cannot hold a ", class(value)[1], ". Give text, numbers, or vectors or lists of them.")
  }
  if (is.na(value)) {
    "nan"
  } else if (is.numeric(value) && value != round(value)) {
    sprintf("%.16e", value)
  } else if (is.numeric(value)) {
    tolower(sprintf("%.17g", value))
  } else if (is.logical(value)) {
    tolower(value)
  } else {
    quoted(value)
  }
}

# Objects become named lists, arrays of single values vectors, and null NA.
read_json <- function(file) {
  text <- paste(readLines(file, encoding = "UTF-8", warn = FALSE), collapse = "\n")
  # Positions in bytes are found at once, where those in characters are counted from the start each time.
  found <- gregexpr("\"(?:[^\"\\\\]++|\\\\.)*+\"|[][{}]|[^][{}\",:\\s]+", text, perl = TRUE, useBytes = TRUE)
  tokens <- regmatches(text, found)[[1]]
  Encoding(tokens) <- "UTF-8"
  at <- 0
  next_value <- function() {
    at <<- at + 1
    token <- tokens[at]
    if (!token %in% c("{", "[")) {
      return(json_single(token))
    }
    items <- list()
    while (!tokens[at + 1] %in% c("}", "]")) {
      items[[length(items) + 1]] <- next_value()
    }
    at <<- at + 1
    json_whole(items, token == "{")
  }
  next_value()
}

json_whole <- function(items, is_object) {
  if (is_object) {
    odd <- seq_along(items) %% 2 == 1
    return(stats::setNames(items[!odd], unlist(items[odd])))
  }
  if (length(items) && all(lengths(items) == 1) && !any(vapply(items, is.list, NA))) unlist(items) else items
}

json_single <- function(token) {
  if (startsWith(token, "\"")) {
    return(unescaped(substr(token, 2, nchar(token) - 1)))
  }
  switch(token, true = TRUE, false = FALSE, null = NA, as.numeric(token))
}

unescaped <- function(text) {
  if (grepl("\\", text, fixed = TRUE)) {
    found <- gregexpr("\\\\(u[[:xdigit:]]{4}|.)", text)
    codes <- substring(regmatches(text, found)[[1]], 2)
    letters <- c(n = "\n", t = "\t", r = "\r", b = "\b", f = "\f")
    regmatches(text, found) <- list(vapply(codes, function(code) {
      if (nchar(code) == 5) intToUtf8(strtoi(substring(code, 2), 16)) else c(letters[names(letters) == code], code)[1]
    }, ""))
  }
  text
}

# Every column is of numbers but the one named `text`.
read_columns <- function(file, text = "") {
  header <- scan(file, "", sep = ",", quote = "\"", nlines = 1, na.strings = NULL, quiet = TRUE, encoding = "UTF-8")
  types <- lapply(header, function(name) if (name == text) "" else 0)
  columns <- scan(file, types, sep = ",", quote = "\"", skip = 1, quiet = TRUE, encoding = "UTF-8")
  # The engine puts an apostrophe before a name that a spreadsheet would run.
  unguarded <- function(names) sub("^'([=+@-])", "\\1", names)
  columns[header == text] <- lapply(columns[header == text], unguarded)
  list2DF(stats::setNames(columns, unguarded(header)))
}
