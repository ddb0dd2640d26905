# Times the installed laGP. Usage: Rscript lagp.R CASE TRAIN.csv LOCATIONS.csv COUNT CORES
# Prints CSV: a mean and a variance for each of the first COUNT locations, and the seconds in all.
library(laGP)
arguments <- commandArgs(trailingOnly = TRUE)
train <- as.matrix(read.csv(arguments[2], colClasses = "numeric"))
inputs <- seq_len(ncol(train) - 1)
x <- train[, inputs]
y <- train[, ncol(train)]
at <- as.matrix(read.csv(arguments[3], nrows = as.integer(arguments[4])))[, inputs]
cores <- as.integer(arguments[5])

# Each core gets a process. In threads, laGP's answers are now and then corrupted by a BLAS that has
# no locks, such as the serial OpenBLAS.
local <- function(x, at, ...) {
  options <- list(...)
  predict <- function(rows) do.call(aGP, c(list(x, y, at[rows, , drop = FALSE], verb = 0), options))
  parts <- parallel::mclapply(
    parallel::splitIndices(nrow(at), cores), predict,
    mc.cores = cores, mc.set.seed = FALSE
  )
  list(mean = unlist(lapply(parts, `[[`, "mean")), var = unlist(lapply(parts, `[[`, "var")))
}

# The remedy that laGP's authors recommend: scale the inputs by a separable fit to a subset.
rescaled <- function() {
  rows <- sample(nrow(x), 1000)
  prior <- darg(list(mle = TRUE, max = 100), x)
  process <- newGPsep(x[rows, ], y[rows], d = rep(prior$start, ncol(x)), g = 1e-3, dK = TRUE)
  theta <- mleGPsep(process, tmin = prior$min, tmax = prior$max, ab = prior$ab, maxit = 200)$d
  stretch <- function(points) sweep(points, 2, sqrt(theta), "/")
  local(stretch(x), stretch(at), d = list(start = 1, max = 20), g = 1e-7)
}

set.seed(1)
given <- list(start = 2, mle = FALSE)
wall <- system.time(result <- switch(arguments[1],
  standard = local(x, at, d = given),
  all = local(x, at, d = given, close = nrow(x)),
  default = local(x, at),
  rescaled = rescaled()
))[["elapsed"]]
write.csv(
  data.frame(prediction = result$mean, prediction_variance = result$var, seconds = wall),
  row.names = FALSE
)
