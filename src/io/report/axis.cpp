#include "io/report/axis.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/report/markup.hpp"

namespace rarefy {
namespace {

/// Larger values, and on a logarithmic axis smaller ones, would overflow in products.
constexpr double largest_shown = 1e150, smallest_shown = 1e-150;
/// A range below this share of its values is a constant, which gets this margin on each side.
constexpr double constant_range = 1e-10, constant_margin = 0.05;
/// A logarithmic axis spans enough to hold two of its labels at 1, 2 and 5.
constexpr double fewest_decades = 0.7;
/// The power of ten of the smallest prefix, pico.
constexpr int lowest_prefix = -12;
constexpr double major_tick = 5.5, minor_tick = 3;

std::string axis_title(const PlotAxis& axis, int power) {
  constexpr std::array<const char*, 4> prefixes = {"m", "µ", "n", "p"};
  std::string unit = axis.unit;
  if ((unit == "m" || unit == "s") && power < 0 && power >= lowest_prefix) {
    unit.insert(0, prefixes[-power / 3 - 1]);
  } else if (power != 0) {
    unit = fmt::format("{}10{}{}{}", unit.empty() ? "× " : "", superscript(power),
                       unit.empty() ? "" : " ", unit);
  }
  return unit.empty() ? axis.label : fmt::format("{} ({})", axis.label, unit);
}

/// The power of ten that moves from the tick labels to the title.
int common_power(const PlotAxis& axis, double magnitude) {
  const int exponent = static_cast<int>(std::floor(std::log10(magnitude) + 1e-9));
  if ((axis.unit == "m" || axis.unit == "s") && exponent < -1 && exponent >= lowest_prefix) {
    // A prefix serves from half its unit upward: 0.31 is just over log10(2).
    return 3 * static_cast<int>(std::floor((std::log10(magnitude) + 0.31) / 3));
  }
  return exponent >= 5 || exponent <= -3 ? exponent : 0;
}

/// The least of 1, 2 and 5 times a power of ten that is at least `least`.
double round_step(double least) {
  const double decade = std::pow(10.0, std::floor(std::log10(least)));
  for (const double multiple : {1, 2, 5}) {
    if (multiple * decade >= least * (1 - 1e-9)) return multiple * decade;
  }
  return 10 * decade;
}

}  // namespace

bool is_shown(double value, const PlotAxis& axis) {
  return std::abs(value) < largest_shown && (!axis.logarithmic || value > smallest_shown);
}

void DataRange::add(double value, const PlotAxis& axis) {
  if (!is_shown(value, axis)) return;
  low = std::min(low, value);
  high = std::max(high, value);
}

Scale::Scale(const PlotAxis& axis, DataRange extent, double margin, int ticks)
    : logarithmic_(axis.logarithmic), title_(axis_title(axis, 0)) {
  for (const double value : axis.includes) extent.add(value, axis);
  if (extent.low > extent.high) extent.add(1, axis);
  low_ = logarithmic_ ? std::log10(extent.low) : extent.low;
  high_ = logarithmic_ ? std::log10(extent.high) : extent.high;
  const double magnitude = std::max(std::abs(low_), std::abs(high_));
  double padding = margin * (high_ - low_);
  if (high_ - low_ <= constant_range * magnitude + smallest_shown) {
    padding = magnitude > 1e-140 && !axis.whole ? constant_margin * magnitude : 1;
  }
  if (logarithmic_) padding = std::max(padding, (fewest_decades - (high_ - low_)) / 2);
  if (!axis.names.empty()) padding = 0.5;
  low_ -= padding;
  high_ += padding;
  if (!axis.names.empty()) {
    for (const std::string& name : axis.names)
      ticks_.push_back({static_cast<double>(ticks_.size()), name});
  } else if (logarithmic_) {
    add_logarithmic_ticks(ticks);
  } else {
    add_linear_ticks(axis, ticks);
  }
}

void Scale::add_linear_ticks(const PlotAxis& axis, int most) {
  const double magnitude = std::max(std::abs(low_), std::abs(high_));
  const int power = common_power(axis, magnitude);
  title_ = axis_title(axis, power);
  if (high_ - low_ < 1e-4 * magnitude) most = std::min(most, 5);  // the labels are long
  double step = round_step((high_ - low_) / most);
  if (axis.whole) step = std::max(step, 1.0);
  const double unit = std::pow(10.0, power);
  const int decimals = std::max(0, -static_cast<int>(std::floor(std::log10(step / unit) + 1e-6)));
  const double first = std::ceil(2 * low_ / step - 1e-6);
  for (int i = 0; (first + i) * step / 2 <= high_ + 1e-6 * step; ++i) {
    const double value = (first + i) * step / 2;
    if (std::fmod(first + i, 2) == 0) {
      const double shown = std::abs(value) / unit;
      ticks_.push_back({value, fmt::format("{}{:.{}f}", value < 0 ? "−" : "", shown, decimals)});
    } else if (!axis.whole) {
      ticks_.push_back({value, ""});
    }
  }
}

void Scale::add_logarithmic_ticks(int most) {
  const double decades = high_ - low_;
  const int stride = static_cast<int>(std::ceil(decades / most));
  const bool plain = low_ > -3.5 && high_ < 4;
  for (int power = static_cast<int>(std::floor(low_)); power <= high_; ++power) {
    for (int digit = 1; digit < (decades <= 8 ? 10 : 2); ++digit) {
      const double place = power + std::log10(digit);
      if (place < low_ - 1e-9 || place > high_ + 1e-9) continue;
      const double value = digit * std::pow(10.0, power);
      const bool labelled =
          digit == 1 ? power % stride == 0 : decades < 2 && (digit == 2 || digit == 5);
      std::string label;
      if (labelled && plain) {
        label = fmt::format("{:g}", value);
      } else if (labelled) {
        label =
            fmt::format("{}10{}", digit == 1 ? "" : fmt::format("{}×", digit), superscript(power));
      }
      ticks_.push_back({value, label});
    }
  }
}

double Scale::fraction(double value) const {
  return ((logarithmic_ ? std::log10(value) : value) - low_) / (high_ - low_);
}

double Scale::widest_label() const {
  double widest = 0;
  for (const Tick& tick : ticks_) widest = std::max(widest, text_width(tick.label));
  return widest;
}

double axis_breadth(const Scale& y) { return std::max(y.widest_label(), 28.0) + 38; }

std::string svg_axes(const PlotFrame& frame, const Scale& x, const Scale& y, bool filled) {
  const double bottom = frame.y(0);
  const double direction = filled ? -1 : 1;
  const double gap = filled ? 9 : 6;
  std::string marks;
  std::string text;
  for (const Tick& tick : x.ticks()) {
    const double at = frame.x(x.fraction(tick.value));
    const double length = direction * (tick.label.empty() ? minor_tick : major_tick);
    marks += fmt::format("M{:.1f} {:.1f}v{}", at, bottom, -length);
    if (!filled) marks += fmt::format("M{:.1f} {:.1f}v{}", at, frame.top, length);
    if (!tick.label.empty()) text += svg_text(at, bottom + gap + 12, tick.label, Anchor::middle);
  }
  for (const Tick& tick : y.ticks()) {
    const double at = frame.y(y.fraction(tick.value));
    const double length = direction * (tick.label.empty() ? minor_tick : major_tick);
    marks += fmt::format("M{:.1f} {:.1f}h{}", frame.left, at, length);
    if (!filled) marks += fmt::format("M{:.1f} {:.1f}h{}", frame.x(1), at, -length);
    if (!tick.label.empty()) text += svg_text(frame.left - gap, at + 5, tick.label, Anchor::end);
  }
  return fmt::format(
      R"(<path d="M{:.1f} {:.1f}h{:.1f}v{:.1f}h{:.1f}z{}" fill="none" stroke="#111"/>)"
      "\n{}{}{}",
      frame.left, frame.top, frame.width, frame.height, -frame.width, marks, text,
      svg_text(frame.x(0.5), bottom + axis_depth - 9, x.title(), Anchor::middle),
      svg_text(frame.left - axis_breadth(y) + 19, frame.y(0.5), y.title(), Anchor::middle, false));
}

}  // namespace rarefy
