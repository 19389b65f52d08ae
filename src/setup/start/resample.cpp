#include "setup/start/resample.hpp"

#include <algorithm>
#include <cmath>

namespace rarefy {
namespace {

/// The smaller in size, or 0 if their signs differ.
double minmod(double a, double b) { return std::clamp(0.0, std::min(a, b), std::max(a, b)); }

/// One line of samples, with more beyond each end.
class SampleLine {
 public:
  SampleLine(const SampleAxis& axis, const std::vector<double>& values, bool positive)
      : axis_(axis), positive_(positive), v_(values) {
    for (std::size_t i = 0; i < values.size(); ++i) x_.push_back(axis.centre(i));
    if (axis.periodic && values.size() > wrapped) {
      wrap();
    } else {
      extend();
    }
  }

  [[nodiscard]] double mean(double from, double to) const {
    const double middle = (from + to) / 2;
    if (axis_.means) return in_bin(middle);
    const double reach = (to - from) / (2 * std::sqrt(3.0));  // of Gauss's two points
    return (between_points(middle - reach) + between_points(middle + reach)) / 2;
  }

 private:
  /// How far a value looks to either side.
  static constexpr std::size_t wrapped = 3;

  void wrap() {
    const std::vector<double> x = x_, v = v_;
    const double period = axis_.covered.length();
    const std::size_t last = x.size() - 1;
    // A row at each end is one place, twice.
    const std::size_t twice = x[0] + period - x[last] < 0.01 * (x[1] - x[0]) ? 1 : 0;
    for (std::size_t i = twice; i < wrapped + twice; ++i) {
      add_before(x[last - i] - period, v[last - i]);
      x_.push_back(x[i] + period);
      v_.push_back(v[i]);
    }
  }

  /// Straight on, as far as the last two intervals agree on the slope.
  void extend() {
    const std::size_t last = x_.size() - 1;
    const double low = last > 1 ? minmod(slope(0), slope(1)) : 0;
    const double high = last > 1 ? minmod(slope(last - 1), slope(last - 2)) : 0;
    const double before = 1.1 * (x_[1] - x_[0]), after = 1.1 * (x_[last] - x_[last - 1]);
    const auto changed = [&](double value, double change) {
      return positive_ ? std::max(value + change, value / 2) : value + change;
    };
    x_.push_back(x_[last] + after);
    v_.push_back(changed(v_[last], high * after));
    add_before(x_[0] - before, changed(v_[0], -low * before));
  }

  void add_before(double x, double v) {
    x_.insert(x_.begin(), x);
    v_.insert(v_.begin(), v);
    ++first_;
  }

  [[nodiscard]] double slope(std::size_t i) const {
    return (v_[i + 1] - v_[i]) / (x_[i + 1] - x_[i]);
  }
  /// Half the second derivative; 0 at and beyond the ends.
  [[nodiscard]] double bend(std::size_t i) const {
    if (i == 0 || i >= x_.size() - 1) return 0;
    return (slope(i) - slope(i - 1)) / (x_[i + 1] - x_[i - 1]);
  }

  static std::size_t interval_at(const std::vector<double>& places, double x) {
    return std::upper_bound(places.begin() + 1, places.end() - 1, x) - places.begin() - 1;
  }

  /// A line through the bin's mean, with van Leer's monotonised central slope.
  [[nodiscard]] double in_bin(double x) const {
    const std::size_t bin = interval_at(axis_.places, x), i = first_ + bin;
    const double half = (axis_.places[bin + 1] - axis_.places[bin]) / 2;
    const double central = (v_[i + 1] - v_[i - 1]) / (x_[i + 1] - x_[i - 1]);
    const double steepest = minmod(v_[i + 1] - v_[i], v_[i] - v_[i - 1]) / half;
    return v_[i] + minmod(central, steepest) * std::clamp(x - x_[i], -half, half);
  }

  /// A parabola through the points on either side, as bent as they both are. It may rise above
  /// them only at a smooth peak, where their neighbours bend the same way too.
  [[nodiscard]] double between_points(double x) const {
    const std::size_t i = interval_at(x_, x);
    const double left = bend(i), right = bend(i + 1), agreed = minmod(left, right);
    const double curve = minmod((left + right) / 2, 2 * agreed);
    const double value = v_[i] + (x - x_[i]) * (slope(i) + curve * (x - x_[i + 1]));
    const auto [low, high] = std::minmax(v_[i], v_[i + 1]);
    const bool peak = i > 0 && minmod(agreed, minmod(bend(i - 1), bend(i + 2))) != 0;
    if (!peak) return std::clamp(value, low, high);
    return positive_ ? std::max(value, low / 2) : value;
  }

  const SampleAxis& axis_;
  bool positive_;
  std::vector<double> x_, v_;
  std::size_t first_ = 0;  ///< where the samples themselves begin
};

}  // namespace

Block block_of(const Samples& samples, std::size_t field) {
  Block block{.values = samples.fields[field]};
  for (std::size_t a = 0; a < samples.axes.size(); ++a) block.counts[a] = samples.axes[a].count();
  return block;
}

Block change_lines(const Block& block, int axis,
                   const std::function<std::vector<double>(std::vector<double>)>& change) {
  std::size_t stride = 1;
  for (int a = 0; a < axis; ++a) stride *= block.counts[a];
  const std::size_t count = block.counts[axis], lines = block.values.size() / count;
  Block result{.counts = block.counts, .values = {}};
  for (std::size_t line = 0; line < lines; ++line) {
    const auto index = [&](std::size_t i, std::size_t length) {
      return (line / stride * length + i) * stride + line % stride;
    };
    std::vector<double> values(count);
    for (std::size_t i = 0; i < count; ++i) values[i] = block.values[index(i, count)];
    values = change(std::move(values));
    result.counts[axis] = values.size();
    result.values.resize(lines * values.size());
    for (std::size_t i = 0; i < values.size(); ++i) {
      result.values[index(i, values.size())] = values[i];
    }
  }
  return result;
}

std::vector<double> means_between(const SampleAxis& axis, const std::vector<double>& values,
                                  const std::vector<double>& cuts, bool positive) {
  std::vector<double> means(cuts.size() - 1, std::nan(""));
  if (std::isnan(values[0])) return means;  // the line lies beyond the samples along another axis
  std::optional<SampleLine> line;
  if (values.size() > 1) line.emplace(axis, values, positive);
  for (std::size_t i = 0; i < means.size(); ++i) {
    const double middle = (cuts[i] + cuts[i + 1]) / 2;
    if (middle < axis.covered.from || middle > axis.covered.to) continue;
    means[i] = line ? line->mean(cuts[i], cuts[i + 1]) : values[0];
  }
  return means;
}

}  // namespace rarefy
