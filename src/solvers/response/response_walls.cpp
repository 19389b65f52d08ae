#include "solvers/response/response_walls.hpp"

#include <algorithm>

#include "solvers/common/boundaries.hpp"

namespace rarefy {
namespace {

/// The size of the changes by which a law that is not linear is differentiated.
constexpr double slight_change = 1e-5;

}  // namespace

ResponseWalls::ResponseWalls(const Discretisation& space, const Disturbances& gas,
                             const Boundaries& boundaries)
    : space_(space),
      gas_(gas),
      boundaries_(boundaries),
      roots_(gas.weights().cwiseSqrt().replicate(gas.components(), 1)),
      workers_([&](int /*index*/) {
        const std::vector<double> row(gas.phase().size());
        return Work{Eigen::VectorXd(gas.size()), row, row, std::vector<double>(2 * row.size())};
      }) {
  for (int b = 0; b < space.boundary_points(); ++b) {
    const Kind kind = kinds_.emplace_back(kind_of(b));
    sides_.push_back(&side_of(b));
    swings_.push_back(swing_at(space, b));
    const Eigen::Index densities = gas.holds_mass() ? gas.phase().species() : 0;
    starts_.push_back(starts_.back() + (kind == Kind::open      ? 0
                                        : kind == Kind::diffuse ? densities
                                                                : std::ssize(sides_[b]->leaving)));
  }
}

ResponseWalls::Kind ResponseWalls::kind_of(int boundary) const {
  const auto all_take = [&](Boundary::Input input) {
    return std::ranges::all_of(boundaries_,
                               [&](const auto& own) { return own[boundary].input() == input; });
  };
  if (all_take(Boundary::Input::nothing)) return Kind::open;
  if (all_take(Boundary::Input::outflow)) return Kind::diffuse;
  if (space_.source_of(boundary) != boundary) return Kind::periodic;
  return boundaries_[0][boundary].linear() ? Kind::linear : Kind::nonlinear;
}

const ResponseWalls::Side& ResponseWalls::side_of(int boundary) {
  const Boundary& law = boundaries_[0][boundary];
  const auto [entry, fresh] = known_sides_.try_emplace(law.facing().get());
  Side& side = entry->second;
  if (!fresh) return side;
  side.speeds = gas_.speeds(law.normal());
  for (int v = 0; v < gas_.size(); ++v) {
    if (side.speeds[v] > 0) side.leaving.push_back(v);
  }
  const auto own = side.speeds.head(gas_.nodes());
  side.shares = own.cwiseMax(0).cwiseProduct(gas_.weights()) / -own.cwiseMin(0).dot(gas_.weights());
  return side;
}

template <class Action>
void ResponseWalls::for_each_face(bool driven, const Action& action) {
  workers_.for_each("response::walls", space_.boundary_points(), [&](int b, Work& work) {
    const auto& [heating, velocity] = swings_[b];
    if (driven && (heating != 0 || velocity != Vector{})) {
      const Eigen::VectorXd own = gas_.maxwellian(velocity, heating / gas_.rest().temperature);
      action(b, 0, &own, work);
    } else {
      action(b, 0, nullptr, work);
    }
    action(b, 1, nullptr, work);
  });
}

void ResponseWalls::gather(const Eigen::MatrixXd& faces, bool driven, ComplexParts& state) {
  for_each_face(driven, [&](int b, int part, const Eigen::VectorXd* own, Work& work) {
    const Eigen::Index length = starts_[b + 1] - starts_[b];
    if (length == 0) return;
    double* values = &state(state.rows() - size() + starts_[b], part);
    work.g = faces.col(part * space_.boundary_points() + b);
    if (own != nullptr) work.g -= *own;
    const Side& side = *sides_[b];
    for (int i = 0; i < length; ++i) {
      values[i] =
          kinds_[b] == Kind::diffuse
              ? side.shares.dot(work.g.segment(gas_.phase()[i].first * gas_.nodes(), gas_.nodes()))
              : roots_[side.leaving[i]] * work.g[side.leaving[i]];
    }
  });
}

void ResponseWalls::apply_law(int boundary, std::vector<double>& row, Work& work) const {
  const PhaseSpace& phase = gas_.phase();
  std::array<const double*, max_species> parts{};
  for (int s = 0; s < phase.species(); ++s) parts[s] = &row[phase[s].offset()];
  const auto heats = shared_heats(boundaries_, boundary, parts);
  for (int s = 0; s < phase.species(); ++s)
    boundaries_[s][boundary].reflect(&row[phase[s].offset()], work.scratch.data(), heats[s]);
}

void ResponseWalls::reflect(int boundary, Work& work) const {
  if (kinds_[boundary] == Kind::linear) {
    std::ranges::fill(work.row, 0.0);
    gas_.add_to_row(1, work.g.data(), work.row.data());
    apply_law(boundary, work.row, work);
  } else {
    const double size = roots_.cwiseProduct(work.g).norm();
    if (size == 0) return;
    const double step = slight_change / size;
    for (std::vector<double>* row : {&work.row, &work.other}) {
      *row = gas_.rest_row();
      gas_.add_to_row(row == &work.row ? step : -step, work.g.data(), row->data());
      apply_law(boundary, *row, work);
    }
    for (std::size_t v = 0; v < work.row.size(); ++v)
      work.row[v] = (work.row[v] - work.other[v]) / (2 * step);
  }
  gas_.take_from_row(work.row.data(), work.g.data());
}

void ResponseWalls::emit(const ComplexParts& state, bool driven, Eigen::MatrixXd& faces) {
  for_each_face(driven, [&](int b, int part, const Eigen::VectorXd* own, Work& work) {
    const int source = space_.source_of(b);
    const Eigen::Index first = state.rows() - size() + starts_[source];
    work.g.setZero();
    for (int i = 0; i < starts_[source + 1] - starts_[source]; ++i) {
      const double value = state(first + i, part);
      if (kinds_[b] == Kind::diffuse) {
        work.g.segment(gas_.phase()[i].first * gas_.nodes(), gas_.nodes()).setConstant(value);
      } else {
        const int node = sides_[source]->leaving[i];
        work.g[node] = value / roots_[node];
      }
    }
    if (kinds_[b] == Kind::linear || kinds_[b] == Kind::nonlinear) reflect(b, work);
    if (own != nullptr) work.g += *own;
    auto face = faces.col(part * space_.boundary_points() + b);
    face = (speeds(b).array() > 0).select(face, work.g);
  });
}

}  // namespace rarefy
