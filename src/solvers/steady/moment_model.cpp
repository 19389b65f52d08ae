#include "solvers/steady/moment_model.hpp"

#include <Eigen/Cholesky>
#include <algorithm>

namespace rarefy {
namespace {

/// The model's mean nu over the true one. The modes that the model lacks relax at between half of
/// nu and all of it, so a lower nu serves them best.
constexpr double mean_share = 0.85;
/// The true nu grows as |c|^gamma. This share of its slope in |c|^2 at the mean speed suits the
/// faster molecules that carry the heat.
constexpr double slope_share = 0.7;
/// That suits molecules from gas of up to this many times the local temperature.
constexpr double ordinary_contrast = 4;
/// The root mean square of a polynomial from which M times it has negative lobes that matter.
constexpr double largest_polynomial = 0.1;

}  // namespace

MomentModel::MomentModel(const MomentBasis& basis, const RelaxationRates& collisions,
                         const Vector& acceleration, double hottest, double least_rate)
    : basis_(basis),
      collisions_(collisions),
      acceleration_(acceleration),
      hottest_(hottest),
      least_rate_(least_rate) {
  const double d = basis.grid().dimensions();
  // The model need only be near Q, so the rates of one temperature serve it at all.
  const Macro usual{.density = 1, .theta = square(basis.frame().speed)};
  gamma_ = collisions.gamma(usual);
  least_ = collisions.frequency_ratio(usual);
  double fourth_rate = least_;
  if (collisions.model() == Operator::boltzmann) {
    const double mean = mean_share * collisions.frequency_ratio(usual);
    growth_ = mean * std::max(0.0, gamma_) / (4 * d) * slope_share;
    least_ = mean - d * growth_;
    fourth_rate = collisions.prandtl(usual);
  }
  // A growing nu couples each mode to the next Sonine polynomial, which slows it by this much.
  const auto coupling = [&](double degree, double index) {
    const double order = degree + d / 2 - 1;
    return 4 * square(growth_) * (index + 1) * (index + order + 1) /
           (least_ + 2 * growth_ * (2 * index + order + 3));
  };
  MomentVector rates{}, couplings{};
  for (int i = invariant_count; i < moment_count; ++i) {
    const bool stress = i < first_heat_moment, heat = !stress && i + 1 < moment_count;
    rates[i] = stress ? 1 : heat ? collisions.prandtl(usual) : fourth_rate;
    couplings[i] = stress ? coupling(2, 0) : heat ? coupling(1, 1) : coupling(0, 2);
  }
  rates_ = pack(rates);
  couplings_ = pack(couplings);
}

double MomentModel::added_rate(const Macro& state) const {
  return least_rate_ > 0 ? std::max(0.0, least_rate_ - collisions_.stress_rate(state)) : 0;
}

MomentColumn MomentModel::pack(const MomentVector& m) const {
  MomentColumn column(basis_.active().size());
  for (Eigen::Index i = 0; i < column.size(); ++i) column[i] = m[basis_.active()[i]];
  return column;
}

MomentVector MomentModel::unpack(const MomentColumn& column) const {
  MomentVector m{};
  for (Eigen::Index i = 0; i < column.size(); ++i) m[basis_.active()[i]] = column[i];
  return m;
}

MomentMatrix MomentModel::gram(const std::array<AxisMoments, 3>& factors) const {
  const std::vector<int>& active = basis_.active();
  const auto size = static_cast<Eigen::Index>(active.size());
  MomentMatrix result(size, size);
  for (Eigen::Index i = 0; i < size; ++i) {
    const auto first = basis_terms(active[i]);
    for (Eigen::Index j = 0; j <= i; ++j) {
      double sum = 0;
      for (const Exponents& q : basis_terms(active[j])) {
        for (const Exponents& p : first) {
          sum += separable_moment(basis_.grid(), factors, p[0] + q[0], p[1] + q[1], p[2] + q[2]);
        }
      }
      result(i, j) = result(j, i) = sum;
    }
  }
  return result;
}

MomentMatrix MomentModel::push(const Local& local) const {
  const std::vector<int>& active = basis_.active();
  const auto size = static_cast<Eigen::Index>(active.size());
  MomentMatrix slopes = MomentMatrix::Zero(size, size);
  for (int a = 0; a < 3; ++a) {
    for (Eigen::Index i = 0; i < size && acceleration_[a] != 0; ++i) {
      for (Exponents p : basis_terms(active[i])) {
        const double factor = p[a]-- * acceleration_[a] / basis_.frame().speed;
        for (Eigen::Index j = 0; j < size && factor != 0; ++j) {
          for (const Exponents& q : basis_terms(active[j])) {
            slopes(i, j) += factor * separable_moment(basis_.grid(), local.factors, p[0] + q[0],
                                                      p[1] + q[1], p[2] + q[2]);
          }
        }
      }
    }
  }
  return slopes.lazyProduct(local.dual);
}

// With the Gram matrix L L^T, the coordinates L^-1 m belong to an orthonormal basis. The order of
// the basis makes those the invariants, the stress, the heat flux and the fourth moment.
bool MomentModel::describe(const MomentVector& m, Equilibrium& equilibrium, Local& local) const {
  const Macro state = basis_.macro(m);
  const Frame& frame = basis_.frame();
  local.frequency = {};
  local.base = local.excess = {};
  if (!equilibrium.fit(state)) return false;
  for (int a = 0; a < 3; ++a)
    local.factors[a] = axis_moments(basis_.grid(), equilibrium.factors(), frame, a);

  const Eigen::LLT<MomentMatrix> cholesky(gram(local.factors));
  const Eigen::Index size = rates_.size();
  const bool sound = cholesky.info() == Eigen::Success;
  const double rate = collisions_.stress_rate(state);
  // Molecules from much hotter gas are fast, and the quadratic must not overrate their nu.
  const double contrast = std::max(1.0, square(hottest_) / (ordinary_contrast * state.theta));
  const double flattening = contrast > 1 ? std::pow(contrast, 0.5 * gamma_ - 1) : 1;
  const double growth = sound ? rate * growth_ * flattening / state.theta : 0;
  const double added = added_rate(state);
  local.frequency = {rate * least_ + added, growth, state.velocity};
  local.base[0] = local.frequency.least;
  local.base[energy_moment] = growth * square(frame.speed);
  MomentMatrix weighted = MomentMatrix::Zero(size, size);
  for (int a = 0; a < basis_.grid().dimensions(); ++a) {
    const double u = (state.velocity[a] - frame.origin[a]) / frame.speed;
    const double push = acceleration_[a] * frame.speed / state.theta;
    local.base[0] += (local.base[energy_moment] * u - push) * u;
    local.base[1 + a] = push - 2 * local.base[energy_moment] * u;
    if (growth == 0) continue;
    auto factors = local.factors;
    const int axis = basis_.grid().factor_of(a);
    const AxisMoments& own = local.factors[axis];
    for (int p = 0; p <= 2 * max_degree; ++p)
      factors[axis][p] = own[p + 2] - 2 * u * own[p + 1] + u * u * own[p];
    weighted += local.base[energy_moment] * gram(factors);
  }
  if (!sound) {  // gas so cold that it sits on a few nodes relaxes as in the BGK model
    local.dual.resize(0, 0);
    return true;
  }
  const MomentMatrix lower = cholesky.matrixL();
  const MomentMatrix inverse = cholesky.matrixL().solve(MomentMatrix::Identity(size, size));
  local.dual = inverse.transpose().lazyProduct(inverse);
  MomentColumn rates = rate * (rates_ + square(flattening) * couplings_);
  rates += (rates_.array() > 0).select(added, 0 * rates_).matrix();
  local.relaxation = (lower * rates.asDiagonal()).eval().lazyProduct(inverse);
  local.scattering = weighted.lazyProduct(local.dual) - local.relaxation;
  local.scattering.diagonal().array() += local.frequency.least;
  const MomentColumn deviation = pack(m) - pack(basis_.of(local.factors));
  if (hottest_ > 0) {
    // A few such molecules give cold gas huge higher moments, which M x a polynomial cannot stand
    // for. The model then returns no more than the invariants, and the deferred part does the rest.
    const double size2 = inverse.lazyProduct(deviation).squaredNorm() / state.density;
    MomentVector dropped{};
    std::fill(dropped.begin() + invariant_count, dropped.end(),
              size2 / (size2 + square(largest_polynomial)));
    const MomentMatrix unreturned = (lower * pack(dropped).asDiagonal())
                                        .eval()
                                        .lazyProduct(inverse.lazyProduct(local.scattering).eval());
    local.scattering -= unreturned;
    local.relaxation += unreturned;
  }
  local.excess = unpack(local.dual.lazyProduct(local.scattering.lazyProduct(deviation).eval()));
  return true;
}

}  // namespace rarefy
