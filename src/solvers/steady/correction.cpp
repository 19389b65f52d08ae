#include "solvers/steady/correction.hpp"

#include <Eigen/LU>
#include <algorithm>
#include <cmath>

namespace rarefy {
namespace {

/// A leak this much slower than diffusion through the domain makes a closed chamber's equations
/// regular, and changes nothing else in them.
constexpr double leak_share = 1e-7;
/// Detail finer than this many free paths is taken out of the correction.
constexpr double smoothed_paths = 0.8;
/// The thermal speeds at which the grid tells the 14 moments apart: at least this share of the
/// modes' spacing, and at most that of the collision radius.
constexpr double coldest_usable = 0.5, hottest_usable = 0.35;
/// The size of the trial changes by which a boundary that is not linear is differentiated.
constexpr double small_trial = 1e-5;

/// A thin gas that sits well on the grid.
MomentVector ordinary_moments(const FlowScales& scales, const MomentBasis& basis) {
  const Frame& frame = basis.frame();
  return basis.of(Macro{
      .density = 1e-6 * scales.density, .velocity = frame.origin, .theta = square(frame.speed)});
}

}  // namespace

MomentVector flux_moments(const MomentBasis& basis, int axis, const std::vector<NodeRun>& nodes,
                          const double* f, double* scratch) {
  const std::vector<double>& velocity = basis.grid().velocities(axis);
  std::fill_n(scratch, velocity.size(), 0.0);
  for (const NodeRun& run : nodes) {
    for (int v = run.begin; v < run.begin + run.count; ++v)
      scratch[v] = std::abs(velocity[v]) * f[v];
  }
  return basis.of(scratch);
}

Correction::Correction(const Plan& plan, const Discretisation& space,
                       const std::vector<Boundary>& boundaries, const MomentModel& model,
                       const Chambers& chambers)
    : plan_(plan),
      space_(space),
      boundaries_(boundaries),
      basis_(model.basis()),
      grid_(basis_.grid()),
      model_(model),
      chambers_(chambers),
      size_(static_cast<Eigen::Index>(basis_.active().size())),
      matrix_(space, chambers.neighbours, static_cast<int>(size_)),
      smoother_(space, chambers.neighbours) {}

bool Correction::possible(const FlowScales& scales, const MomentModel& model) {
  Equilibrium equilibrium(model.basis().grid());
  MomentModel::Local local;
  return model.describe(ordinary_moments(scales, model.basis()), equilibrium, local) &&
         local.dual.size() > 0;
}

void Correction::linearise(Moments moments, double inertia, const Pulse& pulse) {
  inertia_ = inertia;
  matrix_.clear();
  points_.resize(moments.size());
  const auto describe = [&](int point) { describe_point(point, moments[point], inertia); };
  Kokkos::parallel_for("sweep::linearise", EvenRange(0, space_.points()), describe);
  for (int cell = 0; cell < space_.cells(); ++cell) {
    for (const int a : space_.mesh.axes()) {
      for (const int side : {0, 1}) add_transport(cell, a, side);
    }
  }
  for (int b = 0; b < space_.boundary_points(); ++b) add_boundary(b);

  const double leak = leak_share / (plan_.scales.horizon * (1 + plan_.scales.thickness));
  filling_.setZero(size_ * space_.points());
  for (int point = 0; point < space_.points(); ++point) {
    if (!chambers_.closed[chambers_.of_cell[space_.cell_of(point)]]) continue;
    MomentMatrix leaking = MomentMatrix::Zero(size_, size_);
    if (settled(point)) leaking.diagonal().setConstant(1 / plan_.scales.horizon);
    leaking(0, 0) = leak;
    matrix_.couple(point, point, leaking);
    filling_[point * size_] = leak;
  }
  matrix_.factorise(pulse);
  matrix_.solve(filling_);

  // Some combinations of 14 moments do not move at all, where real molecules would fly off, so the
  // equations overshoot on scales below a free path. Sweeps handle those well by themselves.
  std::vector<double> lengths(space_.mesh.cells().size(),
                              plan_.scales.horizon * plan_.scales.hottest);
  for (int point = 0; point < space_.points(); ++point) {
    double& length = lengths[space_.cell_of(point)];
    length = std::min(length, smoothed_paths * points_[point].path);
  }
  smoother_.set_lengths(lengths);
}

void Correction::describe_point(int point, const MomentVector& m, double inertia) {
  const Frame& frame = basis_.frame();
  Equilibrium equilibrium(grid_);
  MomentModel::Local local;
  // Gas that is nearly absent, or that hardly fits the grid, gets an ordinary state's equations.
  const bool usable =
      model_.describe(m, equilibrium, local) && local.dual.size() > 0 &&
      equilibrium.frame().speed > coldest_usable * grid_.spacing_at(equilibrium.state().velocity) &&
      equilibrium.frame().speed < hottest_usable * grid_.radius();
  if (!usable) model_.describe(ordinary_moments(plan_.scales, basis_), equilibrium, local);
  Point& own = points_[point];
  own.state = equilibrium.state();
  own.path = std::sqrt(own.state.theta) / (local.frequency.least + inertia);
  own.dual = local.dual;
  if (plan_.acceleration != Vector{}) {
    const MomentMatrix push = model_.push(local);
    local.scattering += push;
    local.relaxation -= push;
  }
  own.scattering = local.scattering;
  for (const int a : space_.mesh.axes()) {
    for (const int side : {0, 1}) {
      const int sign = outward(side);
      const AxisMoments half = axis_moments(grid_, equilibrium.factors(), frame, a, sign);
      auto factors = local.factors;
      for (int p = 0; p <= 2 * max_degree; ++p) {
        factors[a][p] = sign * (frame.origin[a] * half[p] + frame.speed * half[p + 1]);
      }
      own.flux[side_index(a, side)] = model_.gram(factors).lazyProduct(local.dual);
    }
  }
  local.relaxation.diagonal().array() += inertia;
  matrix_.couple(point, point, local.relaxation);
}

bool Correction::settled(int point) const {
  return inertia_ == 0 && !chambers_.anchored[chambers_.of_cell[space_.cell_of(point)]];
}

// The molecules that fly toward `side`: within the cell, and from the cell before it.
void Correction::add_transport(int cell, int axis, int side) {
  const Element& element = space_.element;
  const int upstream = space_.mesh.link(cell, axis, 1 - side).cell, n = element.side();
  const double per_width = 1 / space_.mesh.width(cell, axis);
  const auto flux = [&](int point) { return points_[point].flux[side_index(axis, side)]; };
  std::vector<MomentMatrix> leaving(n);
  for (int index = 0; index < element.face_points(); ++index) {
    const MomentSystem::Line line{cell, axis, side, index};
    for (int i = 0; i < n; ++i) {
      for (int j = 0; j < n; ++j) {
        const int column = matrix_.point_on(line, j);
        matrix_.couple(matrix_.point_on(line, i), column,
                       element.advection(i, j) * per_width * flux(column));
      }
    }
    if (upstream == Mesh::none) continue;
    for (int j = 0; j < n; ++j)
      leaving[j] = element.trace(j) * flux(matrix_.point_on({upstream, axis, side, index}, j));
    matrix_.admit(line, leaving);
  }
}

void Correction::add_boundary(int boundary) {
  const Element& element = space_.element;
  const Mesh::Face& face = space_.face_of(boundary);
  const Boundary::Input input = boundaries_[boundary].input();
  if (input == Boundary::Input::nothing) return;
  const int n = element.side(), source = space_.source_of(boundary);
  const bool passes = source != boundary || input == Boundary::Input::interior;
  const MomentMatrix returned =
      passes ? MomentMatrix::Identity(size_, size_) : reflection(boundary);
  for (int depth = 0; depth < n; ++depth) {
    const int column = space_.point_behind(source, depth);
    const double share = input == Boundary::Input::interior ? element.rule().weights[depth]
                                                            : element.trace(n - 1 - depth);
    const MomentMatrix entering =
        share / space_.mesh.width(face.cell, face.axis) *
        returned.lazyProduct(
            points_[column].flux[side_index(face.axis, passes ? 1 - face.side : face.side)]);
    for (int i = 0; i < n; ++i)
      matrix_.couple(space_.point_behind(boundary, i), column, -element.inflow(i) * entering);
  }
}

// From the flux moments that arrive to those that return, by trying the boundary on each of M x the
// basis. A boundary that sees only the arriving flux needs one trial.
MomentMatrix Correction::reflection(int boundary) const {
  const Mesh::Face& face = space_.face_of(boundary);
  const Macro& state = points_[space_.point_behind(boundary, 0)].state;
  // A wall is taken to match the gas beside it, as it will if the domain is thick. One that is far
  // hotter or faster than the gas would make the equations singular.
  const Gas& gas = plan_.gas;
  const Condition& condition = boundaries_[boundary].condition();
  const WallPoint matched{gas.temperature_of(state.theta), state.velocity};
  const Boundary law = condition.type == BoundaryType::wall
                           ? Boundary(grid_, gas, condition, face.axis, face.side, matched)
                           : boundaries_[boundary];
  const std::size_t nodes = grid_.size();
  std::vector<double> base(nodes), trial(nodes), scratch(2 * nodes);
  const auto leaving = grid_.half(face.axis, outward(face.side));
  const auto entering = grid_.half(face.axis, -outward(face.side));
  const auto response = [&](const std::vector<NodeRun>& half) {
    const auto flux = [&](const std::vector<double>& f) {
      return model_.pack(flux_moments(basis_, face.axis, half, f.data(), scratch.data()));
    };
    return MomentColumn(flux(trial) - flux(base));
  };
  MomentMatrix in = MomentMatrix::Zero(size_, size_), out = in;
  if (law.input() == Boundary::Input::outflow) {
    const double flux = state.density * std::sqrt(state.theta);
    law.emit(0, base.data());
    law.emit(flux, trial.data());
    in.col(0) = response(entering) / flux;
    return in;
  }
  const Equilibrium maxwellian = equilibrium_of(grid_, state, law.condition().name);
  maxwellian.add(1, nullptr, base.data());
  law.reflect(base.data(), scratch.data());
  const double size = law.condition().type == BoundaryType::pressure ? small_trial : 1;
  for (Eigen::Index k = 0; k < size_; ++k) {
    MomentVector coefficients{};
    coefficients[basis_.active()[k]] = size;
    maxwellian.add(MomentBasis::polynomial(coefficients), max_degree, base.data(), trial.data());
    law.reflect(trial.data(), scratch.data());
    in.col(k) = response(entering);
    out.col(k) = response(leaving);
  }
  const MomentMatrix returned = out.transpose().fullPivLu().solve(in.transpose()).transpose();
  return returned;
}

MomentField Correction::solve(Moments before, Moments swept, Moments unmet) const {
  Eigen::VectorXd values(size_ * space_.points());
  const auto part = [&](int point) { return values.segment(point * size_, size_); };
  for (int point = 0; point < space_.points(); ++point) {
    part(point) = points_[point].scattering.lazyProduct(
        (model_.pack(swept[point]) - model_.pack(before[point])).eval());
  }
  for (int b = 0; b < static_cast<int>(unmet.size()); ++b) {
    const Mesh::Face& face = space_.face_of(b);
    for (int i = 0; i < space_.element.side(); ++i) {
      part(space_.point_behind(b, i)) += space_.element.inflow(i) /
                                         space_.mesh.width(face.cell, face.axis) *
                                         model_.pack(unmet[b]);
    }
  }
  matrix_.solve(values);

  const auto held =
      chambers_.contents(space_, [&](int p) { return swept[p][0] + values[p * size_]; });
  const auto unit = chambers_.contents(space_, [&](int p) { return filling_[p * size_]; });
  MomentField result(space_.points());
  for (int point = 0; point < space_.points(); ++point) {
    const int c = chambers_.of_cell[space_.cell_of(point)];
    const double added = chambers_.closed[c] ? (chambers_.initial[c] - held[c]) / unit[c] : 0;
    if (settled(point)) continue;
    result[point] = model_.unpack(part(point) + added * filling_.segment(point * size_, size_));
  }
  smoother_.apply(basis_.active(), result);
  return result;
}

void Correction::add_trace(int boundary, Moments correction, double* face) const {
  const Element& element = space_.element;
  const bool mean = boundaries_[boundary].input() == Boundary::Input::interior;
  Equilibrium equilibrium(grid_);
  for (int depth = 0; depth < element.side(); ++depth) {
    const int point = space_.point_behind(boundary, depth);
    const double share =
        mean ? element.rule().weights[depth] : element.trace(element.side() - 1 - depth);
    const MomentColumn coefficients =
        share * points_[point].dual.lazyProduct(model_.pack(correction[point]));
    if (!equilibrium.fit(points_[point].state)) continue;
    add_product(grid_, equilibrium.factors(), basis_.frame(),
                MomentBasis::polynomial(model_.unpack(coefficients)), max_degree, face, face);
  }
}

}  // namespace rarefy
