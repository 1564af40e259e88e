library(testthat)
library(caprecap)

test_check("caprecap")
