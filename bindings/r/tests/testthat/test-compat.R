test_that("abc() reproduces the package abc on musigma2", {
  table <- shared("musigma2", "table.csv")
  observed <- shared("musigma2", "observed.csv")
  fit <- function(...) abc(observed, table[1:2], table[-(1:2)], tol = 0.1, ...)
  expect_warning(rejected <- fit(method = "rejection"), "miscalibrated")
  expect_reference(rejected, "musigma2-rejection")
  expect_reference(fit(method = "loclinear", hcorr = FALSE, transf = c("none", "log")), "musigma2-linear")
  expect_reference(fit(method = "loclinear", transf = c("none", "log")), "musigma2-heteroscedastic")
})

test_that("abc() reproduces it on coal", {
  table <- shared("coal", "table.csv.gz")
  observed <- shared("coal", "observed.csv")[names(table)[-(1:2)]]
  fit <- function(row, ...) abc(observed[row, ], table[1:2], table[-(1:2)], method = "loclinear", hcorr = FALSE, ...)
  expect_reference(fit(1, tol = 0.01, transf = "logit", logit.bounds = rbind(c(2, 10), c(0, 10))), "coal-linear-logit")
  expect_warning(unbounded <- fit(2, tol = 0.005, transf = c("log", "none"), kernel = "biweight"), "outside-support")
  expect_reference(unbounded, "coal-biweight")
})

test_that("postpr() reproduces it on human", {
  table <- shared("human", "table.csv.gz")
  observed <- shared("human", "observed.csv")
  shares <- rbind(c(0.0336, 0.3071, 0.6593), c(0.9513, 0.0440, 0.0047), c(0.7152, 0.2499, 0.0349))
  fitted <- rbind(c(0.0247, 0.2807, 0.6946), c(0.9928, 0.0063, 0.0009), c(0.8539, 0.1326, 0.0135))
  for (row in 1:3) {
    statistics <- table[intersect(names(observed), names(table))]
    expect_warning(
      fit <- postpr(observed[row, ], table$model, statistics, 0.05, method = "mnlogistic", kernel = "rectangular"),
      "duplicate-rows"
    )
    found <- summary(fit, print = FALSE)
    # The figures have four decimals, and the slopes a weak prior here.
    expect_lt(max(abs(found$rejection$Prob - shares[row, ])), 1e-4)
    expect_lt(max(abs(found$mnlogistic$Prob - fitted[row, ])), 0.005)
  }
})

test_that("the fields are those of a plain computation, and tol counts rows that are not used", {
  statistics <- sims[-1]
  statistics$s[1:100] <- NA
  used <- seq_len(2000) %in% 101:1800
  expect_warning(
    fit <- abc(c(t = 8, s = 4), sims$a, statistics, 0.1, "loclinear", FALSE, subset = seq_len(2000) <= 1800),
    "rows-dropped"
  )
  scaled <- scale(statistics[used, ], c(4, 8), apply(statistics[used, ], 2, mad))
  expect_equal(fit$dist[used], unname(sqrt(rowSums(scaled^2))))
  expect_identical(fit$na.action, used)
  expect_identical(which(fit$region), sort(order(fit$dist)[1:200]))
  expect_equal(fit$ss, as.matrix(statistics[fit$region, ]), ignore_attr = TRUE)
  plain <- lm(fit$unadj.values ~ fit$ss, weights = fit$weights)
  expect_equal(c(fit$residuals), unname(resid(plain) - mean(resid(plain))))
  expect_equal(fit$bic - fit$aic, 3 * (log(200) - 2))

  table <- summary(fit, intvl = 0.9, print = FALSE)
  expect_equal(table["Weighted Mean:", "P1"], unname(sum(coef(plain) * c(1, 4, 8))))
  end <- table["Weighted 95 % Perc.:", ]
  expect_lt(weighted.mean(fit$adj.values < end, fit$weights), 0.95)
  expect_gte(weighted.mean(fit$adj.values <= end, fit$weights), 0.95)
  expect_equal(summary(fit, unadj = TRUE, print = FALSE)["Median:", ], median(fit$unadj.values))
  drawn(expect_equal(sum(hist(fit, breaks = 30, caption = expression(mu))[[1]]$counts), 200))
  file <- tempfile()
  plot(fit, param = sims$a, true = 4, file = file)
  expect_gt(file.size(paste0(file, ".pdf")), 10000)
})

test_that("the other methods run, and what cannot apply is said", {
  for (method in c("ridge", "neuralnet")) {
    expect_warning(fit <- abc(c(4, 8), sims[1], sims[-1], 0.2, method, lambda = 0.1), "chosen for you: lambda")
    # The posterior is N(4, 0.2), and 400 rows give its mean to about 0.03.
    expect_lt(abs(summary(fit, print = FALSE)["Weighted Mean:", ] - 4), 0.15)
  }
  expect_error(abc(4, sims[1], sims[-1], 0.1, "rejection"), "target has 1 values")
  expect_error(abc(c(4, 8), sims[1], sims[-1], 0.1, "linear"), "method must be one of")
})

test_that("postpr() corrects for the numbers of rows unless told not to", {
  index <- ifelse(sims$a < 3, "low", "high")
  fit <- function(...) postpr(3, index, sims$s, tol = 0.2, ...)
  corrected <- summary(fit(method = "rejection"), print = FALSE)
  accepted <- table(index[order(abs(sims$s - 3))[1:400]])
  expect_equal(corrected$Prob, c(prop.table(accepted / table(index))))
  plain <- summary(fit(method = "mnlogistic", corr = FALSE), print = FALSE)
  expect_equal(plain$rejection$Prob, c(accepted / 400))
  expect_equal(plain$rejection$BayesF, corrected$BayesF)
  # On the border both are as likely. The errors are about 0.025, and the networks' 0.05.
  expect_lt(abs(plain$mnlogistic$Prob[["low"]] - 0.5), 0.075)
  expect_lt(abs(fit(method = "neuralnet", corr = FALSE)$pred[["low"]] - 0.5), 0.15)
})

test_that("cv4abc() estimates each case as abc() does without the cases", {
  parameters <- data.frame(z = sims$a, a = sims$a^2 + sims$t / 10)
  first <- abc(4, parameters, sims["s"], 0.1, "rejection")
  set.seed(2)
  found <- cv4abc(parameters, sims["s"], first, nval = 5, tols = c(0.2, 0.1), statistic = "mean")
  expect_identical(found$true, parameters[found$cvsamples, ], ignore_attr = TRUE)
  rest <- !seq_len(2000) %in% found$cvsamples
  alone <- abc(sims$s[found$cvsamples[2]], parameters, sims["s"], 0.2, "rejection", subset = rest)
  expect_equal(found$estim$tol0.2[2, ], colMeans(alone$unadj.values))
  errors <- summary(found, print = FALSE)
  expect_equal(errors["0.1", "z"], mean((found$estim$tol0.1[, "z"] - found$true$z)^2) / var(found$true$z))
  expect_gt(drawn(plot(found))[2], max(found$true$a))
  modes <- cv4abc(sims[1], sims[-1], nval = 5, tols = 0.2, statistic = "mode", method = "loclinear",
                  prior.range = c(2, 8))
  expect_true(all(modes$true >= 2 & modes$true <= 8 & abs(modes$estim[[1]] - modes$true) < 2))
})
