# Runs one command of the engine. The engine stops when its connection closes, however this session ends.

get_java <- paste(
  "approxbayes needs Java 17 or newer. Install it (apt install default-jre-headless, brew install openjdk,",
  "or conda install openjdk), and put java on the PATH or set JAVA_HOME to its folder."
)

# Gives what the command would have shown in a terminal: `lines`, and the place of the `report`.
execute <- function(command, options, scratch, quiet, workers = NULL) {
  run_file <- file.path(scratch, "run.toml")
  writeLines(toml(options), run_file, useBytes = TRUE)
  log <- file.path(scratch, "engine.log")
  output <- list2env(list(scratch = scratch, quiet = quiet, lines = character(), warnings = list()))
  status <- with_engine(c(command, run_file), log, workers, function(control, address) {
    converse(control, address, output, workers)
  })
  for (each in output$warnings) {
    warn(each[1], each[2])
  }
  if (is.na(status)) {
    fail("the engine ended unexpectedly; it may have run out of memory. ", last_lines(log), class = NULL)
  }
  if (status != 0) {
    fail(output$error, class = if (status == 2) "approxbayes_input_error")
  }
  output
}

with_engine <- function(arguments, log, workers, action) {
  require_java()
  process <- NULL
  control <- NULL
  # The engine must have stopped before a worker's end could count as a failed simulation. Closing the pipe waits.
  on.exit(suspendInterrupts({
    for (connection in Filter(Negate(is.null), list(control, process))) close(connection)
    if (!is.null(workers)) workers$close()
  }))
  # Until the connection stands, nothing could tell the engine of an interrupt.
  suspendInterrupts({
    process <- pipe(launch_command(arguments, log), "r")
    address <- read_address(process, log)
    control <- connect(address, isTRUE(workers$fork))
  })
  action(control, address)
}

require_java <- function() {
  home <- Sys.getenv("JAVA_HOME")
  if (nzchar(home) && !any(file.exists(file.path(home, "bin", c("java", "java.exe"))))) {
    fail("JAVA_HOME is ", home, ", which has no bin/java. ", get_java, class = "approxbayes_java_error")
  }
  if (!nzchar(home) && !nzchar(Sys.which("java"))) {
    fail("There is no java on the PATH. ", get_java, class = "approxbayes_java_error")
  }
}

launch_command <- function(arguments, log) {
  bin <- system.file("engine", "bin", package = "approxbayes", mustWork = TRUE)
  rest <- paste("--hosted", paste(shQuote(arguments), collapse = " "), "2>", shQuote(log))
  if (.Platform$OS.type == "windows") {
    return(paste("call", shQuote(normalizePath(file.path(bin, "abc.cmd"))), rest))
  }
  cache <- Sys.getenv("ABC_CACHE", tools::R_user_dir("approxbayes", "cache"))
  paste0("export ABC_CACHE=", shQuote(cache), "; exec /bin/sh ", shQuote(file.path(bin, "abc")), " </dev/null ", rest)
}

read_address <- function(process, log) {
  said <- character()
  while (length(line <- readLines(process, 1))) {
    if (grepl("^[0-9]+ [0-9a-f]{32}\\s*$", line)) {
      return(strsplit(trimws(line), " ")[[1]])
    }
    said <- c(said, line)
  }
  fail(
    "Java did not start the engine. ", get_java, " It said: ", paste(c(said, last_lines(log)), collapse = " "),
    class = "approxbayes_java_error"
  )
}

last_lines <- function(log) {
  paste(utils::tail(readLines(log, warn = FALSE), 10), collapse = " ")
}

# `number` says whether this session forks, or for a worker which process it is. The connection is binary, since
# socketSelect cannot see into the buffer of one for text. Its timeout is the longest that POSIX promises.
connect <- function(address, number) {
  connection <- socketConnection("127.0.0.1", as.integer(address[1]), blocking = TRUE, open = "a+b", timeout = 2678400)
  writeLines(sprintf("%s %d", address[2], number), connection)
  connection
}

# Gives the exit status, or NA if the engine went without one.
converse <- function(control, address, output, workers) {
  repeat {
    ready <- socketSelect(c(list(control), if (!is.null(workers)) workers$inline()), timeout = 0.25)
    if (isTRUE(ready[2])) {
      workers$serve_inline()
    }
    if (ready[1]) {
      line <- readLines(control, 1, encoding = "UTF-8")
      if (!length(line)) {
        return(NA)
      }
      text <- sub("^\\w+ ", "", line)
      switch(sub(" .*", "", line),
        exit = return(as.integer(text)),
        worker = workers$start(address, control, strsplit(text, " ")[[1]]),
        out = output$lines <- c(output$lines, text),
        bar = if (!output$quiet && interactive()) message("\r", text, "\r", appendLF = FALSE),
        take_notice(output, text)
      )
    }
  }
}

take_notice <- function(output, text) {
  doubt <- regmatches(text, regexec("^warning \\[([a-z0-9-]+)\\]:? (.*)", text))[[1]]
  if (startsWith(text, "The report is ")) {
    output$report <- sub("The report is ", "", text, fixed = TRUE)
  } else if (startsWith(text, "abc: ")) {
    output$error <- reworded(sub("abc: ", "", text, fixed = TRUE), output$scratch)
  } else if (length(doubt) || startsWith(text, "Not used, ")) {
    doubt <- if (length(doubt)) doubt[2:3] else c("unused-option", text)
    output$warnings <- c(output$warnings, list(c(doubt[1], reworded(doubt[2], output$scratch))))
  } else if (!output$quiet && !grepl("^The [0-9]+ results are in ", text)) {
    message(reworded(text, output$scratch))
  }
}

# The user wrote arguments, and neither a run file nor flags.
reworded <- function(text, scratch) {
  text <- gsub(paste0(scratch, "/"), "", text, fixed = TRUE)
  text <- sub(" To see one again, add --replay ROW.", "", text, fixed = TRUE)
  text <- gsub("the command", "the call", sub("^run\\.toml(, line [0-9]+)?: ", "", text), fixed = TRUE)
  flags <- gregexpr("(?<![\\w-])--[a-z][a-z-]*", text, perl = TRUE)
  regmatches(text, flags) <- lapply(regmatches(text, flags), function(found) {
    sprintf("`%s`", chartr("-", "_", substring(found, 3)))
  })
  text
}
