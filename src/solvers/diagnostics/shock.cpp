#include "solvers/diagnostics/shock.hpp"

#include <algorithm>

namespace rarefy {

double shock_thickness(const Discretisation& space, Moments moments, double jump) {
  const Element& element = space.element;
  constexpr int samples = 16;
  const auto density = [&](int cell, double at) {
    double value = 0;
    for (int i = 0; i < element.side(); ++i)
      value += element.shape(i, at, at) * moments[cell * element.side() + i][0];
    return value;
  };
  double steepest = 0;
  const int cells = space.cells();
  for (int cell = 0; cell + 1 < cells; ++cell) {
    const double across = space.position((cell + 1) * element.side())[0] -
                          space.position((cell + 1) * element.side() - 1)[0];
    if (element.side() == 1)
      steepest = std::max(steepest, (moments[cell + 1][0] - moments[cell][0]) / across);
    for (int i = 2; i + 2 < samples; ++i) {
      const double rise = density(cell, (i + 1.0) / samples) - density(cell, 1.0 * i / samples);
      steepest = std::max(steepest, rise * samples / space.mesh.width(cell, 0));
    }
  }
  return jump / steepest;
}

}  // namespace rarefy
