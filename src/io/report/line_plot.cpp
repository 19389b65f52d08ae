#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/report/axis.hpp"
#include "io/report/markup.hpp"
#include "io/report/plot.hpp"

namespace rarefy {
namespace {

/// Okabe and Ito's colours, which colour-blind readers can tell apart.
constexpr std::array<const char*, 7> palette = {"#0072b2", "#d55e00", "#009e73", "#cc79a7",
                                                "#e69f00", "#56b4e9", "#222222"};

/// A series with more points than this gets smaller markers.
constexpr std::size_t crowded_series = 60;
/// In the picture's units: the room above the plot, and the least move that is worth drawing.
constexpr double plot_top = 14, least_move = 0.3;

struct Pen {
  const char* colour;
  Stroke stroke;
  std::size_t shape;
  double radius;

  [[nodiscard]] bool draws_line() const { return stroke != Stroke::markers; }
  [[nodiscard]] bool draws_markers() const {
    return stroke == Stroke::markers || stroke == Stroke::line_and_markers;
  }

  /// A circle, square or diamond, as path data.
  [[nodiscard]] std::string marker(double x, double y) const {
    const double r = radius;
    if (shape == 1) {
      return fmt::format("M{0:.1f} {1:.1f}h{2:.1f}v{2:.1f}h-{2:.1f}z", x - r, y - r, 2 * r);
    }
    if (shape == 2) {
      return fmt::format("M{0:.1f} {1:.1f}l{2:.1f} -{2:.1f} {2:.1f} {2:.1f} -{2:.1f} {2:.1f}z",
                         x - 1.3 * r, y, 1.3 * r);
    }
    return fmt::format("M{0:.1f} {1:.1f}a{2} {2} 0 1 0 {3} 0a{2} {2} 0 1 0 -{3} 0", x - r, y, r,
                       2 * r);
  }

