#include "solvers/model/moment_model.hpp"

namespace rarefy {
namespace {

/// Whether gas meets molecules from gas of over three times its temperature, as in a strong shock,
/// with nodes that reach far beyond its own.
bool mixes_hot_and_cold(const Plan& plan) {
  return plan.collision.boxes.local && plan.collision.model == Operator::boltzmann &&
         square(plan.scales.hottest / plan.scales.coldest) > 3;
}

}  // namespace

void MomentModel::subtract_from(Moments m, const PointRate& rate) const {
  const std::unique_ptr<Local> local = make_local();
  if (!local->describe(m)) return;
  for (int c = 0; c < phase_.components(); ++c) {
    const Part& part = (*local)[c];
    const PhaseSpace::Species& own = phase_.owner(c);
    MomentVector less = part.excess;
    for (double& coefficient : less) coefficient = -coefficient;
    double* q = rate.q + phase_.offset(c);
    add_product(own.grid, part.maxwellian->factors(), own.basis.frame(),
                MomentBasis::polynomial(less), max_degree, q, q);
    own.grid.for_each_speed(
        part.frequency.centre,
        [nu = part.frequency, q, g = rate.g + phase_.offset(c)](int v, double speed2) {
          q[v] += (nu.least + nu.growth * speed2) * g[v];
        });
  }
  local->conserve(rate.q);
}

MomentMatrix MomentModel::push(int component, const Part& part) const {
  const MomentBasis& basis = phase_.owner(component).basis;
  const std::vector<int>& active = basis.active();
  const auto size = static_cast<Eigen::Index>(active.size());
  MomentMatrix slopes = MomentMatrix::Zero(size, size);
  for (int a = 0; a < 3; ++a) {
    for (Eigen::Index i = 0; i < size && settings_.acceleration[a] != 0; ++i) {
      for (Exponents p : basis_terms(active[i])) {
        const double factor = p[a]-- * settings_.acceleration[a] / basis.frame().speed;
        for (Eigen::Index j = 0; j < size && factor != 0; ++j) {
          for (const Exponents& q : basis_terms(active[j])) {
            slopes(i, j) += factor * part.factors(p[0] + q[0], p[1] + q[1], p[2] + q[2]);
          }
        }
      }
    }
  }
  return slopes.lazyProduct(part.dual);
}

std::unique_ptr<MomentModel> make_moment_model(const Plan& plan, const PhaseSpace& phase,
                                               const CollisionModel& collisions) {
  const MomentModel::Settings settings{
      .acceleration = plan.acceleration,
      .hottest = mixes_hot_and_cold(plan) ? plan.scales.hottest : 0,
      .least_rate = least_model_rate(plan)};
  return phase.gas().simple() ? make_atom_model(phase, collisions.like_rates(0), settings)
                              : make_mixture_model(phase, collisions.model(), settings);
}

}  // namespace rarefy
