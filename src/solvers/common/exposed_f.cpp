// Reading and setting f from outside a solver.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/core/errors.hpp"
#include "base/parallel/reduce.hpp"
#include "solvers/common/solver_base.hpp"
#include "solvers/diagnostics/fields.hpp"

namespace rarefy {
namespace {

constexpr const char* keeps_no_f = "a linear response or a duct keeps no f to read or set";

std::vector<std::string> symmetries_of(const VelocityGrid& grid) {
  std::vector<std::string> found;
  for (int a = 0; a < grid.dimensions(); ++a) {
    if (grid[a].shape.mirrored && !(a > 0 && (grid.cylindrical() || grid.polar())))
      found.push_back(fmt::format("even in v_{}", axis_names[a]));
  }
  if (grid.polar() && grid.plane().signs() == 1) found.emplace_back("even in v_z");
  if (grid.cylindrical()) {
    found.emplace_back("the same in all directions across v_x");
  } else if (grid.swap_yz()) {
    found.emplace_back("the same with v_y and v_z exchanged");
  }
  return found;
}

double velocity_integral(const VelocityGrid& grid, const double* f) {
  return std::inner_product(grid.weights().begin(), grid.weights().end(), f, 0.0);
}

}  // namespace

PhasePoints Solver::phase_points() const { throw InputError(keeps_no_f); }

std::vector<double> Solver::get_f() const { throw InputError(keeps_no_f); }

void Solver::set_f(std::span<const double> /*f*/) {
  throw InputError(
      "f can be set only in a run that marches in time; use `solve.method: strang`, or give a "
      "first guess with `start_from`");
}

PhasePoints SolverBase::phase_points() const {
  PhasePoints points{.species = labels_of(plan_.gas).species,
                     .symmetries = symmetries_of(phase_[0].grid)};
  points.positions.resize(3);
  for (int point = 0; point < space_.points(); ++point) {
    const Vector position = space_.position(point);
    for (std::size_t a = 0; a < points.positions.size(); ++a)
      points.positions[a].push_back(position[a]);
    points.volumes.push_back(space_.volume(point));
  }
  const auto append = [](std::vector<double>& all, const std::vector<double>& more) {
    all.insert(all.end(), more.begin(), more.end());
  };
  for (int s = 0; s < phase_.species(); ++s) {
    for (int a = 0; a < 3; ++a) append(points.velocities[a], phase_[s].grid.velocities(a));
    append(points.weights, phase_[s].grid.weights());
  }
  return points;
}

std::vector<double> SolverBase::get_f() const {
  if (broken_) throw RunError("the run has broken down, and f with it: " + failure_);
  if (!samples_.whole()) {
    throw InputError(
        "this run keeps f at few of its points; set `collision.points: all`, or use "
        "`output.distributions`");
  }
  if (plan_.solve.method == Method::sweep && steps_ == 0)
    throw InputError("a run that sweeps has no f until its first step");
  std::vector<double> own;
  own.reserve(std::size_t{1} * partition_.points() * phase_.species() * phase_.nodes());
  for (int row = 0; row < partition_.points(); ++row) {
    for (int s = 0; s < phase_.species(); ++s) {
      const double* f = &f_(row, phase_[s].offset());
      own.insert(own.end(), f, f + phase_.nodes());
    }
  }
  return ranks().size() > 1 ? ranks().join(own) : std::move(own);
}

bool SolverBase::replace_f(std::span<const double> f) {
  if (broken_) throw RunError("the run has broken down: " + failure_);
  const std::size_t nodes = phase_.nodes(), species = phase_.species();
  if (f.size() != space_.points() * species * nodes) {
    throw InputError(fmt::format("f has {} values, and the run keeps {}", f.size(),
                                 space_.points() * species * nodes));
  }
  const auto given = [&](int point, int s) { return &f[(point * species + s) * nodes]; };
  for (int point = 0; point < space_.points(); ++point) {
    double density = 0;
    for (int s = 0; s < phase_.species(); ++s)
      density += velocity_integral(phase_[s].grid, given(point, s));
    if (std::isfinite(density) && density >= 0) continue;
    throw InputError(fmt::format("f has {} at point {}",
                                 density < 0 ? "a negative density" : "a value that is not finite",
                                 point));
  }

  // Molecules keep the rotational temperature of their place; in a vacuum, the domain's mean.
  const MomentField before = partition_.join(own_moments());
  std::vector<double> totals(phase_.components());
  for (int point = 0; point < space_.points(); ++point) {
    for (std::size_t c = 0; c < totals.size(); ++c)
      totals[c] += space_.volume(point) * phase_.at(before, point)[c][0];
  }
  const auto spin_at = [&](int point, int first) {
    const Moments own = phase_.at(before, point);
    if (own[first][0] > 0 && own[first + 1][0] > 0) return own[first + 1][0] / own[first][0];
    return totals[first] > 0 ? totals[first + 1] / totals[first] : 1;
  };

  const CollisionRecords fresh = collisions_->make_records(1);
  bool changed = false;
  for (int row = 0; row < partition_.points(); ++row) {
    const int point = partition_.first_point() + row;
    for (int s = 0; s < phase_.species(); ++s) {
      const std::span<const double> wanted(given(point, s), nodes);
      double* kept = &f_(row, phase_[s].offset());
      if (std::equal(wanted.begin(), wanted.end(), kept)) continue;
      changed = true;
      std::ranges::copy(wanted, kept);
      std::ranges::copy(fresh.of(0), records_.of(row).begin());
      if (!phase_[s].rotates()) continue;
      const double spin = spin_at(point, phase_[s].first);
      std::ranges::transform(wanted, kept + nodes, [&](double value) { return spin * value; });
    }
  }
  take_largest(ranks(), changed);
  altered_ = altered_ || changed;
  return changed;
}

}  // namespace rarefy
