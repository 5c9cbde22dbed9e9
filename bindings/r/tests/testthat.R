library(testthat)
library(approxbayes)

test_check("approxbayes")
