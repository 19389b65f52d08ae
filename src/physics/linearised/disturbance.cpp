#include "physics/linearised/disturbance.hpp"

#include <algorithm>
#include <cmath>

namespace rarefy {

Disturbances::Disturbances(const PhaseSpace& phase, const GasState& rest,
                           std::optional<int> odd_axis)
    : phase_(phase), rest_(rest), odd_axis_(odd_axis), rest_row_(phase.size()) {
  for (int s = 0; s < phase.species(); ++s) {
    const VelocityGrid& whole = phase[s].grid;
    std::array shapes{whole[0].shape, whole[1].shape, whole[2].shape};
    if (odd_axis) shapes[*odd_axis].mirrored = true;
    grids_.emplace_back(shapes);
  }
  for (int c = 0; c < components(); ++c) {
    equilibrium_of(phase.owner(c).grid, {density(c), {}, square(thermal_speed(c))}, "initial")
        .add(is_rotation(c) ? spin() : 1, nullptr, &rest_row_[phase.offset(c)]);
  }

  const VelocityGrid& whole = phase[0].grid;
  const std::array<int, 3> counts = whole.counts(), own = grids_[0].counts();
  weights_.setZero(nodes());
  for (int node = 0; node < whole.size(); ++node) {
    std::array index{node / counts[2] / counts[1], node / counts[2] % counts[1], node % counts[2]};
    signs_.push_back(odd_axis && whole.velocities(*odd_axis)[node] < 0 ? -1 : 1);
    if (odd_axis) {
      int& along = index[*odd_axis];
      along = signs_.back() < 0 ? own[*odd_axis] - 1 - along : along - own[*odd_axis];
    }
    kept_.push_back((index[0] * own[1] + index[1]) * own[2] + index[2]);
    weights_[kept_.back()] += whole.weights()[node] * rest_row_[node] / density(0);
  }
  const std::vector<int>& active = phase.basis().active();
  for (int i = 0; i < std::ssize(active); ++i) {
    if (admits(basis_terms(active[i]).front())) changed_.push_back(i);
  }
}

double Disturbances::spin() const {
  return phase_.spin(square(phase_.gas().thermal_speed(rest_.temperature)));
}

double Disturbances::rotation_unit(int component) const {
  return std::sqrt(0.5 * phase_.gas()[phase_.species_of(component)].rotation.degrees);
}

bool Disturbances::admits(const Exponents& degrees) const {
  for (int a = 0; a < 3; ++a) {
    if (grids_[0][a].shape.mirrored && degrees[a] % 2 != (a == odd_axis_ ? 1 : 0)) return false;
  }
  return true;
}

Eigen::VectorXd Disturbances::speeds(const Vector& direction) const {
  Eigen::VectorXd result = Eigen::VectorXd::Zero(size());
  for (int c = 0; c < components(); ++c) {
    for (int a = 0; a < 3; ++a) {
      result.segment(c * nodes(), nodes()) +=
          direction[a] * Eigen::VectorXd::Map(grid(c).velocities(a).data(), nodes());
    }
  }
  return result;
}

Eigen::VectorXd Disturbances::maxwellian(const Vector& velocity, double heating) const {
  Eigen::VectorXd g = speeds(velocity);
  for (int c = 0; c < components(); ++c) {
    const double theta = square(thermal_speed(c));
    grid(c).for_each_speed({}, [&, own = &g[c * nodes()]](int v, double speed2) {
      own[v] = own[v] / theta + heating * (speed2 / theta - 3) / 2;
    });
    if (is_rotation(c)) g.segment(c * nodes(), nodes()).setConstant(heating * rotation_unit(c));
  }
  return g;
}

PointMoments Disturbances::rest_moments() const {
  PointMoments moments(components());
  phase_.take_moments(rest_row_.data(), moments.data());
  return moments;
}

void Disturbances::add_to_row(double scale, const double* g, double* row) const {
  for (int c = 0; c < components(); ++c) {
    const double *molecules = g + phase_.owner(c).first * nodes(), *own = g + c * nodes();
    const double turning = is_rotation(c) ? 1 / rotation_unit(c) : 0;
    for (std::ptrdiff_t v = 0, place = phase_.offset(c); v < phase_.nodes(); ++v, ++place) {
      row[place] +=
          scale * signs_[v] * rest_row_[place] * (molecules[kept_[v]] + turning * own[kept_[v]]);
    }
  }
}

void Disturbances::take_from_row(const double* change, double* g) const {
  for (int c = 0; c < components(); ++c) {
    const double* molecules = g + phase_.owner(c).first * nodes();
    const double turning = is_rotation(c) ? rotation_unit(c) : 0;
    for (std::ptrdiff_t v = 0, place = phase_.offset(c); v < phase_.nodes(); ++v, ++place) {
      if (signs_[v] < 0) continue;
      const double share = change[place] / rest_row_[place];
      g[c * nodes() + kept_[v]] = turning > 0 ? turning * (share - molecules[kept_[v]]) : share;
    }
  }
}

Eigen::MatrixXd Disturbances::moment_rows(int component) const {
  const MomentBasis& basis = phase_.owner(component).basis;
  Eigen::MatrixXd rows = Eigen::MatrixXd::Zero(std::ssize(changed_), nodes());
  for (Eigen::Index v = 0; v < nodes(); ++v) {
    for (Eigen::Index i = 0; i < rows.rows(); ++i) {
      for (const Exponents& powers : basis_terms(basis.active()[changed_[i]])) {
        double term = density(component) * weights_[v];
        for (int a = 0; a < 3; ++a) {
          for (int k = 0; k < powers[a]; ++k)
            term *= grid(component).velocities(a)[v] / basis.frame().speed;
        }
        rows(i, v) += term;
      }
    }
  }
  return rows;
}

void Disturbances::combine(const double* parts, MomentVector* moments) const {
  const std::vector<int>& active = phase_.basis().active();
  for (int c = 0; c < components(); ++c) {
    moments[c] = {};
    for (const int place : changed_) {
      const int i = active[place];
      const double own = *parts++;
      moments[c][i] = is_rotation(c) ? spin() * (moments[c - 1][i] + own / rotation_unit(c)) : own;
    }
  }
}

}  // namespace rarefy
