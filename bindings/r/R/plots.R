# Figures of results, in base graphics.

blue <- "#0072B2"
pale_blue <- "#CCE3F0"

# A positive quantity whose 95% interval spans this factor is drawn on a log scale.
span_for_log <- 100

# Draws a panel for each name, nine to a page. One alone goes into the user's own layout.
in_panels <- function(names, draw) {
  if (length(names) > 1) {
    before <- graphics::par(mfrow = rev(grDevices::n2mfrow(min(9, length(names)))), mar = c(4, 4, 1, 1))
    on.exit(graphics::par(before))
  }
  lapply(names, draw)
}

# The user's graphical arguments replace ours.
plot_with <- function(ours, ...) {
  do.call(graphics::plot, utils::modifyList(ours, list(...)), quote = TRUE)
}

plot.approxbayes_posterior <- function(x, parameters = names(x$summary$parameters), ...) {
  unknown <- setdiff(parameters, names(x$summary$parameters))
  if (length(unknown)) {
    fail("there is no quantity ", unknown[1], ". The choices are ", listed(names(x$summary$parameters)), ".")
  }
  in_panels(parameters, function(name) {
    own <- x$summary$parameters[[name]]
    values <- field(own$point_masses, "value")
    masses <- field(own$point_masses, "probability")
    if (sum(masses) > 1 - 1e-6) {
      plot_with(list(values, masses, type = "h", lwd = 3, col = blue, ylim = c(0, max(masses)), xlab = name,
                     ylab = "probability"), ...)
    } else {
      draw_density(x$density[x$density$quantity == name, ], own, values, ...)
      mark_masses(values, masses)
    }
  })
  invisible(x)
}

draw_density <- function(curve, own, values, ...) {
  ends <- unlist(own$quantiles[c("0.025", "0.975")])
  log <- ends[1] > 0 && ends[2] > span_for_log * ends[1] && !length(values)
  curve <- curve[curve$value > 0 | !log, ]
  heights <- curve$density * if (log) curve$value else 1
  plot_with(list(
    curve$value, heights, type = "n", log = if (log) "x" else "", xlim = range(curve$value, values),
    ylim = c(0, max(heights)), xlab = curve$quantity[1], ylab = if (log) "density of the log" else "density"
  ), ...)
  inside <- curve$value >= ends[1] & curve$value <= ends[2]
  xs <- curve$value[inside]
  graphics::polygon(c(xs, rev(xs)), c(heights[inside], 0 * xs), col = pale_blue, border = NA)
  graphics::lines(curve$value, heights, col = blue, lwd = 2)
}

# Beside a density, a point mass takes its share of the panel's height.
mark_masses <- function(values, masses) {
  if (length(values)) {
    limits <- graphics::par("usr")
    tops <- 0.9 * limits[4] * masses
    graphics::segments(values, 0, values, tops, lwd = 2)
    graphics::points(values, tops, pch = 16)
    graphics::text(values, tops, sprintf("P = %.2f", masses), pos = ifelse(values < mean(limits[1:2]), 4, 2))
  }
}

plot.approxbayes_choice <- function(x, ...) {
  ours <- list(x$probabilities, ylim = c(0, 1), col = blue, border = NA, ylab = "posterior probability")
  middles <- do.call(graphics::barplot, utils::modifyList(ours, list(...)), quote = TRUE)
  priors <- field(x$summary$models, "prior")
  graphics::segments(middles - 0.5, priors, middles + 0.5, priors, lty = 2)
  graphics::legend("top", "prior", lty = 2, bty = "n", inset = -0.1, xpd = TRUE)
  invisible(x)
}

plot.approxbayes_validation <- function(x, ...) {
  in_panels(unique(x$cases$quantity), function(name) {
    cases <- x$cases[x$cases$quantity == name, ]
    plot_with(list(
      cases$truth, cases$median, type = "n", ylim = range(cases$lower95, cases$upper95, cases$truth),
      xlab = paste("true", name), ylab = "median and 95% interval"
    ), ...)
    graphics::segments(cases$truth, cases$lower95, cases$truth, cases$upper95, col = pale_blue)
    graphics::points(cases$truth, cases$median, pch = 20, col = blue)
    graphics::abline(0, 1, lty = 2)
  })
  invisible(x)
}
