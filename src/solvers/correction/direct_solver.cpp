#include "solvers/correction/factored_equations.hpp"

namespace rarefy {
namespace {

class DirectSolver final : public MomentSolver {
 public:
  DirectSolver(const MomentEquations& equations, const Subdomains& subdomains,
               const DirectSettings& settings)
      : equations_(equations),
        space_(equations.space()),
        phase_(equations.phase()),
        subdomains_(subdomains),
        factors_(equations, settings) {}

  void linearise(Moments moments, double inertia, const Pulse& pulse) override {
    factors_.factorise(joined(subdomains_.ranks(), moments), inertia, pulse);
  }

  void solve(Eigen::VectorXd& values) override {
    const std::vector<double> parts =
        subdomains_.ranks().join({values.data(), static_cast<std::size_t>(values.size())});
    Eigen::VectorXd all = Eigen::VectorXd::Map(parts.data(), std::ssize(parts));
    factors_.solve(all);
    values = all.segment(subdomains_.begin() * equations_.cell_size(), values.size());
  }

  // The response to a uniform source, which only the leak takes away.
  Eigen::VectorXd filling(int species, Moments /*moments*/) override {
    const Chambers& chambers = equations_.chambers();
    const int points = space_.element.points();
    Eigen::VectorXd values = Eigen::VectorXd::Zero(subdomains_.count() * equations_.cell_size());
    for (int row = 0; row < subdomains_.count() * points; ++row) {
      if (chambers.keeps(chambers.of_cell[subdomains_.begin() + row / points], species))
        values[row * equations_.point_size() + phase_[species].first * equations_.size()] = 1;
    }
    solve(values);
    return values;
  }

 private:
  const MomentEquations& equations_;
  const Discretisation& space_;
  const PhaseSpace& phase_;
  const Subdomains& subdomains_;
  FactoredEquations<double> factors_;
};

}  // namespace

std::unique_ptr<MomentSolver> make_direct_solver(const MomentEquations& equations,
                                                 const Subdomains& subdomains,
                                                 const DirectSettings& settings) {
  return std::make_unique<DirectSolver>(equations, subdomains, settings);
}

}  // namespace rarefy
