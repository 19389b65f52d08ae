#include "solvers/correction/factored_equations.hpp"

namespace rarefy {
namespace {

class DirectSolver final : public MomentSolver {
 public:
  DirectSolver(const MomentEquations& equations, const Slabs& slabs, const DirectSettings& settings)
      : equations_(equations),
        space_(equations.space()),
        phase_(equations.phase()),
        slabs_(slabs),
        factors_(equations, settings) {}

  void linearise(Moments moments, double inertia, const Pulse& pulse) override {
    factors_.factorise(moments, inertia, pulse);
  }

  void solve(Eigen::VectorXd& values) override {
    const std::vector<double> joined =
        slabs_.ranks().join({values.data(), static_cast<std::size_t>(values.size())});
    Eigen::VectorXd all = Eigen::VectorXd::Map(joined.data(), std::ssize(joined));
    factors_.solve(all);
    values = all.segment(slabs_.begin() * equations_.cell_size(), values.size());
  }

  // The response to a uniform source, which only the leak takes away.
  Eigen::VectorXd filling(int species, Moments /*moments*/) override {
    const Chambers& chambers = equations_.chambers();
    const int points = space_.element.points();
    Eigen::VectorXd values = Eigen::VectorXd::Zero(slabs_.count() * equations_.cell_size());
    for (int row = 0; row < slabs_.count() * points; ++row) {
      if (chambers.keeps(chambers.of_cell[slabs_.begin() + row / points], species))
        values[row * equations_.point_size() + phase_[species].first * equations_.size()] = 1;
    }
    solve(values);
    return values;
  }

 private:
  const MomentEquations& equations_;
  const Discretisation& space_;
  const PhaseSpace& phase_;
  const Slabs& slabs_;
  FactoredEquations<double> factors_;
};

}  // namespace

std::unique_ptr<MomentSolver> make_direct_solver(const MomentEquations& equations,
                                                 const Slabs& slabs,
                                                 const DirectSettings& settings) {
  return std::make_unique<DirectSolver>(equations, slabs, settings);
}

}  // namespace rarefy
