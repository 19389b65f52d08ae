# Sums up the lines of tools/random-cases, and fails unless they meet the bounds of docs/accuracy.md.
{
  split("", value)
  for (i = 1; i <= NF; i++) {
    split($i, pair, "=")
    value[pair[1]] = pair[2]
  }
  if (value["finished"] != 1) {
    unfinished = unfinished " " value["seed"]
    next
  }
  finished++
  warned += value["warnings"] > 0
  if (!("error" in value)) next
  compared++
  if (value["error"] > 0.02 && value["warnings"] == 0) outside = outside " " value["seed"]
  bounded += value["error"] <= 2 * value["estimate"]
  tight += value["estimate"] <= 5 * value["error"]
}

END {
  printf "%d cases: %d finish, %d warn, and %d are compared\n", NR, finished, warned, compared
  printf "unfinished:%s\n", unfinished ? unfinished : " none"
  printf "outside the promise with no warning:%s\n", outside ? outside : " none"
  printf "the error is at most twice the estimate in %d\n", bounded
  printf "the estimate is at most 5 times the error in %d\n", tight
  exit !(finished >= 0.99 * NR && warned <= 0.05 * NR && !outside && compared > 0 &&
         bounded >= 0.95 * compared && tight > 0.5 * compared)
}
