#include "validation/compare/judge.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "io/result/quantities.hpp"
#include "validation/compare/scales.hpp"

namespace rarefy {
namespace {

/// What finite cells and steps leave in the fluxes of a careful DSMC run.
constexpr double dsmc_bias = 0.002;
/// A field that varies by less than this share of the flow's scale is flat.
constexpr double flat_share = 1e-3;

double mean_of(const std::vector<double>& values) {
  return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

double rms_about(const std::vector<double>& values, double centre = 0) {
  double squares = 0;
  for (const double value : values) squares += square(value - centre);
  return values.empty() ? 0 : std::sqrt(squares / static_cast<double>(values.size()));
}

double range_of(const std::vector<double>& values) {
  const auto [low, high] = std::minmax_element(values.begin(), values.end());
  return *high - *low;
}

/// One field, in the bins where both sides have it.
struct Samples {
  std::vector<double> positions;  ///< along the first axis on which the bins differ
  std::vector<double> ours;
  std::vector<double> theirs;
  std::vector<double> differences;
  std::vector<double> errors;
};

Samples collect(const ReferenceField& field, const std::vector<Bin>& bins,
                const std::vector<std::optional<CellState>>& ours) {
  std::size_t axis = 0;
  const auto moved = [&](const Bin& bin) { return bin.low[axis] != bins[0].low[axis]; };
  while (axis < 2 && std::none_of(bins.begin(), bins.end(), moved)) ++axis;
  Samples samples;
  for (std::size_t i = 0; i < bins.size(); ++i) {
    if (!ours[i] || !std::isfinite(field.values[i])) continue;
    samples.positions.push_back((bins[i].low[axis] + bins[i].high[axis]) / 2);
    samples.ours.push_back(field_value(*ours[i], field.field));
    samples.theirs.push_back(field.values[i]);
    samples.differences.push_back(samples.ours.back() - field.values[i]);
    if (i < field.errors.size() && std::isfinite(field.errors[i]))
      samples.errors.push_back(field.errors[i]);
  }
  return samples;
}

bool is_flux(Family family) { return family == Family::shear || family == Family::heat_flux; }

bool may_vanish(Family family) { return family == Family::velocity || is_flux(family); }

/// Whether the reference's range is mere noise, or next to nothing.
bool is_flat(const FieldDifference& result, const Samples& samples, Family family,
             const FieldScales& scales) {
  const double flow = scales.of(family);
  if (result.range < flat_share * flow) return true;
  if (family == Family::pressure && result.range < scales.uncancelled_pressure() / 4) return true;
  const double spread = rms_about(samples.theirs, mean_of(samples.theirs));
  if (spread < 2 * result.noise) return true;
  // Neighbouring bins of a time average err together, so their scatter can be well below the noise.
  return !result.noise_stated && may_vanish(family) && range_of(samples.ours) < flat_share * flow &&
         (spread < 10 * result.noise || result.noise == 0);
}

/// The bins of a constant or vanishing field can all err together, so its rms is nearly a single
/// random draw. A field that should be zero gets more room, and Student's factor, to first order,
/// allows for a noise that comes from few snapshots.
double standard_errors_allowed(const FieldDifference& result, Family family,
                               std::size_t snapshots) {
  if (result.basis == "range" || !may_vanish(family)) return 2;
  const double student = snapshots > 1 ? 1 + 1 / static_cast<double>(snapshots - 1) : 1;
  return (result.basis == "flow" ? 3 : 2) * student;
}

FieldDifference judge_field(std::size_t field, const Samples& samples, const Reference& reference,
                            const FieldScales& scales, double tolerance) {
  const Family family = field_kinds[field].family;
  FieldDifference result;
  result.name = field_kinds[field].name;
  result.range = range_of(samples.theirs);
  result.rms = rms_about(samples.differences);
  for (const double difference : samples.differences)
    result.largest = std::max(result.largest, std::abs(difference));
  result.noise = rms_about(samples.errors);
  result.noise_stated = result.noise > 0;
  if (!result.noise_stated && !reference.noiseless) {
    // Fine structure that both sides share is not noise, and nor is roughness of our own.
    result.noise = std::min(scatter(samples.positions, samples.theirs),
                            scatter(samples.positions, samples.differences));
  }

  const double level = std::abs(mean_of(samples.theirs));
  const double flow = scales.of(family);
  const bool flat = is_flat(result, samples, family, scales);
  result.scale = result.range;
  result.basis = "range";
  if (is_flux(family) && level > std::max(result.range, flat_share * flow) &&
      level > 2 * result.noise) {
    result.scale = level;
    result.basis = "level";
  } else if (flat) {
    result.scale = flow;
    result.basis = "flow";
  }

  const bool biased = is_flux(family) && (reference.dsmc || result.noise_stated);
  const double bias = biased ? dsmc_bias * rms_about(samples.theirs) : 0;
  const double rounding = (flat ? 1e-6 : 1e-12) * level;
  const double sigmas = standard_errors_allowed(result, family, reference.snapshots);
  result.allowed = std::max({tolerance * result.scale, sigmas * result.noise + bias, rounding});
  result.passed = result.rms <= result.allowed;
  return result;
}

double wall_figure(const BoundaryFigures& boundary, const std::string& name) {
  const SurfaceLoad& load = boundary.mean;
  if (name == "heat_flux") return load.heat_flux;
  if (name == "pressure") return load.pressure;
  if (name == "shear_stress") return load.traction[boundary.name.starts_with('x') ? 1 : 0];
  return load.traction[name.back() - 'x'];
}

void judge_walls(const ComparedRun& solution, const Reference& reference, const FieldScales& scales,
                 Comparison& comparison) {
  const auto& boundaries = solution.summary.boundaries;
  for (const WallValue& wall : reference.walls) {
    const auto boundary =
        std::find_if(boundaries.begin(), boundaries.end(),
                     [&](const BoundaryFigures& b) { return b.name == wall.boundary; });
    if (boundary == boundaries.end()) {
      const std::string warning = fmt::format(
          "the result has no boundary {}, so its figures are not compared", wall.boundary);
      auto& warnings = comparison.warnings;
      if (std::find(warnings.begin(), warnings.end(), warning) == warnings.end())
        warnings.push_back(warning);
      continue;
    }
    WallDifference result{wall.boundary, wall.name, wall_figure(*boundary, wall.name), wall.value,
                          wall.error};
    const double flow = scales.of(wall.name == "heat_flux" ? Family::heat_flux : Family::shear);
    const bool zero = std::abs(wall.value) < std::max(4 * wall.error, flat_share * flow);
    const double share = std::max(comparison.tolerance, wall.error > 0 ? dsmc_bias : 1e-12);
    result.allowed = share * (zero ? flow : std::abs(wall.value)) + 2 * wall.error;
    result.passed = std::abs(result.ours - result.reference) <= result.allowed;
    comparison.walls.push_back(result);
  }
}

/// A small gap in time earns a warning, since people round an end time when they type it.
void check_statements(const ComparedRun& solution, const Reference& reference,
                      Comparison& comparison) {
  const double time = solution.fields.time;
  if (reference.time && solution.steady) {
    comparison.warnings.push_back(fmt::format(
        "the reference is at time {:g}, and the result is a steady state", *reference.time));
  } else if (reference.time && std::abs(*reference.time - time) > 1e-4 * time) {
    const std::string text = fmt::format(
        "the reference is at time {0:.7g}, and the result at {1:.7g}; run with --set "
        "solve.end_time={0:.7g}",
        *reference.time, time);
    // A dump's time comes from its steps, and the flow may long since have settled.
    const bool fatal = std::abs(*reference.time - time) > 0.01 * time && !reference.time_inferred;
    (fatal ? comparison.failures : comparison.warnings).push_back(text);
  }
  if (reference.lengths.empty()) return;
  const auto& edges = solution.fields.edges;
  const bool box = reference.lengths.size() > 1;  // or else one length, along any axis
  std::size_t matches = 0;
  std::vector<double> extents;
  for (const auto& axis : edges) {
    const double extent = extents.emplace_back(axis.back() - axis.front());
    const auto same = [&](double length) { return std::abs(length - extent) < 1e-3 * extent; };
    matches += std::any_of(reference.lengths.begin(), reference.lengths.end(), same) ? 1 : 0;
  }
  if (matches >= (box ? edges.size() : 1)) return;
  comparison.failures.push_back(
      fmt::format("the reference's domain measures {:g}, and the result's {:g}",
                  fmt::join(reference.lengths, " x "), fmt::join(extents, " x ")));
}

/// Advice for a field that cannot be judged well, or that looks like another quantity.
void remark_on(const FieldDifference& result, const Samples& samples, std::size_t gas_bins,
               Comparison& comparison) {
  if (samples.theirs.size() < gas_bins) {
    comparison.warnings.push_back(
        fmt::format("{} has no value in {} of the reference's {} bins, which are left out",
                    result.name, gas_bins - samples.theirs.size(), gas_bins));
  }
  if (result.basis != "flow" && 2 * result.noise > 0.25 * result.scale) {
    comparison.warnings.push_back(
        fmt::format("the reference's {} is too noisy to show an error below {:.0f}% of its {}",
                    result.name, 200 * result.noise / result.scale, result.basis));
  }
  const double ratio = rms_about(samples.theirs) / rms_about(samples.ours);
  if (!result.passed && result.basis != "flow" && std::isfinite(ratio) &&
      (ratio > 5 || ratio < 0.2)) {
    comparison.warnings.push_back(
        fmt::format("the reference's {} is {:.3g} times the result's; check its unit and meaning, "
                    "which --columns can set",
                    result.name, ratio));
  }
}

}  // namespace

ReferenceTarget target_of(const ComparedRun& solution) {
  ReferenceTarget target;
  for (const auto& edges : solution.fields.edges)
    target.domain.push_back({edges.front(), edges.back()});
  if (!solution.steady) target.time = solution.fields.time;
  target.molecular_mass = solution.gas.mass;
  target.number_density = 0;
  for (const CellState& cell : solution.fields.cells) {
    target.number_density = std::max(target.number_density, cell.number_density);
  }
  target.reduced_units = solution.reduced_units;
  return target;
}

Comparison judge(const ComparedRun& solution, const Reference& reference,
                 const std::vector<std::optional<CellState>>& ours, double tolerance) {
  Comparison comparison;
  comparison.tolerance = tolerance;
  comparison.notes = reference.notes;
  comparison.warnings = reference.warnings;
  comparison.bins =
      std::count_if(ours.begin(), ours.end(), [](const auto& state) { return state.has_value(); });
  if (comparison.bins < ours.size()) {
    comparison.notes.push_back(
        fmt::format("left out {} bins that lie in solids", ours.size() - comparison.bins));
  }
  if (!solution.summary.converged)
    comparison.warnings.emplace_back("the result is from a run that did not finish or converge");
  const FieldScales scales(solution.fields, solution.gas);
  for (const ReferenceField& field : reference.fields) {
    const Samples samples = collect(field, reference.bins, ours);
    if (samples.theirs.empty()) {
      comparison.warnings.push_back(fmt::format("the reference has no value of {} in the gas",
                                                field_kinds[field.field].name));
      continue;
    }
    comparison.fields.push_back(judge_field(field.field, samples, reference, scales, tolerance));
    remark_on(comparison.fields.back(), samples, comparison.bins, comparison);
  }
  if (comparison.fields.empty()) comparison.failures.emplace_back("there is nothing to compare");
  judge_walls(solution, reference, scales, comparison);
  check_statements(solution, reference, comparison);
  const auto passed = [](const auto& item) { return item.passed; };
  comparison.passed = comparison.failures.empty() &&
                      std::all_of(comparison.fields.begin(), comparison.fields.end(), passed) &&
                      std::all_of(comparison.walls.begin(), comparison.walls.end(), passed);
  return comparison;
}

}  // namespace rarefy
