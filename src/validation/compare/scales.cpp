#include "validation/compare/scales.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace rarefy {

FieldScales::FieldScales(const Fields& fields, const Gas& gas) {
  constexpr double huge = std::numeric_limits<double>::max();
  double density = 0;
  double temperature = 0;
  double pressure = 0;
  double least_density = huge;
  double least_temperature = huge;
  double speed = 0;
  double stress = 0;
  double heat_flux = 0;
  for (const CellState& cell : fields.cells) {
    if (cell.solid) continue;
    density = std::max(density, cell.number_density);
    temperature = std::max(temperature, cell.temperature);
    pressure = std::max(pressure, cell.pressure);
    least_density = std::min(least_density, cell.number_density);
    least_temperature = std::min(least_temperature, cell.temperature);
    for (int i = 0; i < gas.dimensions; ++i) {
      speed = std::max(speed, std::abs(cell.velocity[i]));
      stress = std::max(
          {stress, std::abs(cell.stress[i] - cell.pressure), std::abs(cell.stress[3 + i])});
      heat_flux = std::max(heat_flux, std::abs(cell.heat_flux[i]));
    }
  }
  constexpr double rounding = 1e-7;
  const double thermal_speed = gas.thermal_speed(temperature);
  const double contrast = 1 - std::min(least_density / density, least_temperature / temperature);
  uncancelled_pressure_ = pressure * contrast;
  const double strength = std::max({rounding, speed / thermal_speed, contrast});
  const double disequilibrium =
      std::max({rounding, stress / pressure, heat_flux / (pressure * thermal_speed)});
  const double change = std::min(strength, 1.0);
  scales_ = {density * change,          thermal_speed * strength,
             temperature * change,      pressure * change,
             pressure * disequilibrium, pressure * thermal_speed * disequilibrium};
}

double scatter(const std::vector<double>& positions, const std::vector<double>& values) {
  constexpr std::size_t points = 5;
  constexpr std::size_t stretch = 16;
  std::vector<double> samples;
  for (std::size_t first = 0; first + points <= values.size(); ++first) {
    const double* x = &positions[first];
    if (std::adjacent_find(x, x + points, std::greater_equal<>()) != x + points) continue;
    // A divided difference, scaled so that independent errors keep their standard deviation.
    double sum = 0;
    double norm = 0;
    for (std::size_t i = 0; i < points; ++i) {
      double weight = 1;
      for (std::size_t j = 0; j < points; ++j)
        weight *= i == j ? 1 : (x[points - 1] - x[0]) / (x[i] - x[j]);
      sum += weight * values[first + i];
      norm += weight * weight;
    }
    samples.push_back(std::abs(sum) / std::sqrt(norm));
  }
  if (samples.size() < stretch / 2) return 0;
  const std::size_t stretches = std::max<std::size_t>(1, samples.size() / stretch);
  double squares = 0;
  double count = 0;
  for (std::size_t s = 0; s < stretches; ++s) {
    double* begin = samples.data() + s * samples.size() / stretches;
    double* end = samples.data() + (s + 1) * samples.size() / stretches;
    double* middle = begin + (end - begin) / 2;
    std::nth_element(begin, middle, end);
    const double limit = 6 * *middle;  // four standard deviations
    for (const double* sample = begin; sample != end; ++sample) {
      if (*sample > limit) continue;
      squares += square(*sample);
      ++count;
    }
  }
  return std::sqrt(squares / count);
}

}  // namespace rarefy
