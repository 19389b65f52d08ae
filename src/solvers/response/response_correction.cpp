#include "solvers/response/response_correction.hpp"

#include <Eigen/LU>

#include "setup/plan/linear_sizes.hpp"
#include "space/element/line_terms.hpp"

namespace rarefy {
namespace {

std::optional<RelaxationRates> atom_rates(const Plan& plan) {
  if (!plan.gas.simple()) return std::nullopt;
  return RelaxationRates(plan.gas[0], plan.collision.model);
}

}  // namespace

ResponseCorrection::ResponseCorrection(const Plan& plan, const Discretisation& space,
                                       const Disturbances& gas, const LinearOperator& collisions,
                                       const Boundaries& boundaries, const Chambers& chambers,
                                       const Pulse& pulse)
    : space_(space),
      gas_(gas),
      rates_(atom_rates(plan)),
      model_(rates_ ? make_atom_model(gas.phase(), *rates_, {})
                    : make_mixture_model(gas.phase(), plan.collision.model, {})),
      equations_(plan, space, boundaries, *model_, chambers),
      subdomains_(space.cells(), Communicator()) {
  const PhaseSpace& phase = gas.phase();
  const Eigen::Index each = std::ssize(gas.changed()), all = each * gas.components();
  Eigen::MatrixXd parts = Eigen::MatrixXd::Zero(all, gas.size()), combining(all, all);
  for (int c = 0; c < gas.components(); ++c)
    parts.block(c * each, c * gas.nodes(), each, gas.nodes()) = gas.moment_rows(c);
  for (Eigen::Index j = 0; j < all; ++j) {
    PointMoments m(gas.components());
    gas.combine(Eigen::VectorXd::Unit(all, j).eval().data(), m.data());
    for (Eigen::Index i = 0; i < all; ++i) {
      const int c = static_cast<int>(i / each);
      combining(i, j) =
          m[c][phase.basis().active()[gas.changed()[i % each]]] / phase.owner(c).abundance;
    }
  }
  to_unknowns_ = combining * parts;
  const Eigen::MatrixXd polynomials =
      gas.weights().cwiseInverse().replicate(gas.components(), 1).asDiagonal() * parts.transpose();
  to_nodes_ = polynomials * (to_unknowns_ * polynomials).eval().partialPivLu().inverse().eval();
  to_source_ = to_unknowns_ * collisions.gain_of(Eigen::MatrixXd::Identity(collisions.modes(),
                                                                           collisions.modes()));
  to_modes_ = collisions.modes_of(to_nodes_);

  const MomentField rest(std::size_t{1} * space.points() * gas.components());
  const PointMoments one = gas.rest_moments();
  for (std::size_t i = 0; i < rest.size(); ++i) rest[i] = one[i % gas.components()];
  const double omega = plan.linear->omega();
  if (const std::vector<CorrectionLevel> levels = linear_levels(plan); !levels.empty()) {
    multigrid_ = make_multigrid_solver(equations_, subdomains_, levels, Cycles::fixed);
    multigrid_->linearise(rest, omega, pulse);
  } else {
    direct_.emplace(equations_, DirectSettings{}, gas.changed()).factorise(rest, {0, omega}, pulse);
  }
}

void ResponseCorrection::add_inflows(const ResponseWalls& walls, const Eigen::MatrixXd& faces,
                                     Eigen::MatrixXd& values) const {
  const int count = space_.boundary_points();
  Eigen::MatrixXd fluxes(values.rows(), faces.cols());
  Kokkos::parallel_for("response::inflows", EvenRange(0, 2 * count), [&](int column) {
    const Eigen::VectorXd entering =
        -walls.speeds(column % count).cwiseMin(0).cwiseProduct(faces.col(column));
    fluxes.col(column).noalias() = to_unknowns_ * entering;
  });
  for (int b = 0; b < count; ++b) {
    for (int depth = 0; depth < space_.element.side(); ++depth) {
      const double share = entering_share(space_, space_.end_of(space_.face_of(b), b), depth);
      for (const int part : {0, 1}) {
        values.col(part * space_.points() + space_.point_behind(b, depth)) +=
            share * fluxes.col(part * count + b);
      }
    }
  }
}

void ResponseCorrection::solve(Eigen::MatrixXd& values) {
  const Eigen::Index count = values.size() / 2;
  Eigen::Map<ComplexParts> parts(values.data(), count, 2);
  if (direct_) {
    Eigen::VectorXcd both(count);
    both.real() = parts.col(0);
    both.imag() = parts.col(1);
    direct_->solve(both);
    parts.col(0) = both.real();
    parts.col(1) = both.imag();
    return;
  }
  const std::vector<int>& changed = gas_.changed();
  const auto place = [&, each = std::ssize(changed)](Eigen::Index i) {
    return i / each * equations_.size() + changed[i % each];
  };
  for (const int part : {0, 1}) {
    if (parts.col(part).isZero(0)) continue;
    Eigen::VectorXd all = Eigen::VectorXd::Zero(space_.points() * equations_.point_size());
    for (Eigen::Index i = 0; i < count; ++i) all[place(i)] = parts(i, part);
    multigrid_->solve(all);
    for (Eigen::Index i = 0; i < count; ++i) parts(i, part) = all[place(i)];
  }
}

void ResponseCorrection::complete(ResponseWalls& walls, Eigen::MatrixXd& faces,
                                  ComplexParts& change) {
  const Eigen::Index points = space_.points(), count = space_.boundary_points();
  const auto modes = [&](int part) {
    return Eigen::MatrixXd::Map(change.col(part).data(), to_modes_.rows(), points);
  };
  Eigen::MatrixXd values(to_source_.rows(), 2 * points);
  for (const int part : {0, 1})
    values.middleCols(part * points, points).noalias() = to_source_ * modes(part);
  walls.emit(change, false, faces);
  add_inflows(walls, faces, values);
  solve(values);

  Eigen::MatrixXd traces = Eigen::MatrixXd::Zero(values.rows(), 2 * count);
  for (const int part : {0, 1}) {
    modes(part).noalias() += to_modes_ * values.middleCols(part * points, points);
    for (int b = 0; b < count; ++b) {
      for (int depth = 0; depth < space_.element.side(); ++depth) {
        traces.col(part * count + b) += space_.element.at_end(depth) *
                                        values.col(part * points + space_.point_behind(b, depth));
      }
    }
  }
  faces.noalias() = to_nodes_ * traces;
  ComplexParts returned(walls.size(), 2);
  walls.gather(faces, false, returned);
  change.bottomRows(walls.size()) += returned;
}

}  // namespace rarefy
