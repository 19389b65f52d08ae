# Reads lines of `old|new USER SYSTEM` seconds, which alternate, and exits with 1 if new is slower
# than `limit` times old. One lucky round of old can spoil the ratio of the best times, whereas a
# real loss shows in most rounds too.
{ seconds[$1] = $2 + $3 }
!($1 in best) || seconds[$1] < best[$1] { best[$1] = seconds[$1] }
$1 == "new" { rounds++; lost += seconds["new"] > limit * seconds["old"] }
END {
  ratio = best["new"] / best["old"]
  slower = ratio > limit && lost > rounds / 2
  printf "%.3f s -> %.3f s, ratio %.3f, lost %d of %d rounds%s\n", best["old"], best["new"], ratio,
    lost, rounds, slower ? ": SLOWER" : ""
  exit slower
}
