#include "setup/planner/edges.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/core/errors.hpp"

namespace rarefy {

std::vector<double> narrowed_at(const std::vector<double>& edges, const std::vector<double>& bursts,
                                double path) {
  constexpr double narrowest_share = 1.0 / 8, slope = 0.03;
  constexpr int samples = 16;
  std::vector<double> result{edges.front()};
  while (result.back() < edges.back()) {
    double x = result.back();
    for (int sample = 0; sample < samples; ++sample) {
      const auto next = std::upper_bound(edges.begin() + 1, edges.end() - 1, x);
      const double given = *next - next[-1], first = std::max(path, narrowest_share * given);
      double width = given;
      for (const double burst : bursts)
        width = std::min(width, first + slope * std::abs(x - burst));
      x += width / samples;
    }
    result.push_back(x);
  }
  return result;
}

void add_inner_edges(const std::vector<double>& edges, double from, double to, int count,
                     std::vector<double>& result) {
  for (int i = 1; i < count; ++i) {
    const double place = from + (to - from) * i / count;
    const auto below = static_cast<std::size_t>(place);
    result.push_back(std::lerp(edges[below], edges[below + 1], place - static_cast<double>(below)));
  }
}

std::vector<double> fitted_to(const std::vector<double>& edges, std::vector<double> kept,
                              const std::vector<double>& wanted) {
  constexpr double thinnest_share = 0.02;  // of a cell; a thinner feature is averaged into it
  const auto place_of = [&](double x) {
    const auto next = std::upper_bound(edges.begin() + 1, edges.end() - 1, x);
    return static_cast<double>(next - edges.begin()) - (*next - x) / (*next - next[-1]);
  };
  for (const double x : wanted) {
    const auto near = [&](double known) {
      return std::abs(place_of(known) - place_of(x)) < thinnest_share;
    };
    if (std::ranges::none_of(kept, near)) kept.insert(std::ranges::upper_bound(kept, x), x);
  }
  std::vector<double> fitted{edges.front()};
  for (std::size_t k = 1; k < kept.size(); ++k) {
    const double from = place_of(kept[k - 1]), to = place_of(kept[k]);
    add_inner_edges(edges, from, to, static_cast<int>(std::lround(to - from)), fitted);
    fitted.push_back(kept[k]);
  }
  return fitted;
}

void fit_edges(const Survey& survey, int axis, std::vector<double>& edges) {
  for (const double point : survey.axes[axis].breaks) {
    const auto nearest = std::min_element(edges.begin(), edges.end(), [&](double a, double b) {
      return std::abs(a - point) < std::abs(b - point);
    });
    if (std::abs(*nearest - point) > 1e-9 * (edges.back() - edges.front())) {
      throw InputError(fmt::format(
          "domain.{}.edges: a solid or a patch ends at {}, inside a cell; add that edge",
          axis_names[axis], point));
    }
    *nearest = point;
  }
}

}  // namespace rarefy
