#include "physics/collision/models.hpp"

#include <Eigen/LU>
#include <cmath>

#include "physics/velocity/grad.hpp"

namespace rarefy {

void shakhov_rate(const Equilibrium& equilibrium, const double* g, double rate, double prandtl,
                  double* q) {
  for (int v = 0; v < equilibrium.grid().size(); ++v) q[v] = -rate * g[v];
  if (prandtl == 1) return;
  add_grad(equilibrium, grad_moments(equilibrium, g).scaled(0, rate * (1 - prandtl)), q, q);
}

void ellipsoidal_rate(const Equilibrium& equilibrium, const double* g, double rate, double prandtl,
                      double* q) {
  const VelocityGrid& grid = equilibrium.grid();
  const Frame& frame = equilibrium.frame();
  const Monomials table = moments(grid, frame, g, 2);
  Eigen::Matrix3d excess;  // the target's covariance, less the identity
  for (int a = 0; a < 3; ++a) {
    for (int b = 0; b < 3; ++b) {
      excess(a, b) = (1 - 1 / prandtl) * table.mixed(a, b, 1) / equilibrium.state().density;
    }
  }
  const Eigen::Matrix3d covariance = Eigen::Matrix3d::Identity() + excess;
  const Eigen::Matrix3d form = 0.5 * covariance.inverse() * excess;
  const double offset = -0.5 * std::log(covariance.determinant());

  equilibrium.add(1, nullptr, q);
  for (int v = 0; v < grid.size(); ++v) {
    Eigen::Vector3d xi;
    for (int a = 0; a < 3; ++a) xi[a] = (grid.velocities(a)[v] - frame.origin[a]) / frame.speed;
    const double exponent = std::min(offset + xi.dot(form * xi), 0.5 * xi.squaredNorm() + 10);
    q[v] = prandtl * rate * (q[v] * std::expm1(std::min(exponent, 200.0)) - g[v]);
  }
}

}  // namespace rarefy
