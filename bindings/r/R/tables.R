# Data frames, matrices, arrays and vectors as files for the engine.

is_path <- function(given) {
  is.character(given) && is.null(dim(given))
}

full_path <- function(path) {
  path <- path.expand(path)
  ifelse(grepl("^([/\\\\]|[A-Za-z]:)", path), path, file.path(getwd(), path))
}

# A list of columns. Those without names get the prefix and their number; the attribute `named` is FALSE if none has.
columns_of <- function(given, what, prefix) {
  if (is.atomic(given) && length(given)) {
    rows <- NROW(given)
    names <- if (length(dim(given)) == 2) colnames(given)
    given <- if (is.factor(given)) as.character(given) else given
    columns <- lapply(seq_len(length(given) / rows), function(j) unname(given[(j - 1) * rows + seq_len(rows)]))
  } else if (is.list(given) && length(given)) {
    columns <- do.call(c, unname(Map(spread_out, given, names(given) %||% "")))
    names <- names(columns)
  } else {
    fail(what, " must be a data frame, a matrix or a vector, with a row for each simulation.")
  }
  if (length(unique(lengths(columns))) > 1 || !length(columns[[1]])) {
    fail(what, " needs columns of one length, but has ", listed(unique(lengths(columns))), " rows.")
  }
  unnamed <- is.na(names %||% NA) | !nzchar(names %||% "")
  names <- ifelse(rep_len(unnamed, length(columns)), paste0(prefix, seq_along(columns)), names)
  structure(columns, names = names, named = !all(unnamed))
}

# A matrix in a column x becomes x_1, x_2 and so on.
spread_out <- function(column, name) {
  if (length(dim(column)) < 2) {
    return(stats::setNames(list(column), name))
  }
  own <- unname(as.list(as.data.frame(column)))
  numbers <- if (length(own) > 1 && nzchar(name)) paste0("_", seq_along(own))
  stats::setNames(own, paste0(rep(name, length(own)), numbers))
}

is_numbers <- function(column) {
  is.numeric(column) || is.logical(column)
}

# As a structured .npy file, which loses no digit and is far quicker to write than text.
write_table <- function(columns, file) {
  numbers <- vapply(columns, is_numbers, NA)
  columns[!numbers] <- lapply(columns[!numbers], function(column) {
    # Text can only label a row, so a long one is cut to bound the file.
    text <- if (is.list(column) && !is.object(column)) rep("", length(column)) else as.character(column)
    substr(enc2utf8(ifelse(is.na(text), "", text)), 1, 200)
  })
  widths <- vapply(columns, function(column) if (is.character(column)) max(1, nchar(column, "bytes")) else 8, 0)
  rows <- length(columns[[1]])
  fields <- sprintf("(%s, '%s%d')", quoted(names(columns)), ifelse(numbers, "<f", "|S"), widths)
  header <- charToRaw(sprintf("{'descr': [%s], 'fortran_order': False, 'shape': (%d,)}\n", toString(fields), rows))
  out <- file(file, "wb")
  on.exit(close(out))
  writeBin(c(as.raw(0x93), charToRaw("NUMPY"), as.raw(c(3, 0))), out)
  writeBin(length(header), out, endian = "little")
  writeBin(header, out)
  step <- ceiling(2^22 / sum(widths))
  for (first in seq(1, rows, by = step)) {
    chunk <- first:min(rows, first + step - 1)
    bytes <- Map(function(column, width) cell_bytes(column[chunk], width), unname(columns), widths)
    writeBin(c(do.call(rbind, bytes)), out)
  }
  file
}

# A matrix with the bytes of each cell in a column.
cell_bytes <- function(cells, width) {
  if (!is.character(cells)) {
    return(matrix(writeBin(as.numeric(cells), raw(), endian = "little"), width))
  }
  distinct <- unique(cells)
  bytes <- vapply(distinct, function(cell) charToRaw(cell)[seq_len(width)], raw(width), USE.NAMES = FALSE)
  matrix(bytes, width)[, match(cells, distinct), drop = FALSE]
}

# The columns of numbers, with a row for each observation. The attribute `labels` has the rows' names.
observations <- function(given) {
  labels <- if (length(dim(given)) == 2) rownames(given)
  if (length(dim(given)) < 2) {
    given <- as.list(flattened(if (is.list(given)) Filter(is_numbers, given) else c(given)))
  }
  columns <- columns_of(given, "observed", "V")
  numbers <- Filter(is_numbers, columns)
  if (!length(numbers)) {
    fail("observed holds no number. Give the observed statistics.")
  }
  structure(lapply(numbers, as.numeric), named = attr(columns, "named"), labels = labels)
}

# The value of the key `observed`.
observed_option <- function(observed, scratch) {
  rows <- length(observed[[1]])
  if (attr(observed, "named") && rows == 1) {
    return(unlist(observed))
  }
  # With an exponent, no value can be taken for a column's number.
  lines <- do.call(paste, c(unname(lapply(observed, sprintf, fmt = "%.16e")), sep = "\t"))
  if (attr(observed, "named")) {
    in_quotes <- function(text) paste0("\"", gsub("\"", "\"\"", enc2utf8(as.character(text))), "\"")
    labels <- in_quotes(c("", attr(observed, "labels") %||% seq_len(rows)))
    lines <- paste(labels, c(paste(in_quotes(names(observed)), collapse = "\t"), lines), sep = "\t")
  }
  file <- file.path(scratch, "observed.txt")
  writeLines(lines, file, useBytes = TRUE)
  file
}
