# The processes that run a simulator. They are forks, so they have whatever the function refers to. Without `fork`,
# this session is the only worker.
new_workers <- function(answer, fork) {
  if (fork && .Platform$OS.type != "unix") {
    fail("this system cannot fork. Leave out fork.")
  }
  inline <- list()
  children <- integer()
  state <- globalenv()$.Random.seed
  hang_up <- function() {
    lapply(inline, close)
    inline <<- list()
  }
  list(
    fork = fork,
    inline = function() inline,
    serve_inline = function() if (!served(inline[[1]], answer)) hang_up(),
    start = function(address, control, mark) {
      if (fork) {
        children <<- c(children, forked(answer, address, control, mark))
      } else {
        hang_up()
        inline <<- list(connect(address, 0L))
      }
    },
    close = function() {
      hang_up()
      restore_random_state(state)
      reap(children)
    }
  )
}

forked <- function(answer, address, control, mark) {
  parallel::mcparallel(mc.set.seed = FALSE, expr = suspendInterrupts({
    # Ctrl-C is for the parent, which stops the engine first. A fork that returned would wait for the parent.
    try({
      close(control)
      do.call(Sys.setenv, stats::setNames(list(mark[2]), mark[1]))
      connection <- connect(address, Sys.getpid())
      while (served(connection, answer)) flush(stdout())
    })
    tools::pskill(Sys.getpid(), tools::SIGKILL)
  }))$pid
}

# The ids stay ours until they are collected, so no other process can be hit.
reap <- function(children) {
  if (length(children)) {
    tools::pskill(children, tools::SIGKILL)
    suppressWarnings(parallel::mccollect(children, wait = FALSE, timeout = 1))
  }
}

served <- function(connection, answer) {
  request <- readLines(connection, 1)
  if (length(request)) {
    line <- answer(request)
    # The engine has hung up if the call took too long.
    try(writeLines(line, connection, useBytes = TRUE), silent = TRUE)
  }
  length(request) > 0
}

restore_random_state <- function(state) {
  global <- globalenv()
  if (!is.null(state)) {
    global$.Random.seed <- state
  } else if (!is.null(global$.Random.seed)) {
    rm(".Random.seed", envir = global)
  }
}
