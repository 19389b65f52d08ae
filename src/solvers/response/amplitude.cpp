#include "solvers/response/amplitude.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "io/result/superpose.hpp"
#include "solvers/diagnostics/bodies.hpp"
#include "solvers/diagnostics/face_points.hpp"
#include "solvers/diagnostics/fields.hpp"
#include "solvers/diagnostics/loads.hpp"
#include "solvers/diagnostics/openings.hpp"
#include "solvers/diagnostics/totals.hpp"
#include "solvers/model/moment_model.hpp"

namespace rarefy {
namespace {

/// Derivatives are central differences over this share of the gas's state.
constexpr double differencing_share = 1e-5;

double step_for(const LinearResults& results, const Amplitude& change) {
  const double peak = results.peak(change);
  return peak > 0 ? differencing_share / peak : 1;
}

Fields fields_with(const LinearResults& results, double share, Moments change) {
  const std::vector<double> none(results.space.points());
  return fields_of(results.plan, results.space, results.gas.phase(),
                   results.disturbed(share, change), {none, none}, 0);
}

std::vector<BoundaryFigures> loads_with(const LinearResults& results, double share,
                                        const Amplitude& change) {
  const Discretisation& space = results.space;
  const PhaseSpace& phase = results.gas.phase();
  const MomentField moments = results.disturbed(share, change.moments);
  const MomentField faces =
      with_openings(results.disturbed(share, change.faces), space, phase, moments);
  std::vector<double> arrivals(std::size_t{1} * phase.points_in(faces) * phase.species(),
                               std::numeric_limits<double>::quiet_NaN());
  for (std::size_t i = 0; i < change.arrivals.size(); ++i) {
    const int s = static_cast<int>(i % phase.species());
    arrivals[i] = share * change.arrivals[i] + results.boundaries[s][i / phase.species()].outflow(
                                                   &results.gas.rest_row()[phase[s].offset()]);
  }
  Summary summary{
      .boundaries = boundary_figures(space, phase, results.boundaries[0], faces, moments, arrivals),
      .axisymmetric = space.mesh.axisymmetric()};
  add_body_figures(space, results.plan.gas, summary);
  return summary.boundaries;
}

}  // namespace

Amplitude::Amplitude(const Discretisation& space, const PhaseSpace& phase)
    : moments(std::size_t{1} * space.points() * phase.components()),
      faces(std::size_t{1} * space.boundary_points() * phase.components()),
      arrivals(std::size_t{1} * space.boundary_points() * phase.species()) {}

void Amplitude::add(double share, const Amplitude& other) {
  const auto add_to = [share](std::span<double> sum, std::span<const double> values) {
    for (std::size_t i = 0; i < sum.size(); ++i) sum[i] += share * values[i];
  };
  add_to(moments.numbers(), other.moments.numbers());
  add_to(faces.numbers(), other.faces.numbers());
  add_to(arrivals, other.arrivals);
}

MomentField LinearResults::disturbed(double share, Moments change) const {
  const PointMoments rest = gas.rest_moments();
  MomentField result(change.size());
  for (std::size_t row = 0; row < change.size(); ++row) {
    for (int i = 0; i < moment_count; ++i)
      result[row][i] = rest[row % gas.components()][i] + share * change[row][i];
  }
  return result;
}

double LinearResults::peak(const Amplitude& change) const {
  double largest = 0;
  for (std::size_t row = 0; row < change.moments.size(); ++row) {
    if (!space.drawn(static_cast<int>(row / gas.components()))) continue;
    const double density = gas.density(static_cast<int>(row % gas.components()));
    for (int i = 0; i < moment_count; ++i)
      largest = std::max(largest, std::abs(change.moments[row][i]) / (density * usual_moments[i]));
  }
  return largest;
}

Fields LinearResults::fields_at_rest() const {
  return fields_with(*this, 0, Amplitude(space, gas.phase()).moments);
}

std::vector<CellState> LinearResults::field_changes(const Amplitude& change) const {
  const double step = step_for(*this, change);
  return superposed(0.5 / step, fields_with(*this, step, change.moments).cells, -0.5 / step,
                    fields_with(*this, -step, change.moments).cells);
}

Summary LinearResults::summary_at_rest() const {
  const Amplitude none(space, gas.phase());
  const PointMoments held = integral_of(space, gas.phase(), disturbed(0, none.moments));
  return {.mass = plan.gas.heaviest().mass * gas.phase().fluxes(held).density,
          .warnings = plan.warnings,
          .boundaries = loads_with(*this, 0, none),
          .axisymmetric = space.mesh.axisymmetric()};
}

std::vector<BoundaryFigures> LinearResults::load_changes(const Amplitude& change) const {
  const double step = step_for(*this, change);
  return superposed(0.5 / step, loads_with(*this, step, change), -0.5 / step,
                    loads_with(*this, -step, change));
}

History error_history(const std::vector<double>& errors) {
  History history{{"iteration", "error_estimate"}, {}};
  for (const double error : errors)
    history.rows.push_back({static_cast<double>(history.rows.size() + 1), error});
  return history;
}

}  // namespace rarefy
