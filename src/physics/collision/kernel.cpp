#include "physics/collision/kernel.hpp"

#include <Eigen/Eigenvalues>
#include <cmath>

#include "base/quadrature/quadrature.hpp"
#include "physics/gas/scattering.hpp"

// Under a Maxwellian, |x| and |y| are independent, each with the weight rho^(d-2) exp(-rho^2 / 4
// theta). The stress relaxes at the first-approximation rate
//   p / viscosity = mean collision frequency x <|x|^2 |y|^2> / (2 (d^2 + d - 2) theta^2).

namespace rarefy {
namespace {

/// Enough Gauss nodes for cos(rho k) on [0, R].
int radial_nodes(const VelocityGrid& grid) {
  return 24 + static_cast<int>(0.5 * grid.radius() * largest_wavenumber(grid));
}

/// scale x rho^exponent, with the singularity at 0 in the rule's own weight.
RadialFactors power_factor(const VelocityGrid& grid, double scale, double exponent) {
  const double power = exponent + grid.dimensions() - 2;
  Quadrature rule = gauss_rule(radial_nodes(grid), power);
  for (double& rho : rule.nodes) rho *= grid.radius();
  for (double& weight : rule.weights) weight *= scale * std::pow(grid.radius(), power + 1);
  return {rule.nodes, {rule.weights}};
}

/// The constant 1 on nodes rho = R t^2, which tolerate a mild singularity at 0.
RadialFactors crowded_unit(const VelocityGrid& grid) {
  Quadrature rule = gauss_rule(radial_nodes(grid));
  for (std::size_t i = 0; i < rule.nodes.size(); ++i) {
    const double t = rule.nodes[i];
    rule.nodes[i] = grid.radius() * t * t;
    rule.weights[i] *= 2 * grid.radius() * t * std::pow(rule.nodes[i], grid.dimensions() - 2);
  }
  return {rule.nodes, {rule.weights}};
}

/// The integral of rho^power exp(-rho^2 / 4 theta) over (0, infinity).
double gaussian_integral(double power, double theta) {
  return 0.5 * std::pow(4 * theta, (power + 1) / 2) * std::tgamma((power + 1) / 2);
}

SeparableKernel power_law_kernel(const Gas& gas, const VelocityGrid& grid) {
  const int d = grid.dimensions();
  const double gamma = 2 * (1 - gas.omega);
  const double temperature = gas.reference_temperature;
  const double theta = square(gas.thermal_speed(temperature));
  const double angles = d == 3 ? 8 * square(pi) : 4 * pi;
  const double unit_rate = angles * gaussian_integral(gamma + 2, theta) *
                           gaussian_integral(d, theta) / std::pow(4 * pi * theta, 0.5 * d) /
                           (2 * (d * d + d - 2) * square(theta));
  const double rate = gas.boltzmann * temperature / gas.first_viscosity(temperature);
  const double scale = std::sqrt(rate / unit_rate);
  const double exponent = gamma + 2 - d;
  return {power_factor(grid, scale, exponent), power_factor(grid, scale, 0), exponent == 0};
}

/// Bird's VSS cross-section as a Carleman kernel: alpha d(u)^2 (|y| / |u|)^(2 alpha - 2).
double soft_sphere_kernel(const Gas& gas, double x, double y) {
  const double u2 = x * x + y * y;
  const double reference = 4 * square(gas.thermal_speed(gas.reference_temperature));
  return gas.alpha * square(gas.diameter) / std::tgamma(2.5 - gas.omega) *
         std::pow(reference / u2, gas.omega - 0.5) * std::pow(y * y / u2, gas.alpha - 1);
}

/// A potential's own cross-section is infinite, with a forward peak that changes f hardly at all.
/// This one is finite and even in cos(chi), and relaxes the harmonics of degree 2 and 4 as that
/// does.
double potential_kernel(const Gas& gas, double x, double y) {
  const double u2 = x * x + y * y, cosine = (y * y - x * x) / u2;
  const CrossSections sections =
      gas.scattering().at_energy(gas.temperature_of(u2 / 4) / gas.epsilon);
  return square(gas.diameter) *
         (sections.fourth + 2.5 * (sections.fourth - sections.second) * (3 * square(cosine) - 1));
}

/// The leading singular vectors, in a norm that stresses the collisions that the gas has.
SeparableKernel leading_terms(const Gas& gas, const VelocityGrid& grid, int terms) {
  const RadialFactors unit = crowded_unit(grid);
  const auto n = static_cast<Eigen::Index>(unit.radii.size());
  const Eigen::Map<const Eigen::ArrayXd> rho(unit.radii.data(), n), weight(unit.terms[0].data(), n);
  // A box reaches about 6.2 thermal speeds of the hottest gas, in steps of 0.75 of the coldest's.
  const double theta = grid.radius() / 6.2 * grid.spacing() / 0.75;

  const auto kernel_at = gas.has_potential() ? potential_kernel : soft_sphere_kernel;
  Eigen::MatrixXd exact(n, n);
  for (Eigen::Index i = 0; i < n; ++i) {
    for (Eigen::Index j = 0; j < n; ++j) exact(i, j) = kernel_at(gas, rho[i], rho[j]);
  }
  const Eigen::VectorXd norm = (weight * (-rho.square() / (8 * theta)).exp()).sqrt();
  const Eigen::MatrixXd weighted = norm.asDiagonal() * exact * norm.asDiagonal();
  const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver(weighted.transpose() * weighted);

  const Eigen::VectorXd stress = weight * rho.square() * (-rho.square() / (4 * theta)).exp();
  SeparableKernel kernel{{unit.radii, {}}, {unit.radii, {}}, false};
  double kept_rate = 0;
  for (Eigen::Index t = n - 1; t >= std::max<Eigen::Index>(n - terms, 0); --t) {
    if (solver.eigenvalues()[t] < 1e-14 * solver.eigenvalues()[n - 1]) break;
    // Applying the kernel once more gives both functions without dividing by the norm's tail.
    const Eigen::VectorXd a = exact * norm.cwiseProduct(solver.eigenvectors().col(t));
    const Eigen::VectorXd b =
        exact.transpose() * norm.cwiseAbs2().cwiseProduct(a) / solver.eigenvalues()[t];
    kept_rate += stress.dot(a) * stress.dot(b);
    const Eigen::ArrayXd a_sum = a.array() * weight, b_sum = b.array() * weight;
    kernel.a.terms.emplace_back(a_sum.begin(), a_sum.end());
    kernel.b.terms.emplace_back(b_sum.begin(), b_sum.end());
  }
  const double scale = stress.dot(exact * stress) / kept_rate;
  for (auto& term : kernel.a.terms) {
    for (double& value : term) value *= scale;
  }
  return kernel;
}

}  // namespace

double largest_wavenumber(const VelocityGrid& grid) {
  double sum = 0;
  for (int a = 0; a < grid.dimensions(); ++a) sum += square(pi / grid[a].shape.spacing());
  return std::sqrt(sum);
}

bool needs_terms(const Gas& gas) {
  if (gas.has_potential()) return true;
  return gas.model != MolecularModel::power_law && (gas.omega != 0.5 || gas.alpha != 1);
}

// Softer kernels are more singular, and a potential's well puts a shoulder in its kernel.
int terms_for(const Gas& gas, int usual, double temperature) {
  constexpr double soft_omega = 0.86, felt_well = 10;
  if (gas.has_potential()) return temperature < felt_well * gas.epsilon ? usual + 3 : usual;
  return gas.omega > soft_omega ? usual + 1 : usual;
}

SeparableKernel gas_kernel(const Gas& gas, const VelocityGrid& grid, int terms) {
  if (gas.model == MolecularModel::power_law) return power_law_kernel(gas, grid);
  if (needs_terms(gas)) return leading_terms(gas, grid, terms);
  const RadialFactors diameter = power_factor(grid, gas.diameter, 0);
  return {diameter, diameter, true};
}

SeparableKernel product_kernel(const RadialFunction& a, const RadialFunction& b,
                               const VelocityGrid& grid) {
  const RadialFactors unit = crowded_unit(grid);
  SeparableKernel kernel{unit, unit, false};
  for (std::size_t i = 0; i < unit.radii.size(); ++i) {
    kernel.a.terms[0][i] *= a(unit.radii[i]);
    kernel.b.terms[0][i] *= b(unit.radii[i]);
  }
  kernel.symmetric = kernel.a.terms == kernel.b.terms;
  return kernel;
}

double collisions_per_relaxation(const Gas& gas, double temperature) {
  if (gas.has_potential()) {
    const double reduced = temperature / gas.epsilon;
    return 1.25 * gas.scattering().collision_area(reduced) /
           gas.scattering().viscosity_area(reduced);
  }
  if (gas.model != MolecularModel::power_law) {
    return 5 * (gas.alpha + 1) * (gas.alpha + 2) /
           (gas.alpha * (5 - 2 * gas.omega) * (7 - 2 * gas.omega));
  }
  return (gas.dimensions + 2) / (2 * (3 - 2 * gas.omega));
}

}  // namespace rarefy
