#include "solvers/common/solver_base.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/parallel/for_each.hpp"
#include "base/parallel/reduce.hpp"
#include "physics/mixture/make_model.hpp"
#include "setup/initial/from_result.hpp"
#include "solvers/common/boundaries.hpp"
#include "solvers/common/sweep_costs.hpp"
#include "solvers/diagnostics/arrivals.hpp"
#include "solvers/diagnostics/bodies.hpp"
#include "solvers/diagnostics/fields.hpp"
#include "solvers/diagnostics/history.hpp"
#include "solvers/diagnostics/loads.hpp"
#include "solvers/diagnostics/periodic.hpp"
#include "solvers/diagnostics/samples.hpp"
#include "solvers/diagnostics/shock.hpp"
#include "solvers/diagnostics/throughput.hpp"
#include "solvers/diagnostics/totals.hpp"

namespace rarefy {

SolverBase::SolverBase(const Plan& plan, const Communicator& ranks)
    : plan_(plan),
      phase_(phase_space_of(plan)),
      space_(plan.geometry, plan.solve.order),
      partition_(space_, ranks, plan.geometry.tiled ? sweep_costs(space_) : std::vector<double>()),
      boundaries_(make_boundaries(plan, space_, phase_)),
      collisions_(make_collision_model(phase_, plan.collision)),
      watch_(plan_, space_, partition_, phase_, *collisions_),
      samples_(space_, plan.collision.sampled ? CellSamples::Counts{}
                                              : CellSamples::all_of(space_.element)),
      records_(0, 0) {
  keep_at(samples_);
}

void SolverBase::keep_at(CellSamples samples) {
  samples_ = std::move(samples);
  const int count = own_count(samples_, partition_.subdomains());
  f_ = Distribution("f", count, phase_.size());
  records_ = collisions_->make_records(count);
}

std::vector<DistributionSample> SolverBase::distributions() {
  return distributions_in(sampled(f_));
}

std::vector<DistributionSample> SolverBase::distributions_in(const SampledRows& f) const {
  std::vector<DistributionSample> samples;
  if (broken_) return samples;
  for (std::size_t point = 0; point < plan_.output.distributions.size(); ++point) {
    const int nearest = nearest_point(space_, plan_.output.distributions[point]);
    for (int s = 0; s < phase_.species(); ++s) {
      samples.push_back(sample_distribution(partition_, phase_[s], f, nearest));
      samples.back().point = point;
      samples.back().species = plan_.gas.species()[s].name;
    }
  }
  return samples;
}

void SolverBase::set_from(Moments own) {
  for_each_or_throw("start_from", partition_.points(),
                    [&](int row) { set_from_moments(phase_, phase_.at(own, row), &f_(row, 0)); });
}

MomentField SolverBase::own_moments() const {
  const std::size_t components = phase_.components();
  MomentField moments(partition_.points() * components);
  const auto take = [&](int row) { phase_.take_moments(&f_(row, 0), &moments[row * components]); };
  Kokkos::parallel_for("moments", EvenRange(0, partition_.points()), take);
  return moments;
}

Fields SolverBase::fields_at(Moments own, double time) const {
  CollisionEffort efforts;
  for (int row = 0; row < partition_.points(); ++row) {
    const int cell = space_.cell_of(partition_.first_point() + row);
    const CellSamples::Rule& rule = samples_.rule(cell);
    PointEffort effort;
    if (rule.size() > 0) {
      effort = collisions_->effort(
          records_.of(sampled(f_).first_row(cell) + rule.nearest(row % space_.element.points())));
    }
    efforts.directions.push_back(effort.directions);
    efforts.modes.push_back(effort.modes);
  }
  return fields_of(plan_, space_, phase_, partition_.join(own),
                   {ranks().join(efforts.directions), ranks().join(efforts.modes)}, time);
}

std::vector<BoundaryFigures> SolverBase::loads(const Flow& flow,
                                               std::span<const double> arriving) const {
  const bool varies = std::ssize(space_.mesh.axes()) == space_.mesh.dimensions();
  return boundary_figures(space_, phase_, boundaries_[0], flow.faces,
                          varies ? MomentField() : partition_.join(flow.moments), arriving);
}

std::vector<double> SolverBase::arrivals() const {
  if (broken_ || (plan_.solve.steady && steps_ == 0)) return {};  // f is not the flow's
  return traced_arrivals(partition_, phase_, sampled(f_));
}

bool SolverBase::history_due() const {
  // The history stays below about twice this many rows.
  constexpr std::int64_t rows = 1000;
  std::int64_t stride = 1;
  while (steps_ > stride * rows) stride *= 4;
  return steps_ % stride == 0 || at_output_time() || finished();
}

void SolverBase::add_to_history(double clock, const Flow& flow) {
  add_history_row(plan_, partition_, phase_,
                  {.clock = clock,
                   .error = plan_.solve.steady ? std::optional(error_) : std::nullopt,
                   .moments = flow.moments,
                   .boundaries = loads(flow)},
                  f_, history_);
}

void SolverBase::record_probes(double clock, Moments moments) {
  const bool own = phase_.points_in(moments) == partition_.points();
  probes_.record(clock, own ? moments : partition_.own_part(moments));
}

CollisionCounts SolverBase::counts() const {
  CollisionCounts own = collisions_->counts();
  take_sums(ranks(), own.evaluations, own.skipped, own.transforms);
  return {.evaluations = own.evaluations + earlier_counts_.evaluations,
          .skipped = own.skipped + earlier_counts_.skipped,
          .transforms = own.transforms + earlier_counts_.transforms};
}

bool SolverBase::out_of_steps() const {
  return plan_.solve.steady && !converged_ && steps_ >= plan_.solve.max_iterations;
}

SolverProgress SolverBase::steady_progress() const {
  const double tolerance = plan_.solve.tolerance;
  const double fraction =
      error_ < 1 ? std::log(std::max(error_, tolerance)) / std::log(tolerance) : 0;
  return {.steps = steps_, .fraction = fraction, .error_estimate = error_};
}

Summary SolverBase::base_summary(const Flow& flow) {
  const CollisionCounts total = counts();
  const PointMoments held = integral_of(partition_, phase_, flow.moments);
  Summary summary{.converged = converged_ && failure_.empty(),
                  .failure = failure_,
                  .steps = steps_,
                  .mass = plan_.gas.heaviest().mass * phase_.fluxes(held).density,
                  .mean_velocity = phase_.parcel(held).velocity,
                  .collision_evaluations = total.evaluations,
                  .skipped_cells = total.skipped,
                  .transforms = total.transforms,
                  .warnings = plan_.warnings,
                  .boundaries = loads(flow, arrivals()),
                  .axisymmetric = space_.mesh.axisymmetric()};
  add_body_figures(space_, plan_.gas, summary);
  if (!plan_.shock) add_throughput(space_.mesh, plan_.gas, summary);
  if (plan_.solve.steady) {
    summary.error_estimate = error_;
    doubt_reservoirs(space_.mesh, plan_.scales.thickness, plan_.accuracy.error, summary);
  }
  if (failure_.empty() && out_of_steps()) {
    summary.failure = fmt::format(
        "not converged after {} steps: the estimated error is {:.2g}, above the tolerance of {:g}; "
        "raise solve.max_iterations, unless the flow has no steady state",
        steps_, error_, plan_.solve.tolerance);
  }
  if (plan_.shock) {
    const double jump = plan_.shock_end(1).number_density - plan_.shock_end(0).number_density;
    summary.shock_thickness = shock_thickness(space_, phase_, partition_.join(flow.moments), jump);
  }
  for (const auto& more :
       {watch_.warnings(ranks()), missed_pressures(space_.mesh, plan_.gas, summary.boundaries)}) {
    summary.warnings.insert(summary.warnings.end(), more.begin(), more.end());
  }
  summary.notes = watch_.notes();
  if (!plan_.solve.steady)
    add_fitted_response(space_.mesh, history_, plan_.accuracy.error, summary);
  return summary;
}

std::optional<Subdomains> SolverBase::rebalance(double fixed_cost) {
  const Subdomains& subdomains = partition_.subdomains();
  std::vector<double> costs(subdomains.count(), fixed_cost * space_.element.points());
  for (int cell = subdomains.begin(), row = 0; cell < subdomains.end(); ++cell) {
    for (std::size_t sample = samples_.starts()[cell]; sample < samples_.starts()[cell + 1];
         ++sample)
      costs[cell - subdomains.begin()] += std::exchange(records_.of(row++).back().cost, 0);
  }
  std::optional<Subdomains> old =
      ranks().size() > 1 ? partition_.rebalance(ranks().join(costs)) : std::nullopt;
  if (!old) return old;
  partition_.follow(*old, samples_.starts(), 1, f_);
  partition_.follow(*old, samples_.starts(), records_.each, records_.points);
  partition_.follow(*old, samples_.starts(), 1, records_.cache);
  return old;
}

void SolverBase::save_base(ArchiveWriter& archive) {
  if (!samples_.whole()) archive.put("samples", CellSamples::numbers_of(samples_.choices()));
  archive.put_part("f", as_words(f_));
  records_.save(archive);
  archive.put_numbers("run", steps_, error_, converged_);
  if (altered_) archive.put_numbers("altered", altered_);
  const CollisionCounts total = counts();
  archive.put_numbers("counts", total.evaluations, total.skipped, total.transforms);
  watch_.save(archive, ranks());
  save_history(history_, archive);
  probes_.save(archive);
}

void SolverBase::load_rows(ArchiveReader& archive, const std::string& name,
                           const Distribution& rows) const {
  archive.get_part(name, samples_.starts()[partition_.subdomains().begin()] * rows.extent(1),
                   as_words(rows));
}

void SolverBase::load_base(ArchiveReader& archive) {
  if (!archive.lacks("samples")) {
    keep_at({space_, CellSamples::choices_in(archive.get("samples"))});
  } else if (!samples_.whole()) {
    keep_at({space_, CellSamples::all_of(space_.element)});
  }
  load_rows(archive, "f", f_);
  records_.load(archive, samples_.starts()[partition_.subdomains().begin()]);
  archive.get_numbers("run", steps_, error_, converged_);
  altered_ = !archive.lacks("altered");
  archive.get_numbers("counts", earlier_counts_.evaluations, earlier_counts_.skipped,
                      earlier_counts_.transforms);
  watch_.load(archive);
  load_history(archive, history_);
  probes_.load(archive);
}

}  // namespace rarefy
