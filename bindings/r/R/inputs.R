# The keys of a run file that say where a table, its parameters or its models, and the observation are. Each function
# gives a list of the `options`, the `columns` of a table in memory, and the `others` among them that are no statistics.

with_table <- function(options, table, scratch) {
  if (is_path(table)) {
    options$table <- full_path(table)
    return(list(options = options))
  }
  columns <- columns_of(table, "the table", "V")
  options$table <- write_table(columns, file.path(scratch, "table.npy"))
  list(options = options, columns = columns)
}

with_one_model <- function(options, table, params, scratch) {
  input <- with_table(options, table, scratch)
  if (is_path(params)) {
    input$options[["params"]] <- input$others <- params
  } else if (!is.null(params)) {
    parameters <- columns_of(params, "params", "P")
    input$options$params_file <- write_table(parameters, file.path(scratch, "params.npy"))
    input <- with_shared_names(input, Filter(is_numbers, parameters))
  }
  input
}

# The engine joins on a column that both tables have. One with fractions identifies nothing: it is a parameter, and if
# the two differ also a statistic of that name.
with_shared_names <- function(input, parameters) {
  shared <- intersect(names(parameters), names(Filter(is_numbers, input$columns)))
  fractional <- Filter(function(name) any(parameters[[name]] %% 1 > 0, na.rm = TRUE), shared)
  distinct <- Filter(function(name) !identical(c(parameters[[name]]), c(input$columns[[name]])), fractional)
  input$others <- setdiff(shared, distinct)
  input$in_both <- length(distinct) > 0
  if (length(fractional)) {
    input$options[["params"]] <- setdiff(names(parameters), setdiff(shared, fractional))
  }
  input
}

with_several_models <- function(options, table, models, scratch) {
  if (is.null(models) && !is.null(names(table)) && !is.data.frame(table)) {
    return(with_table_for_each(options, as.list(table), scratch))
  }
  input <- with_table(options, table, scratch)
  if (is.character(models) && length(models) == 1) {
    input$options$model_column <- input$others <- models
  } else if (!is.null(models)) {
    labels <- columns_of(models, "models", "P")
    if (length(labels) > 1) {
      fail("models must be the name of a column, or one label for each row.")
    }
    labels <- list(abc_model = as.character(labels[[1]]))
    input$options$params_file <- write_table(labels, file.path(scratch, "models.npy"))
    input$options$model_column <- names(labels)
  }
  input
}

with_table_for_each <- function(options, tables, scratch) {
  if (!all(grepl("^[^=/\\\\]+$", names(tables)))) {
    fail("each model needs a name without = or a slash, but they are ", listed(names(tables)), ". Rename them.")
  }
  columns <- NULL
  for (m in seq_along(tables)) {
    files <- tables[[m]]
    if (is_path(files)) {
      files <- full_path(files)
    } else {
      own <- columns_of(files, paste("the table of", names(tables)[m]), "V")
      if (!is.null(columns) && !attr(own, "named") && !identical(names(own), names(columns))) {
        fail("the table of ", names(tables)[m], " has other columns than the one before. Give both names.")
      }
      columns <- own
      files <- basename(write_table(own, file.path(scratch, sprintf("table-%d.npy", m))))
    }
    options$table <- c(options[["table"]], paste0(names(tables)[m], "=", files))
  }
  list(options = options, columns = columns)
}

# Gives the options alone.
with_observation <- function(input, observed, scratch) {
  options <- input$options
  statistics <- setdiff(names(Filter(is_numbers, input$columns)), c(input$others, options[["weights"]]))
  if (is_path(observed)) {
    options[["observed"]] <- full_path(observed)
  } else if (!is.null(observed)) {
    given <- observations(observed)
    if (!attr(given, "named") && isTRUE(attr(input$columns, "named"))) {
      given <- named_after(given, options[["stats"]] %||% statistics)
    }
    options[["observed"]] <- observed_option(given, scratch)
    statistics <- if (any(names(given) %in% statistics)) intersect(names(given), statistics) else statistics
  }
  if (isTRUE(input$in_both)) {
    options[["stats"]] <- options[["stats"]] %||% statistics
  }
  options
}

# Gives values without names those of a table's statistics. A wrong order would go unseen, so that warns.
named_after <- function(observed, statistics) {
  if (length(observed) != length(statistics)) {
    fail(
      "observed has ", length(observed), " values without names, but the table has ", length(statistics),
      " statistics (", listed(statistics), "). Name the values."
    )
  }
  if (length(statistics) > 1 && !identical(statistics, paste0("V", seq_along(statistics)))) {
    order <- listed(statistics)
    warn("matched-by-position", "The observed values have no names, and were taken in the order ", order, ".")
  }
  structure(observed, names = statistics, named = TRUE)
}
