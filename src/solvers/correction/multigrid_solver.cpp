#include <deque>
#include <optional>

#include "base/linear/krylov.hpp"
#include "solvers/common/boundaries.hpp"
#include "solvers/correction/level_filter.hpp"
#include "solvers/correction/moment_solver.hpp"
#include "solvers/correction/relaxed_level.hpp"
#include "solvers/correction/transfer.hpp"

namespace rarefy {
namespace {

/// The passes before a coarser level's correction, and after it.
constexpr int passes_before = 1, passes_after = 2;
/// A sweep gains about a digit, so its correction need be little better.
constexpr KrylovAim cycles_aim{.reduction = 0.01, .most = 60};
constexpr int fixed_cycles = 2;

/// A fainter leak would be lost in single precision, and in what the cycles leave.
constexpr double iterated_leak = 1e-2;

class MultigridSolver final : public MomentSolver {
 public:
  MultigridSolver(const MomentEquations& equations, const Subdomains& subdomains,
                  const std::vector<CorrectionLevel>& levels, Cycles kind)
      : equations_(equations), subdomains_(subdomains) {
    for (const CorrectionLevel& given : levels) {
      Level& level = levels_.emplace_back(equations, given, subdomains.ranks());
      if (levels_.size() < levels.size()) level.relaxed.emplace(level.equations, level.subdomains);
      if (levels.size() > 1) {
        level.filter.emplace(level.equations, level.subdomains,
                             level.relaxed ? &level.relaxed->links() : nullptr);
      }
      if (levels_.size() == 1) continue;
      const Level& finer = levels_[levels_.size() - 2];
      level.transfer.emplace(finer.space, finer.subdomains, level.space, level.subdomains,
                             equations.point_size());
    }
    const Level &finest = levels_.front(), &last = levels_.back();
    coarsest_ = make_direct_solver(last.equations, last.subdomains,
                                   {.leak = iterated_leak, .filtered = levels.size() == 1});
    if (finest.relaxed && kind == Cycles::to_an_aim) {
      std::vector<Eigen::Index> starts;
      for (int cell = 0; cell <= finest.subdomains.count(); ++cell)
        starts.push_back(cell * finest.equations.cell_size());
      krylov_.emplace(SharedVectors(subdomains.ranks(), starts), finest.relaxed->weights());
    }
    MultigridSolver::lay_out();
  }

  void lay_out() override {
    Level& finest = levels_.front();
    finest.transfer.emplace(equations_.space(), subdomains_, finest.space, finest.subdomains,
                            equations_.point_size());
  }

  void linearise(Moments moments, double inertia, const Pulse& pulse) override {
    inertia_ = inertia;
    MomentField own;
    for (Level& level : levels_) {
      own = level.transfer->to_coarse(equations_.phase(),
                                      &level == &levels_.front() ? moments : Moments(own));
      if (level.relaxed) {
        const auto paths =
            level.relaxed->linearise({own, inertia, iterated_leak, /*single=*/true,
                                      level.subdomains.begin() * level.space.element.points()});
        if (&level == &levels_.front()) set_lengths(paths);
      }
      pulse();
    }
    coarsest_->linearise(own, inertia, pulse);
  }

  void solve(Eigen::VectorXd& values) override {
    Transfer& transfer = *levels_.front().transfer;
    Eigen::VectorXd source = transfer.to_coarse(values);
    if (inertia_ == 0) remove_net_sources(source);
    values = transfer.to_fine(levels_.size() > 1 ? filtered(0, cycles(source)) : cycle(0, source));
  }

  // More of the same gas.
  Eigen::VectorXd filling(int species, Moments moments) override {
    const PhaseSpace& phase = equations_.phase();
    const Chambers& chambers = equations_.chambers();
    const PhaseSpace::Species& own = phase[species];
    const Eigen::Index size = equations_.size();
    Eigen::VectorXd values = Eigen::VectorXd::Zero(subdomains_.count() * equations_.cell_size());
    Kokkos::parallel_for("correction::filling", EvenRange(0, phase.points_in(moments)),
                         [&](int row) {
                           const int cell = subdomains_.begin() + equations_.space().cell_of(row);
                           if (!chambers.keeps(chambers.of_cell[cell], species)) return;
                           const Moments m = phase.at(moments, row);
                           // A species that is absent would come at the state of the rest.
                           Parcel state = phase.parcel(m);
                           state.composition = {};
                           state.composition[species] = 1;
                           PointMoments added(phase.components());
                           phase.take_moments(state, added.data());
                           for (int c = own.first; c < own.first + own.layers; ++c)
                             values.segment(row * equations_.point_size() + c * size, size) =
                                 pack(own.basis, added[c]);
                         });
    return values;
  }

