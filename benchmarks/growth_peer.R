# Seconds for one residual bootstrap replicate of the von Bertalanffy curve, with car::Boot.
suppressMessages(library(car))
fish <- read.table(commandArgs(TRUE)[1], col.names = c("age", "size"))
fit <- nls(size ~ top * (1 - exp(-k * (age - t0))), fish, start = list(top = 258, k = 0.44, t0 = -0.26))
set.seed(1)
cat(min(replicate(3, system.time(Boot(fit, R = 500, method = "residual"))[["elapsed"]])) / 500)
