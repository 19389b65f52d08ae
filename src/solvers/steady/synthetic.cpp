#include "solvers/steady/synthetic.hpp"

#include <Eigen/LU>
#include <algorithm>
#include <cmath>

#include "solvers/diagnostics/initial.hpp"

namespace rarefy {
namespace {

/// A thin gas that sits well on the grid.
MomentVector ordinary_moments(const Domain& domain) {
  const Frame& frame = domain.basis.frame();
  return maxwellian_moments(
      domain.basis, {1e-6 * domain.outlook.states[0].density, frame.origin, square(frame.speed)});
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

Synthetic::Synthetic(const Domain& domain, const CheapModel& model, const Chambers& chambers)
    : domain_(domain),
      model_(model),
      chambers_(chambers),
      size_(static_cast<Eigen::Index>(domain.basis.active().size())),
      matrix_(chambers.neighbours, static_cast<int>(size_) * domain.element.points()),
      smoother_(domain, chambers.neighbours) {}

bool Synthetic::possible(const Domain& domain, const CheapModel& model) {
  Equilibrium equilibrium(domain.grid);
  CheapModel::Local local;
  return model.describe(ordinary_moments(domain), equilibrium, local) && local.dual.size() > 0;
}

void Synthetic::linearise(const std::vector<MomentVector>& moments) {
  matrix_.clear();
  points_.resize(moments.size());
  const auto describe = [&](int point) { describe_point(point, moments[point]); };
  Kokkos::parallel_for("sweep::linearise", EvenRange(0, domain_.points()), describe);
  for (int cell = 0; cell < static_cast<int>(domain_.mesh.cells().size()); ++cell) {
    for (const int a : domain_.mesh.axes()) {
      for (const int side : {0, 1}) add_transport(cell, a, side);
    }
  }
  for (int b = 0; b < static_cast<int>(domain_.boundaries.size()); ++b) add_boundary(b);

  // A slight leak makes a closed chamber's equations regular.
  const double leak = 1e-7 / (domain_.outlook.horizon * (1 + domain_.outlook.thickness));
  filling_.setZero(size_ * domain_.points());
  for (int point = 0; point < domain_.points(); ++point) {
    if (!chambers_.closed[chambers_.of_cell[point / domain_.element.points()]]) continue;
    MomentMatrix leaking = MomentMatrix::Zero(size_, size_);
    leaking(0, 0) = leak;
    couple(point, point, leaking);
    filling_[point * size_] = leak;
  }
  matrix_.factorise();
  matrix_.solve(filling_);

  // Some combinations of 14 moments do not move at all, where real molecules would fly off, so the
  // equations overshoot on scales below a free path. Sweeps handle those well by themselves.
  std::vector<double> lengths(domain_.mesh.cells().size(),
                              domain_.outlook.horizon * domain_.outlook.hottest);
  for (int point = 0; point < domain_.points(); ++point) {
    double& length = lengths[point / domain_.element.points()];
    length = std::min(length, 0.8 * points_[point].path);
  }
  smoother_.set_lengths(lengths);
}

void Synthetic::describe_point(int point, const MomentVector& m) {
  const Frame& frame = domain_.basis.frame();
  Equilibrium equilibrium(domain_.grid);
  CheapModel::Local local;
  // Gas that is nearly absent, or that hardly fits the grid, gets an ordinary state's equations.
  const bool usable = model_.describe(m, equilibrium, local) && local.dual.size() > 0 &&
                      equilibrium.frame().speed > 0.5 * domain_.grid.spacing() &&
                      equilibrium.frame().speed < 0.35 * domain_.grid.radius();
  if (!usable) model_.describe(ordinary_moments(domain_), equilibrium, local);
  Point& own = points_[point];
  own.state = equilibrium.state();
  own.path = std::sqrt(own.state.theta) / local.frequency.least;
  own.dual = local.dual;
  own.scattering = local.scattering;
  for (const int a : domain_.mesh.axes()) {
    for (const int side : {0, 1}) {
      const int sign = 2 * side - 1;
      const AxisMoments half = axis_moments(domain_.grid, equilibrium.factors(), frame, a, sign);
      auto factors = local.factors;
      for (int p = 0; p <= 2 * max_degree; ++p) {
        factors[a][p] = sign * (frame.origin[a] * half[p] + frame.speed * half[p + 1]);
      }
      own.flux[2 * a + side] = model_.gram(factors).lazyProduct(local.dual);
    }
  }
  couple(point, point, local.relaxation);
}

void Synthetic::couple(int row, int column, const MomentMatrix& values) {
  const int points = domain_.element.points();
  matrix_.block(row / points, column / points)
      .block(row % points * size_, column % points * size_, size_, size_) += values;
}

// The molecules that fly toward `side`: within the cell, and from the cell before it.
void Synthetic::add_transport(int cell, int axis, int side) {
  const Element& element = domain_.element;
  const int upstream = domain_.mesh.cells()[cell].link[2 * axis + 1 - side], n = element.side();
  const double per_width = 1 / domain_.mesh.width(cell, axis);
  for (int line = 0; line < element.face_points(); ++line) {
    const auto point = [&](int of_cell, int place) {
      return of_cell * element.points() +
             element.on_line(line, axis, side == 1 ? place : n - 1 - place);
    };
    const auto add = [&](int row, int column, double factor) {
      couple(row, column, factor * per_width * points_[column].flux[2 * axis + side]);
    };
    for (int i = 0; i < n; ++i) {
      for (int j = 0; j < n; ++j) {
        add(point(cell, i), point(cell, j), element.advection(i, j));
        if (upstream >= 0)
          add(point(cell, i), point(upstream, j), -element.inflow(i) * element.trace(j));
      }
    }
  }
}

void Synthetic::add_boundary(int boundary) {
  const Element& element = domain_.element;
  const Mesh::Face& face = domain_.face_of(boundary);
  const Boundary::Input input = domain_.boundaries[boundary].input();
  if (input == Boundary::Input::nothing) return;
  const int n = element.side(), points = element.face_points();
  const int source = face.partner < 0 ? boundary : face.partner * points + boundary % points;
  const bool passes = face.partner >= 0 || input == Boundary::Input::interior;
  const MomentMatrix returned =
      passes ? MomentMatrix::Identity(size_, size_) : reflection(boundary);
  for (int depth = 0; depth < n; ++depth) {
    const int column = domain_.point_behind(source, depth);
    const double share = input == Boundary::Input::interior ? element.rule().weights[depth]
                                                            : element.trace(n - 1 - depth);
    const MomentMatrix entering =
        share / domain_.mesh.width(face.cell, face.axis) *
        returned.lazyProduct(
            points_[column].flux[2 * face.axis + (passes ? 1 - face.side : face.side)]);
    for (int i = 0; i < n; ++i)
      couple(domain_.point_behind(boundary, i), column, -element.inflow(i) * entering);
  }
}

// From the flux moments that arrive to those that return, by trying the boundary on each of M x the
// basis. A boundary that sees only the arriving flux needs one trial.
MomentMatrix Synthetic::reflection(int boundary) const {
  const Mesh::Face& face = domain_.face_of(boundary);
  const Macro& state = points_[domain_.point_behind(boundary, 0)].state;
  // A wall is taken to match the gas beside it, as it will if the domain is thick. One that is far
  // hotter or faster than the gas would make the equations singular.
  const Gas& gas = domain_.problem.gas;
  Patch matched = domain_.boundaries[boundary].patch();
  matched.wall.temperature = {0, {}, {state.theta * gas.mass / gas.boltzmann}};
  matched.wall.velocity = {0, {}, {state.velocity}};
  const Boundary condition = matched.type == BoundaryType::wall
                                 ? Boundary(domain_.grid, gas, matched, face.axis, face.side, {})
                                 : domain_.boundaries[boundary];
  const std::size_t nodes = domain_.grid.size();
  std::vector<double> base(nodes), trial(nodes), scratch(2 * nodes);
  const auto leaving = domain_.grid.half(face.axis, 2 * face.side - 1);
  const auto entering = domain_.grid.half(face.axis, 1 - 2 * face.side);
  const auto response = [&](const std::vector<NodeRun>& half) {
    const auto flux = [&](const std::vector<double>& f) {
      return model_.pack(flux_moments(domain_.basis, face.axis, half, f.data(), scratch.data()));
    };
    return MomentColumn(flux(trial) - flux(base));
  };
  MomentMatrix in = MomentMatrix::Zero(size_, size_), out = in;
  if (condition.input() == Boundary::Input::outflow) {
    const double flux = state.density * std::sqrt(state.theta);
    condition.emit(0, base.data());
    condition.emit(flux, trial.data());
    in.col(0) = response(entering) / flux;
    return in;
  }
  const Equilibrium maxwellian = equilibrium_of(domain_.grid, state, condition.patch().name);
  maxwellian.add(1, nullptr, base.data());
  condition.reflect(base.data(), scratch.data());
  const double size =
      condition.patch().type == BoundaryType::pressure ? 1e-5 : 1;  // it is not linear
  for (Eigen::Index k = 0; k < size_; ++k) {
    MomentVector coefficients{};
    coefficients[domain_.basis.active()[k]] = size;
    maxwellian.add(MomentBasis::polynomial(coefficients), max_degree, base.data(), trial.data());
    condition.reflect(trial.data(), scratch.data());
    in.col(k) = response(entering);
    out.col(k) = response(leaving);
  }
  const MomentMatrix returned = out.transpose().fullPivLu().solve(in.transpose()).transpose();
  return returned;
}

std::vector<MomentVector> Synthetic::correction(const std::vector<MomentVector>& before,
                                                const std::vector<MomentVector>& swept,
                                                const std::vector<MomentVector>& unmet) const {
  Eigen::VectorXd values(size_ * domain_.points());
  const auto part = [&](int point) { return values.segment(point * size_, size_); };
  for (int point = 0; point < domain_.points(); ++point) {
    part(point) = points_[point].scattering.lazyProduct(
        (model_.pack(swept[point]) - model_.pack(before[point])).eval());
  }
  for (int b = 0; b < static_cast<int>(unmet.size()); ++b) {
    const Mesh::Face& face = domain_.face_of(b);
    for (int i = 0; i < domain_.element.side(); ++i) {
      part(domain_.point_behind(b, i)) += domain_.element.inflow(i) /
                                          domain_.mesh.width(face.cell, face.axis) *
                                          model_.pack(unmet[b]);
    }
  }
  matrix_.solve(values);

  const auto held =
      chambers_.contents(domain_, [&](int p) { return swept[p][0] + values[p * size_]; });
  const auto unit = chambers_.contents(domain_, [&](int p) { return filling_[p * size_]; });
  std::vector<MomentVector> result(domain_.points());
  for (int point = 0; point < domain_.points(); ++point) {
    const int c = chambers_.of_cell[point / domain_.element.points()];
    const double added = chambers_.closed[c] ? (chambers_.initial[c] - held[c]) / unit[c] : 0;
    result[point] = model_.unpack(part(point) + added * filling_.segment(point * size_, size_));
  }
  smoother_.apply(result);
  return result;
}

void Synthetic::add_trace(int boundary, const std::vector<MomentVector>& correction,
                          double* face) const {
  const Element& element = domain_.element;
  const bool mean = domain_.boundaries[boundary].input() == Boundary::Input::interior;
  Equilibrium equilibrium(domain_.grid);
  for (int depth = 0; depth < element.side(); ++depth) {
    const int point = domain_.point_behind(boundary, depth);
    const double share =
        mean ? element.rule().weights[depth] : element.trace(element.side() - 1 - depth);
    const MomentColumn coefficients =
        share * points_[point].dual.lazyProduct(model_.pack(correction[point]));
    if (!equilibrium.fit(points_[point].state)) continue;
    add_product(domain_.grid, equilibrium.factors(), domain_.basis.frame(),
                MomentBasis::polynomial(model_.unpack(coefficients)), max_degree, face, face);
  }
}

}  // namespace rarefy