 private:
  struct Level {
    Level(const MomentEquations& finest, const CorrectionLevel& given, const Communicator& ranks)
        : space(given.geometry, given.order),
          subdomains(space.cells(), ranks),
          boundaries(make_boundaries(finest.plan(), space, finest.phase())),
          chambers(finest.plan(), space),
          equations(finest.plan(), space, boundaries, finest.model(), chambers) {}

    Discretisation space;
    Subdomains subdomains;
    Boundaries boundaries;
    Chambers chambers;
    MomentEquations equations;
    std::optional<Transfer> transfer;  ///< from the finer one
    std::optional<RelaxedLevel> relaxed;
    std::optional<LevelFilter> filter;  ///< none on a lone level, whose direct solver has its own
  };

  /// From the free paths in this rank's cells of the finest level.
  void set_lengths(const std::vector<Composition>& paths) {
    LevelFilter::Lengths lengths(equations_.phase().species());
    for (std::size_t s = 0; s < lengths.size(); ++s) {
      for (const Composition& own : paths)
        lengths[s].push_back(filtered_length(equations_.plan().scales, own[s]));
      lengths[s] = subdomains_.ranks().join(lengths[s]);
    }
    for (Level& level : levels_) {
      for (std::vector<double>& own : lengths) {
        if (&level != &levels_.front()) own = level.transfer->least(own);
      }
      level.filter->set_lengths(lengths);
    }
  }

  /// The finest cells are a free path wide only in the densest gas. Where it is thinner, as in a
  /// jet, the equations overshoot, and the next linearisation would be about gas that cannot exist.
  Eigen::VectorXd filtered(std::size_t index, const Eigen::VectorXd& values) {
    LevelFilter& filter = *levels_[index].filter;
    if (index + 1 == levels_.size()) return filter.exact(values);
    Transfer& transfer = *levels_[index + 1].transfer;
    Eigen::VectorXd result = transfer.to_fine(filtered(index + 1, transfer.to_coarse(values)));
    filter.relax(values, result);
    return result;
  }

  /// Only rounding adds molecules to a closed chamber, and the leak would make much of that.
  void remove_net_sources(Eigen::VectorXd& source) const {
    const Level& level = levels_.front();
    const Chambers& chambers = level.chambers;
    if (!chambers.any_closed()) return;
    const auto volumes =
        chambers.contents(level.space, level.subdomains, [](int /*row*/) { return 1.0; });
    for (int s = 0; s < equations_.phase().species(); ++s) {
      const auto entry = [&](int row) -> double& {
        return source[row * equations_.point_size() +
                      equations_.phase()[s].first * equations_.size()];
      };
      const auto net = chambers.contents(level.space, level.subdomains, entry);
      const int rows = level.subdomains.count() * level.space.element.points();
      Kokkos::parallel_for("multigrid::net", EvenRange(0, rows), [&](int row) {
        const int chamber = chambers.of_cell[level.subdomains.begin() + level.space.cell_of(row)];
        if (chambers.keeps(chamber, s)) entry(row) -= net[chamber] / volumes[chamber];
      });
    }
  }

  Eigen::VectorXd cycles(Eigen::VectorXd& source) {
    const auto improve = [&](Eigen::VectorXd& residual) { return cycle(0, residual); };
    if (krylov_) return krylov_->solve(source, improve, cycles_aim);
    Eigen::VectorXd x = improve(source);
    for (int i = 1; i < fixed_cycles; ++i) x += improve(source);
    return x;
  }

  /// An answer to a residual, of which it leaves what remains unless the level is the last.
  Eigen::VectorXd cycle(std::size_t index, Eigen::VectorXd& residual) {
    std::optional<RelaxedLevel>& level = levels_[index].relaxed;
    if (!level) {
      coarsest_->solve(residual);
      return residual;
    }
    Transfer& transfer = *levels_[index + 1].transfer;
    Eigen::VectorXd x = Eigen::VectorXd::Zero(residual.size());
    level->relax(passes_before, x, residual);
    Eigen::VectorXd coarse = transfer.to_coarse(residual);
    level->apply(transfer.to_fine(cycle(index + 1, coarse)), x, residual);
    level->relax(passes_after, x, residual);
    return x;
  }

  const MomentEquations& equations_;
  const Subdomains& subdomains_;
  std::deque<Level> levels_;
  std::unique_ptr<MomentSolver> coarsest_;
  std::optional<Krylov> krylov_;
  double inertia_ = 0;
};

}  // namespace

std::unique_ptr<MomentSolver> make_multigrid_solver(const MomentEquations& equations,
                                                    const Subdomains& subdomains,
                                                    const std::vector<CorrectionLevel>& levels,
                                                    Cycles kind) {
  return std::make_unique<MultigridSolver>(equations, subdomains, levels, kind);
}

}  // namespace rarefy
