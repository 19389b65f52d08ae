#include "solvers/response/response_problem.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/core/errors.hpp"
#include "setup/plan/linear_sizes.hpp"
#include "solvers/common/boundaries.hpp"
#include "solvers/response/response_solver.hpp"

namespace rarefy {
namespace {

/// In dense gas a load is as little as Kn times the g that bears it. Beyond this many free paths
/// the error of the one follows that of the other.
constexpr double most_strictness = 100;
/// A cycle aims at this share of the tolerance.
constexpr double cycle_share = 0.3;
/// So many iterations that do not halve the error will get no further.
constexpr std::size_t patience = 4;

/// The multigrid's coarse levels resist creeping flow through cells far wider than a free path. So
/// its steps understate an error out there by about this factor.
double far_field_excess(const Plan& plan) {
  const Geometry::Reach& reach = plan.geometry.reach;
  if (!plan.solve.corrected || linear_levels(plan).empty()) return 1;
  return 1 + 1e-3 * std::min(reach.creeping, reach.distance) / reach.path;
}

}  // namespace

std::vector<double> expansion_rates(const Plan& plan, const Discretisation& space) {
  constexpr double cancelled = 1e-9;
  const Rooms rooms(space.mesh);
  std::vector<double> rates(rooms.closed.size()), swept(rates), volumes(rates);
  std::vector<std::string> movers(rates.size());
  for (int b = 0; b < space.boundary_points(); ++b) {
    const Mesh::Face& face = space.face_of(b);
    const Vector velocity = swing_at(space, b).velocity;
    const double flux = dot(velocity, space.side_area(space.end_of(face, b)));
    const int room = rooms.of_cell[face.cell];
    rates[room] += flux;
    swept[room] += space.area(b) * std::sqrt(dot(velocity, velocity));
    if (flux != 0) movers[room] = space.mesh.surfaces()[face.surface].condition.name;
  }
  for (int cell = 0; cell < space.cells(); ++cell)
    volumes[rooms.of_cell[cell]] += space.cell_volume(cell);
  for (std::size_t room = 0; room < rates.size(); ++room) {
    const bool squeezed = rooms.closed[room] && std::abs(rates[room]) > cancelled * swept[room];
    if (squeezed && plan.linear->frequency == 0) {
      throw InputError(fmt::format(
          "solve.frequency: at 0 there is no steady state, since \"{}\" changes the volume of gas "
          "that is shut in; give a frequency above 0, or add an opening",
          movers[room]));
    }
    rates[room] = squeezed ? rates[room] / volumes[room] : 0;
  }
  return rates;
}

// A closed chamber's gas is compressed by expansion / (i omega), which at a low frequency would
// drown the damping. So that uniform part is taken out, and leaves a uniform source.
ResponseProblem::ResponseProblem(const Plan& plan, const Communicator& ranks)
    : plan_(plan),
      phase_(phase_space_of(plan)),
      space_(plan.geometry, plan.solve.order),
      boundaries_(make_boundaries(plan, space_, phase_)),
      chambers_(plan, space_),
      gas_(phase_, plan.first_state(), plan.linear->odd_axis),
      collisions_(gas_, plan.collision.model, plan.linear->degree),
      walls_(space_, gas_, boundaries_),
      expansions_(expansion_rates(plan, space_)),
      shapes_(Eigen::MatrixXd::Zero(gas_.size(), 1)),
      strengths_(Eigen::MatrixXd::Zero(1, Eigen::Index{2} * space_.points())),
      faces_(Eigen::MatrixXd::Zero(gas_.size(), Eigen::Index{2} * space_.boundary_points())),
      state_(ComplexParts::Zero(collisions_.modes() * space_.points() + walls_.size(), 2)) {
  if (turns_speeds(plan)) {
    turned_.emplace(space_, gas_, collisions_, *plan.linear);
  } else {
    sweeper_.emplace(space_, gas_, collisions_, plan.linear->omega(), ranks);
  }
  for (int s = 0; s < phase_.species(); ++s)
    shapes_.middleRows(phase_[s].first * gas_.nodes(), gas_.nodes()).setOnes();
  for (int point = 0; point < space_.points(); ++point)
    strengths_(0, point) = expansions_[chambers_.of_cell[space_.cell_of(point)]];
  amplitudes_.fill(Amplitude(space_, phase_));
}

void ResponseProblem::set_source(const Eigen::MatrixXd& source) {
  const Eigen::Index points = space_.points();
  shapes_ = source;
  strengths_.setZero(2, 2 * points);
  for (const int part : {0, 1}) strengths_.row(part).segment(part * points, points).setOnes();
  state_.setZero();
  residual_.reset();
  errors_.clear();
  amplification_ = 1;
  converged_ = false;
}

ComplexParts ResponseProblem::swept_change(const ComplexParts& state, bool driven) {
  const Eigen::Index points = space_.points(), modes = collisions_.modes();
  Eigen::MatrixXd gains(modes, 2 * points);
  for (const int part : {0, 1}) {
    gains.middleCols(part * points, points).noalias() =
        collisions_.scattering() * Eigen::MatrixXd::Map(state.col(part).data(), modes, points);
  }
  walls_.emit(state, driven, faces_);
  const Eigen::MatrixXd none;
  const ResponseJob job{gains, driven ? shapes_ : none, strengths_, faces_, driven};
  const SweptModes swept = turned_ ? turned_->solve(job) : sweeper_->solve(job);
  ComplexParts next(state.rows(), 2);
  next.topRows(modes * points) = ComplexParts::Map(swept.modes.data(), modes * points, 2);
  walls_.gather(faces_, driven, next);
  if (driven) {
    walls_.emit(next, true, faces_);  // so that no mass crosses a wall
    take_amplitudes(swept.moments);
  }
  return next - state;
}

ComplexParts ResponseProblem::corrected_change(const ComplexParts& state, bool driven,
                                               const Pulse& pulse) {
  if (plan_.solve.corrected && !correction_)
    correction_.emplace(plan_, space_, gas_, collisions_, boundaries_, chambers_, pulse);
  ComplexParts change = swept_change(state, driven);
  if (correction_) correction_->complete(walls_, faces_, change);
  return change;
}

void ResponseProblem::iterate(const Pulse& pulse) {
  const double tolerance = plan_.solve.tolerance;
  // The heat that a duct's Poiseuille flow carries is as little as Kn^2 times that g.
  const double strictness =
      std::pow(std::min(1 + plan_.scales.thickness, most_strictness), plan_.linear->duct ? 2 : 1);
  const int first = errors_.empty() ? 1 : 0;
  if (first == 1) amplification_ = far_field_excess(plan_);
  if (!residual_) residual_ = corrected_change(state_, true, pulse);
  const double residual = residual_->norm(), size = state_.norm();
  const int most = cycle_length(static_cast<double>(state_.size()));
  const auto product = [&](const ComplexParts& change) -> ComplexParts {
    pulse();
    return -corrected_change(change, false, pulse);
  };
  const GmresOutcome cycle = gmres(*residual_, product, [&](int steps, double left, double moved) {
    const double error = left * std::max(amplification_, moved / residual) * strictness;
    return steps == most || !(left > 0) || error < cycle_share * tolerance * std::max(size, moved);
  });
  state_ += cycle.x;
  sweeps_ += first + cycle.steps + 1;
  if (residual > 0) amplification_ = std::max(amplification_, cycle.x.norm() / residual);
  residual_ = corrected_change(state_, true, pulse);

  const double before = error(), left = residual_->norm();
  errors_.push_back(left == 0 ? 0 : left * amplification_ * strictness / state_.norm());
  // Rounding may keep a very dense gas from the stricter aim.
  if (error() > before / 2 && error() < strictness * tolerance) errors_.back() /= strictness;
  converged_ = error() < tolerance;
}

std::string ResponseProblem::failure() const {
  const std::size_t count = errors_.size();
  if (converged_) return "";
  if (!std::isfinite(error()))
    return "the linear iteration broke down; remove the keys of velocity_grid, or raise its nodes";
  const bool stalled = count > patience && error() > errors_[count - 1 - patience] / 2;
  if (!stalled && std::ssize(errors_) < plan_.solve.max_iterations) return "";
  return fmt::format(
      "not converged after {} iterations: the estimated error is {:.2g}, above the tolerance of "
      "{:g}; raise {}",
      count, error(), plan_.solve.tolerance,
      stalled ? "solve.tolerance, since it no longer falls" : "solve.max_iterations");
}

void ResponseProblem::set_contents(int part, Eigen::MatrixXd& moments) {
  const Eigen::Index points = space_.points(), each = std::ssize(gas_.changed());
  const Subdomains all(space_.cells(), Communicator());
  const std::vector<double> volumes = chambers_.contents(space_, all, [](int) { return 1.0; });
  for (int s = 0; s < phase_.species(); ++s) {
    const int c = phase_[s].first;
    std::vector<double> added = chambers_.contents(space_, all, [&](int point) {
      return -moments(c * each, part * points + point) / gas_.density(c);
    });
    for (std::size_t room = 0; room < added.size(); ++room) {
      added[room] = chambers_.closed[room] ? added[room] / volumes[room] : 0;
      if (part == 1 && expansions_[room] != 0)
        added[room] += expansions_[room] / plan_.linear->omega();
    }
    const Eigen::VectorXd uniform = gas_.moment_rows(c).rowwise().sum();
    for (int point = 0; point < points; ++point) {
      moments.col(part * points + point).segment(c * each, each) +=
          added[chambers_.of_cell[space_.cell_of(point)]] * uniform;
    }
    for (int b = 0; b < space_.boundary_points(); ++b) {
      faces_.col(part * space_.boundary_points() + b)
          .segment(c * gas_.nodes(), gas_.nodes())
          .array() += added[chambers_.of_cell[space_.face_of(b).cell]];
    }
  }
}

void ResponseProblem::take_amplitudes(const Eigen::MatrixXd& swept) {
  const int points = space_.points(), count = space_.boundary_points();
  const std::size_t components = gas_.components();
  const Eigen::Index each = std::ssize(gas_.changed()), nodes = gas_.nodes();
  Eigen::MatrixXd moments = swept, at_faces(swept.rows(), faces_.cols());
  for (int part = 0; part < 2 && gas_.holds_mass(); ++part) set_contents(part, moments);
  for (int b = 0; b < count; ++b) {
    const Vector& velocity = walls_.swing(b).velocity;
    if (velocity != Vector{}) faces_.col(b) -= gas_.maxwellian(velocity, 0);
  }
  for (int c = 0; c < gas_.components(); ++c)
    at_faces.middleRows(c * each, each) = gas_.moment_rows(c) * faces_.middleRows(c * nodes, nodes);
  for (const int part : {0, 1}) {
    Amplitude& own = amplitudes_[part];
    for (int point = 0; point < points; ++point)
      gas_.combine(&moments(0, part * points + point), &own.moments[point * components]);
    for (int b = 0; b < count; ++b) {
      gas_.combine(&at_faces(0, part * count + b), &own.faces[b * components]);
      const Eigen::VectorXd flux =
          walls_.speeds(b).cwiseMax(0).cwiseProduct(faces_.col(part * count + b));
      for (int s = 0; s < phase_.species() && gas_.holds_mass(); ++s) {
        const int c = phase_[s].first;
        own.arrivals[b * phase_.species() + s] =
            gas_.density(c) * gas_.weights().dot(flux.segment(c * nodes, nodes));
      }
    }
  }
}

void ResponseProblem::save(ArchiveWriter& archive) const {
  archive.put("response", {state_.data(), static_cast<std::size_t>(state_.size())});
  archive.put("errors", errors_);
  archive.put_numbers("iteration", sweeps_, amplification_, converged_);
}

void ResponseProblem::load(ArchiveReader& archive) {
  archive.get_part("response", 0, {state_.data(), static_cast<std::size_t>(state_.size())});
  errors_ = archive.get("errors");
  archive.get_numbers("iteration", sweeps_, amplification_, converged_);
  if (!errors_.empty()) swept_change(state_, true);
}

}  // namespace rarefy
