# Days at risk and deaths by sex, age and calendar year. Only the calculation is timed.
library(survival)
given <- commandArgs(trailingOnly = TRUE)
members <- read.csv(given[1], colClasses = "character", na.strings = "")
day <- function(text) { distinct <- unique(text); as.numeric(as.Date(distinct))[match(text, distinct)] }
born <- day(members$date_of_birth); started <- day(members$start_date); death <- day(members$date_of_death)
sex <- factor(members$sex); first <- day(given[2]); last <- day(given[3])
rm(members)
new_years <- as.numeric(seq(as.Date(given[2]), as.Date(given[3]) + 1, by = "year"))

study <- function() {
  entry <- pmax(started, first)
  days <- pmin(death, last + 1, na.rm = TRUE) - entry
  pyears(Surv(days, !is.na(death)) ~ sex + tcut(entry - born, 0:120 * 365.25) + tcut(entry, new_years), scale = 365.25)
}
times <- numeric(as.integer(given[4]))
for (run in seq_along(times)) times[run] <- system.time(found <- study())[["elapsed"]]
listed <- function(values) paste(sprintf("%.6f", values), collapse = ",")
cat(sprintf('{"times": [%s], "years": [%s], "deaths": [%s]}', listed(times), listed(found$pyears), listed(found$event)))