  [[nodiscard]] std::string draw(const std::string& line, const std::string& bars,
                                 const std::string& markers) const {
    std::string svg;
    const auto add = [&](const std::string& data, const char* style) {
      if (!data.empty())
        svg += fmt::format("<path d=\"{}\" stroke=\"{}\" {}/>\n", data, colour, style);
    };
    add(bars, R"(fill="none" stroke-width="0.8")");
    add(line, stroke == Stroke::dashed
                  ? R"(fill="none" stroke-width="1.6" stroke-dasharray="6 4")"
                  : R"(fill="none" stroke-width="1.6" stroke-linejoin="round")");
    add(markers, R"(fill="#fff" stroke-width="0.9")");
    return svg;
  }
};

Pen pen_for(const Series& series, std::size_t place) {
  const std::size_t colour = series.colour ? static_cast<std::size_t>(*series.colour) : place;
  const bool again = colour >= palette.size() && series.stroke == Stroke::line;
  return {.colour = palette[colour % palette.size()],
          .stroke = again ? Stroke::dashed : series.stroke,
          .shape = series.stroke == Stroke::markers ? 0 : place % 3,
          .radius = series.x.size() > crowded_series ? 2.25 : 3};
}

double error_at(const Series& series, std::size_t i) {
  return i < series.errors.size() && std::isfinite(series.errors[i]) ? std::abs(series.errors[i])
                                                                     : 0;
}

std::string svg_series(const Series& series, const Pen& pen, const LinePlot& plot,
                       const PlotFrame& frame, const Scale& x_scale, const Scale& y_scale) {
  const auto y_of = [&](double value) {
    return frame.y(is_shown(value, plot.y) ? y_scale.fraction(value) : 0);
  };
  const std::size_t count = std::min(series.x.size(), series.y.size());
  std::string line;
  std::string bars;
  std::string markers;
  bool joined = false;
  std::array<double, 2> last{};
  for (std::size_t i = 0; i < count; ++i) {
    if (!is_shown(series.x[i], plot.x) || !is_shown(series.y[i], plot.y)) {
      joined = false;
      continue;
    }
    const double x = frame.x(x_scale.fraction(series.x[i]));
    const double y = y_of(series.y[i]);
    const bool unseen = std::abs(x - last[0]) < least_move && std::abs(y - last[1]) < least_move;
    if (joined && unseen && i + 1 < count) continue;
    if (pen.draws_line()) line += fmt::format("{}{:.2f} {:.2f}", joined ? 'L' : 'M', x, y);
    if (pen.draws_markers() || count == 1) markers += pen.marker(x, y);
    if (const double error = error_at(series, i); error > 0) {
      bars += fmt::format("M{:.1f} {:.1f}V{:.1f}", x, y_of(series.y[i] - error),
                          y_of(series.y[i] + error));
    }
    joined = true;
    last = {x, y};
  }
  return pen.draw(line, bars, markers);
}

/// In rows above the frame, where it hides no data. Moves the top of the frame down to make room.
std::string svg_legend(const LinePlot& plot, PlotFrame& frame) {
  constexpr double sample = 24;
  constexpr double row_height = 19;
  constexpr double lowest_row = 110;
  std::string svg;
  double x = frame.left;
  double y = plot_top;
  for (std::size_t i = 0; i < plot.series.size(); ++i) {
    const Series& series = plot.series[i];
    if (series.label.empty()) continue;
    const double width = sample + 6 + text_width(series.label);
    if (x > frame.left && x + width > plot_width) {
      x = frame.left;
      y += row_height;
    }
    if (y > lowest_row) {
      svg += svg_text(x, y + 5, "and more", Anchor::start);
      break;
    }
    const Pen pen = pen_for(series, i);
    const double middle = x + sample / 2;
    svg += pen.draw(pen.draws_line() ? fmt::format("M{:.1f} {}h{}", x, y, sample) : "",
                    series.errors.empty() ? "" : fmt::format("M{:.1f} {}v14", middle, y - 7),
                    pen.draws_markers() ? pen.marker(middle, y) : "");
    svg += svg_text(x + sample + 6, y + 5, series.label, Anchor::start);
    x += width + 14;
  }
  if (!svg.empty()) frame.top = y + 15;
  return svg;
}

}  // namespace

std::string to_svg(const LinePlot& plot) {
  DataRange across;
  DataRange upward;
  bool markers = false;
  for (const Series& series : plot.series) {
    markers = markers || pen_for(series, 0).draws_markers();
    for (std::size_t i = 0; i < std::min(series.x.size(), series.y.size()); ++i) {
      if (!is_shown(series.x[i], plot.x)) continue;
      across.add(series.x[i], plot.x);
      for (const double side : {-1, 0, 1})
        upward.add(series.y[i] + side * error_at(series, i), plot.y);
    }
  }
  const Scale x(plot.x, across, markers && plot.x.includes.empty() ? 0.04 : 0, 7);
  const Scale y(plot.y, upward, 0.06, 9);
  PlotFrame frame{.left = axis_breadth(y), .top = plot_top};
  std::string body = svg_legend(plot, frame);
  frame.width = plot_width - frame.left - std::max(18.0, x.widest_label() / 2 + 2);
  frame.height = plot_height - frame.top - axis_depth;
  for (const bool lines : {false, true}) {  // lines go over clouds of markers
    for (std::size_t i = 0; i < plot.series.size(); ++i) {
      const Pen pen = pen_for(plot.series[i], i);
      if (pen.draws_line() == lines) body += svg_series(plot.series[i], pen, plot, frame, x, y);
    }
  }
  body += svg_axes(frame, x, y, false);
  return svg_document(plot_width, plot_height,
                      fmt::format("{} against {}", plot.y.label, plot.x.label), body);
}

std::string svg_grid(const std::vector<std::string>& plots, int columns, const std::string& title) {
  std::string body;
  int place = 0;
  for (const std::string& plot : plots) {
    const int row = place / columns;
    body += fmt::format("<g transform=\"translate({} {})\">\n{}</g>\n",
                        place % columns * plot_width, row * plot_height, plot);
    ++place;
  }
  const int rows = (place + columns - 1) / columns;
  return svg_document(columns * plot_width, rows * plot_height, title, body);
}

}  // namespace rarefy
