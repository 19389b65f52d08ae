# Draws benchmark.csv on logarithmic axes. DSMC's error falls as the square root of its time, so a
# dashed line carries each of its runs on.
function x(seconds) { return 70 + 85 * (log(seconds) / log(10) + 2) }
function y(error) { return 20 + 67.5 * (-1 - log(error) / log(10)) }
function text(at_x, at_y, words, more) {
  printf "<text x='%g' y='%g' %s>%s</text>\n", at_x, at_y, more, words
}
function line(x1, y1, x2, y2, style) {
  printf "<path d='M%g %gL%g %g' fill='none' %s/>\n", x1, y1, x2, y2, style
}
BEGIN {
  split("#0072b2 #d55e00 #009e73 #cc79a7 #e69f00 #555555", palette, " ")
  print "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 740 345' font-family='sans-serif' font-size='13'>"
  print "<rect width='740' height='345' fill='white'/>"
  for (power = -2; power <= 4; power++) {
    line(x(10 ^ power), y(0.1), x(10 ^ power), y(1e-5), "stroke='#ddd'")
    text(x(10 ^ power), 308, 10 ^ power, "text-anchor='middle'")
  }
  for (power = -5; power <= -1; power++) {
    line(x(0.01), y(10 ^ power), x(1e4), y(10 ^ power), "stroke='#ddd'")
    text(62, y(10 ^ power) + 4, 100 * 10 ^ power "%", "text-anchor='end'")
  }
  text(325, 333, "CPU seconds, one core", "text-anchor='middle'")
  text(-155, 16, "rms error over the range", "text-anchor='middle' transform='rotate(-90)'")
  text(595, 30, "&#9679; rarefy", "")
  text(595, 50, "&#9675; SPARTA", "")
}
NR > 1 && $4 > 0 && $5 > 0 {
  if (!($1 in colour)) {
    colour[$1] = palette[cases++ % 6 + 1]
    text(595, 60 + 20 * cases, $1, "fill='" colour[$1] "'")
  }
  stroke = "stroke='" colour[$1] "' stroke-width='1.5'"
  if ($2 != "rarefy") {
    last = $4 * ($5 / 3e-4) ^ 2
    if (last > 1e4) last = 1e4
    line(x($4), y($5), x(last), y($5 * sqrt($4 / last)), stroke " stroke-dasharray='5 4'")
  } else if ($1 == previous) {
    line(from_x, from_y, x($4), y($5), stroke)
  }
  previous = $1; from_x = x($4); from_y = y($5)
  printf "<circle cx='%g' cy='%g' r='4.5' fill='%s' %s/>\n", from_x, from_y, $2 == "rarefy" ? colour[$1] : "white", stroke
}
END { print "</svg>" }
