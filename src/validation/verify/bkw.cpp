#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "physics/collision/spectral.hpp"
#include "validation/verify/checks.hpp"
#include "validation/verify/published.hpp"

// With n = k T / m = 1, Maxwell molecules that collide once in unit time have the solution
//   f = G [((d + 2) K - d) / (2 K) + (1 - K) v^2 / (2 K^2)],
//   df/dK = G (1 - K) [v^4 - 2 (d + 2) K v^2 + d (d + 2) K^2] / (4 K^4),
// where G is the Gaussian of variance K, and 1 - K decays at the rate 1/8 in 2D and 1/6 in 3D.

namespace rarefy::verify {
namespace {

using Values = std::vector<double>;

/// Q(f, f) of those molecules on a cube of modes, in double precision and with no correction.
class BkwProblem {
 public:
  BkwProblem(int dimensions, int modes, double half_width, int directions, int terms)
      : d_(dimensions),
        directions_(directions),
        grid_(shapes(dimensions, modes, half_width), dimensions == 3),
        spectral_(make_spectral_operator(grid_, gas_kernel(maxwell_gas(dimensions), grid_, terms),
                                         {.levels = {directions}})) {}

  [[nodiscard]] Values exact(double k) const {
    return sample(
        k, [&](double v2) { return ((d_ + 2) * k - d_) / (2 * k) + (1 - k) * v2 / (2 * k * k); });
  }

  [[nodiscard]] Values exact_rate(double k) const {
    const double dk_dt = (1 - k) / (d_ == 2 ? 8 : 6);
    return sample(k, [&](double v2) {
      return dk_dt * (1 - k) * (v2 * v2 - 2 * (d_ + 2) * k * v2 + d_ * (d_ + 2) * k * k) /
             (4 * square(k * k));
    });
  }

  Values rate(const Values& f) {
    Values gain(f.size()), nu(f.size());
    spectral_->load({}, {directions_, 0, 0}, f.data());
    spectral_->evaluate({}, directions_, gain.data(), nu.data(), nullptr);
    for (std::size_t v = 0; v < f.size(); ++v) gain[v] -= nu[v] * f[v];
    return gain;
  }

  /// One step of the classical fourth-order Runge-Kutta method.
  void advance(Values& f, double dt) {
    const Values start = f;
    Values stage = f;
    for (const auto& [weight, reach] :
         {std::pair{1.0, 0.5}, std::pair{2.0, 0.5}, std::pair{2.0, 1.0}, std::pair{1.0, 0.0}}) {
      const Values q = rate(stage);
      for (std::size_t v = 0; v < f.size(); ++v) {
        f[v] += dt * weight / 6 * q[v];
        stage[v] = start[v] + dt * reach * q[v];
      }
    }
  }

  /// In L1.
  [[nodiscard]] double distance(const Values& a, const Values& b) const {
    double sum = 0;
    for (std::size_t v = 0; v < a.size(); ++v) sum += grid_.weights()[v] * std::abs(a[v] - b[v]);
    return sum;
  }
  [[nodiscard]] double norm(const Values& a) const { return distance(a, Values(a.size())); }

 private:
  static std::array<AxisShape, 3> shapes(int dimensions, int modes, double half_width) {
    std::array<AxisShape, 3> axes;
    for (int a = 0; a < dimensions; ++a) {
      axes[a] = {.modes = modes, .half_width = half_width, .mirrored = dimensions == 3 && a > 0};
    }
    return axes;
  }

  /// Isotropic scattering relaxes the stress at half the collision rate, so the viscosity is 2.
  static Gas maxwell_gas(int dimensions) {
    Gas gas{.model = dimensions == 2 ? MolecularModel::power_law : MolecularModel::vhs,
            .mass = 1,
            .diameter = 1,
            .reference_temperature = 1,
            .omega = 1,
            .dimensions = dimensions,
            .boltzmann = 1};
    gas.diameter = std::sqrt(gas.first_viscosity(1) / 2);
    return gas;
  }

  /// G times a polynomial in v^2.
  template <class Polynomial>
  [[nodiscard]] Values sample(double k, const Polynomial& polynomial) const {
    Values values(grid_.size());
    const double scale = std::pow(2 * pi * k, -0.5 * d_);
    for (std::size_t v = 0; v < values.size(); ++v) {
      double v2 = 0;
      for (int a = 0; a < d_; ++a) v2 += square(grid_.velocities(a)[v]);
      values[v] = scale * std::exp(-v2 / (2 * k)) * polynomial(v2);
    }
    return values;
  }

  int d_;
  int directions_;
  VelocityGrid grid_;
  std::unique_ptr<SpectralOperator> spectral_;
};

std::string box_text(double half_width, int dimensions) {
  return fmt::format(
      "The box is [-L, L]^{} with L = {:g} sqrt(kT/m), and the collision radius is {:g} L.",
      dimensions, half_width, radius_share);
}

}  // namespace

Check table1(Accuracy /*accuracy*/) {
  constexpr double half_width = 9.5;
  constexpr double end_time = 0.01;
  constexpr int steps = 4;
  Check check{.title = "2D Maxwell molecules, BKW solution: the relative L1 error of f at t = 0.01",
              .source = "Mouhot and Pareschi, Math. Comp. 75 (2006), Table 1",
              .notes = {box_text(half_width, 2), "The paper does not give its box."},
              .measure = Measure::error};
  for (std::size_t n = 0; n < published::table1_modes.size(); ++n) {
    for (std::size_t m = 0; m < published::table1_directions.size(); ++m) {
      const int modes = published::table1_modes[n], directions = published::table1_directions[m];
      BkwProblem problem(2, modes, half_width, directions, 1);
      Values f = problem.exact(0.5);
      for (int step = 0; step < steps; ++step) problem.advance(f, end_time / steps);
      const Values exact = problem.exact(1 - 0.5 * std::exp(-end_time / 8));
      const double error = problem.distance(f, exact) / problem.norm(exact);
      check.rows.push_back({.parameters = {{"N", modes}, {"M", directions}},
                            .value = error,
                            .published = published::table1_errors[n][m],
                            .difference = error,
                            .limit = published::table1_errors[n][m]});
    }
  }
  return check;
}

Check bkw_3d(Accuracy /*accuracy*/) {
  constexpr double half_width = 8;
  constexpr double limit_at_32 = 2e-4;
  constexpr int directions = 8, terms = 8;
  const double k = 1 - std::exp(-6.5 / 6);
  Check check{
      .title = "3D Maxwell molecules, BKW solution: the L1 error of Q at t = 6.5",
      .source = "the exact solution of Bobylev, and of Krook and Wu",
      .notes = {box_text(half_width, 3),
                fmt::format("The kernel is VHS with omega = 1, in {} terms.", terms),
                "Each error must be below half the last (the first, half of |Q|), and 2e-4 at "
                "N = 32.",
                "Near 2e-6 the errors of M and of the terms take over."},
      .measure = Measure::error};
  for (const int modes : {16, 24, 32}) {
    BkwProblem problem(3, modes, half_width, directions, terms);
    const Values exact = problem.exact_rate(k);
    const double error = problem.distance(problem.rate(problem.exact(k)), exact);
    const double last = check.rows.empty() ? problem.norm(exact) : check.rows.back().value;
    check.rows.push_back({.parameters = {{"N", modes}, {"M", directions}},
                          .value = error,
                          .difference = error,
                          .limit = modes == 32 ? std::min(last / 2, limit_at_32) : last / 2});
  }
  return check;
}

}  // namespace rarefy::verify
