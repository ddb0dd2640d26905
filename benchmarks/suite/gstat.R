# Times the installed gstat: ordinary kriging from 30 neighbours, under an exponential variogram.
# Usage: Rscript gstat.R TRAIN.csv LOCATIONS.csv CORES, each file with two inputs and a response.
# Prints CSV: a mean and a variance for each location, and the seconds of the kriging alone.
library(gstat)
arguments <- commandArgs(trailingOnly = TRUE)
read <- function(path) setNames(read.csv(path), c("x", "y", "z"))
train <- read(arguments[1])
at <- read(arguments[2])
cores <- as.integer(arguments[3])

set.seed(1)
subset <- train[sample(nrow(train), min(nrow(train), 10000)), ]
model <- fit.variogram(variogram(z ~ 1, ~ x + y, subset), vgm("Exp"))
from_neighbours <- function(part) {
  krige(z ~ 1, ~ x + y, train, part, model = model, nmax = 30, debug.level = 0)
}

# gstat has no threads, so each core gets a process.
parts <- split(at, sort(rep_len(seq_len(cores), nrow(at))))
wall <- system.time(results <- parallel::mclapply(parts, from_neighbours, mc.cores = cores))
result <- do.call(rbind, results)
write.csv(
  data.frame(
    prediction = result$var1.pred,
    prediction_variance = result$var1.var,
    seconds = wall[["elapsed"]]
  ),
  row.names = FALSE
)
