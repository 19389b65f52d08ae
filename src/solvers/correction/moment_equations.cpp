#include "solvers/correction/moment_equations.hpp"

#include <algorithm>
#include <cmath>

#include "solvers/correction/moment_fluxes.hpp"
#include "solvers/correction/reflection.hpp"
#include "space/element/line_terms.hpp"

namespace rarefy {
namespace {

/// The thermal speeds at which the grid tells the 14 moments apart: at least this share of the
/// modes' spacing, and at most that of the collision radius.
constexpr double coldest_usable = 0.5, hottest_usable = 0.35;

/// A thin gas that sits well on the grid.
PointMoments ordinary_moments(const FlowScales& scales, const PhaseSpace& phase) {
  const Frame& frame = phase.basis().frame();
  Parcel state{
      {.density = 1e-6 * scales.density, .velocity = frame.origin, .theta = square(frame.speed)}};
  state.rotational_theta = state.theta;
  for (int s = 0; s < phase.species(); ++s) state.composition[s] = 1.0 / phase.species();
  PointMoments moments(phase.components());
  phase.take_moments(state, moments.data());
  return moments;
}

bool sits_well(const MomentModel::Part& part) {
  const VelocityGrid& grid = part.maxwellian->grid();
  const double speed = part.maxwellian->frame().speed;
  return part.sound &&
         speed > coldest_usable * grid.spacing_at(part.maxwellian->state().velocity) &&
         speed < hottest_usable * grid.radius();
}

}  // namespace

MomentEquations::MomentEquations(const Plan& plan, const Discretisation& space,
                                 const Boundaries& boundaries, const MomentModel& model,
                                 const Chambers& chambers)
    : plan_(plan),
      space_(space),
      boundaries_(boundaries),
      model_(model),
      phase_(model.phase()),
      chambers_(chambers),
      size_(std::ssize(phase_.basis().active())),
      units_(size_ * phase_.components()) {
  for (int c = 0; c < phase_.components(); ++c)
    units_.segment(c * size_, size_).setConstant(phase_.owner(c).abundance);
}

bool MomentEquations::possible(const FlowScales& scales, const MomentModel& model) {
  const std::unique_ptr<MomentModel::Local> local = model.make_local();
  return local->describe(ordinary_moments(scales, model.phase())) && (*local)[0].sound;
}

MomentModel::Slopes MomentEquations::linearise(Moments m, MomentModel::Local& local) const {
  // Gas that is nearly absent, or that hardly fits the grid, gets an ordinary state's equations.
  bool usable = local.describe(m);
  for (int c = 0; c < phase_.components(); ++c) usable = usable && sits_well(local[c]);
  if (!usable) static_cast<void>(local.describe(ordinary_moments(plan_.scales, phase_)));

  MomentModel::Slopes slopes = local.linearise();
  for (int c = 0; c < phase_.components() && plan_.acceleration != Vector{}; ++c) {
    const MomentMatrix push = model_.push(c, local[c]);
    slopes.scattering.block(c * size_, c * size_, size_, size_) += push;
    slopes.relaxation.block(c * size_, c * size_, size_, size_) -= push;
  }
  return slopes;
}

MomentEquations::Cell MomentEquations::make_cell() const {
  return {
      .parts = std::vector<Cell::Part>(std::size_t{1} * space_.element.points() * phase_.species()),
      .local = model_.make_local()};
}

Eigen::Block<Eigen::MatrixXd> MomentEquations::block(Cell& cell, int row, int column, int first,
                                                     int count) const {
  const auto start = [&](int point) {
    return point % space_.element.points() * point_size() + first * size_;
  };
  return cell.own.block(start(row), start(column), count * size_, count * size_);
}

Discretisation::LineEnd MomentEquations::across(const Discretisation::LineEnd& end) const {
  const int face = space_.mesh.link(end.cell, end.axis, end.side).face;
  if (face == Mesh::none || space_.mesh.faces()[face].partner == Mesh::none)
    return space_.facing(end);
  const int source = space_.source_of(face * space_.element.face_points() + end.line);
  return space_.end_of(space_.face_of(source), source);
}

void MomentEquations::describe(int index, const Base& base, Cell& cell) const {
  const int points = space_.element.points(), lines = space_.element.face_points();
  cell.own.setZero(cell_size(), cell_size());
  cell.paths.fill(unbounded);
  for (int point = index * points; point < (index + 1) * points; ++point) {
    MomentModel::Slopes slopes =
        linearise(phase_.at(base.moments, point - base.first), *cell.local);
    slopes.relaxation.diagonal().array() += base.inertia;
    block(cell, point, point, 0, phase_.components()) +=
        units_.cwiseInverse().asDiagonal() * slopes.relaxation * units_.asDiagonal();
    for (int s = 0; s < phase_.species(); ++s) {
      const MomentModel::Part& given = (*cell.local)[phase_[s].first];
      cell.paths[s] = std::min(cell.paths[s], std::sqrt(given.maxwellian->state().theta) /
                                                  (given.frequency.least + base.inertia));
      add_flight(point, s, base.single, cell);
    }
    add_leak(point, base, cell);
  }
  for (const Mesh::Link& link : space_.mesh.cells()[index].links) {
    if (link.face == Mesh::none || space_.mesh.faces()[link.face].partner != Mesh::none) continue;
    for (int b = link.face * lines; b < (link.face + 1) * lines; ++b) {
      for (int s = 0; s < phase_.species(); ++s) add_boundary(b, s, cell);
    }
  }
}

void MomentEquations::add_leak(int point, const Base& base, Cell& cell) const {
  const FlowScales& scales = plan_.scales;
  const int index = space_.cell_of(point);
  for (int c = 0; c < phase_.components(); ++c) {
    const int s = phase_.species_of(c);
    if (!chambers_.keeps(chambers_.of_cell[index], s)) continue;
    MomentMatrix leaking = MomentMatrix::Zero(size_, size_);
    if (settled(index, base.inertia)) leaking.diagonal().setConstant(1 / scales.horizon);
    if (c == phase_[s].first) leaking(0, 0) = base.leak / (scales.horizon * (1 + scales.thickness));
    block(cell, point, point, c) += leaking;
  }
}

void MomentEquations::add_flight(int point, int species, bool single, Cell& cell) const {
  const Element& element = space_.element;
  const PhaseSpace::Species& layout = phase_[species];
  const MomentModel::Part& given = (*cell.local)[layout.first];
  const int index = space_.cell_of(point), own = point % element.points(), n = element.side();
  Cell::Part& part = cell.parts[own * phase_.species() + species];
  part.state = given.maxwellian->state();
  part.dual = given.dual;
  const auto add = [&](int row, const MomentMatrix& term) {
    for (int c = layout.first; c < layout.first + layout.layers; ++c)
      block(cell, row, point, c) += term;
  };
  if (space_.mesh.axisymmetric())
    add(point, turning_matrix(layout.basis, given) / space_.position(point)[1]);
  for (const int a : space_.mesh.axes()) {
    const int place = element.place(own, a), line = element.line_of(own, a);
    std::array<double, 2> areas{};
    for (const int side : {0, 1}) {
      MomentMatrix& leaving = part.flux[side_index(a, side)];
      leaving.setZero(size_, size_);
      if (!space_.mesh.rectilinear() && !is_crossed(space_.mesh.link(index, a, side))) continue;
      Vector normal = space_.side_area({index, a, side, line});
      areas[side] = std::sqrt(dot(normal, normal));
      for (int b = 0; b < 3; ++b) {
        normal[b] =
            space_.mesh.rectilinear() ? (b == a ? outward(side) : 0) : normal[b] / areas[side];
      }
      leaving = leaving_flux(layout.basis, *given.maxwellian, given.dual, normal);
      if (single) leaving = leaving.cast<float>().cast<double>();
    }
    const MomentMatrix &low = part.flux[side_index(a, 0)], &high = part.flux[side_index(a, 1)];
    const Vector section = space_.section(point, a);
    const MomentMatrix through = space_.mesh.rectilinear()
                                     ? MomentMatrix(section[a] * (high - low))
                                     : whole_flux(layout.basis, given, section);
    for (int i = 0; i < n; ++i) {
      const int row = space_.point_behind({index, a, 0, line}, i);
      add(row, (element.at_end(i) * element.at_end(place) * areas[0] * low +
                element.trace(i) * element.trace(place) * areas[1] * high -
                element.slope(i, place) * through) /
                   space_.volume(row));
    }
  }
}

void MomentEquations::add_boundary(int boundary, int species, Cell& cell) const {
  const Element& element = space_.element;
  const Mesh::Face& face = space_.face_of(boundary);
  const Boundary& law = boundaries_[species][boundary];
  const Boundary::Input input = law.input();
  if (input == Boundary::Input::nothing) return;
  const int n = element.side(), first = phase_[species].first, layers = phase_[species].layers;
  const auto part_at = [&](int point) -> const Cell::Part& {
    return cell.parts[point % element.points() * phase_.species() + species];
  };
  const Eigen::MatrixXd returned =
      input == Boundary::Input::interior
          ? Eigen::MatrixXd::Identity(layers * size_, layers * size_)
          : reflection(phase_, species, law, part_at(space_.point_behind(boundary, 0)).state);

  Eigen::MatrixXd entering(returned.rows(), returned.cols());
  for (int depth = 0; depth < n; ++depth) {
    const int column = space_.point_behind(boundary, depth);
    const Cell::Part& part = part_at(column);
    MomentMatrix flux = element.at_end(depth) * part.flux[side_index(face.axis, face.side)];
    if (input == Boundary::Input::interior) {
      const auto [x, y, z] = law.normal();
      const MomentBasis& basis = phase_[species].basis;
      flux = element.rule().weights[depth] *
             leaving_flux(basis, equilibrium_of(basis.grid(), part.state, law.condition().name),
                          part.dual, {-x, -y, -z});
    }
    for (int layer = 0; layer < layers; ++layer) {
      entering.middleCols(layer * size_, size_) =
          returned.middleCols(layer * size_, size_).lazyProduct(flux);
    }
    for (int i = 0; i < n; ++i)
      block(cell, space_.point_behind(boundary, i), column, first, layers) -=
          entering_share(space_, space_.end_of(face, boundary), i) * entering;
  }
}

}  // namespace rarefy
