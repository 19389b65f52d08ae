#pragma once

#include <limits>
#include <string>
#include <vector>

#include "io/report/plot.hpp"

namespace rarefy {

/// The least and greatest of the values that an axis can show.
struct DataRange {
  double low = std::numeric_limits<double>::infinity();
  double high = -std::numeric_limits<double>::infinity();

  void add(double value, const PlotAxis& axis);
};

/// False for a value that is not finite, or not positive on a logarithmic axis.
bool is_shown(double value, const PlotAxis& axis);

struct Tick {
  double value = 0;
  std::string label;  ///< empty for a minor tick
};

/// An axis with its range and ticks chosen.
class Scale {
 public:
  /// `margin` widens the range at each end, as a fraction of it. `ticks` is the most to label.
  Scale(const PlotAxis& axis, DataRange extent, double margin, int ticks);

  /// 0 at the low end and 1 at the high one.
  [[nodiscard]] double fraction(double value) const;
  [[nodiscard]] const std::vector<Tick>& ticks() const { return ticks_; }
  /// With the unit and any power of ten.
  [[nodiscard]] const std::string& title() const { return title_; }
  [[nodiscard]] double widest_label() const;

 private:
  void add_linear_ticks(const PlotAxis& axis, int most);
  void add_logarithmic_ticks(int most);

  bool logarithmic_;
  double low_ = 0;  ///< the logarithm, on a logarithmic axis
  double high_ = 1;
  std::vector<Tick> ticks_;
  std::string title_;
};

/// Where the data go in a picture. y runs downward.
struct PlotFrame {
  double left = 0;
  double top = 0;
  double width = 0;
  double height = 0;

  [[nodiscard]] double x(double fraction) const { return left + fraction * width; }
  [[nodiscard]] double y(double fraction) const { return top + (1 - fraction) * height; }
};

/// The room that `svg_axes` needs below the frame, and to its left.
inline constexpr double axis_depth = 50;
double axis_breadth(const Scale& y);

/// The box with its ticks, labels and titles. Ticks point inward unless the frame is `filled`.
std::string svg_axes(const PlotFrame& frame, const Scale& x, const Scale& y, bool filled);

}  // namespace rarefy
