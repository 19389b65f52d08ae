#include "solvers/steady/collision_jobs.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "base/fft/transform.hpp"
#include "physics/collision/directions.hpp"
#include "physics/collision/levels.hpp"

namespace rarefy {
namespace {

/// From profiles: what a node takes with a model operator and on its way to a box and back, and
/// what a mode takes in one transform.
constexpr double modelled_node = 1e-8, mapped_node = 6e-8, transformed_mode = 1.8e-9;
/// From this level up, the directions have more filters than all the lower ones.
constexpr int rich_level = 8;

}  // namespace

std::vector<Job> collision_jobs(const Communicator& ranks, const PhaseSpace& phase,
                                const CollisionPlan& plan, const ErrorBudget& budget,
                                const std::vector<PointEffort>& own) {
  std::vector<double> numbers;
  for (const auto [level, modes] : own)
    numbers.insert(numbers.end(), {1.0 * ranks.rank(), 1.0 * level, 1.0 * modes});
  numbers = ranks.join(numbers);

  const VelocityGrid& grid = phase[0].grid;
  std::map<int, int> directions;
  const auto transforms = [&](int level) {
    if (budget.refinement == Refinement::reuse && plan.boxes.local && plan.directions == 0)
      level = adaptive_levels[1];
    int& count = directions[level];
    if (count == 0) count = DirectionSet(grid.dimensions(), {level}, symmetry_of(grid)).size();
    return phase.species() * (count * plan.terms + 2);
  };
  std::vector<Job> jobs;
  for (std::size_t i = 0; i < numbers.size(); i += 3) {
    const auto level = static_cast<int>(numbers[i + 1]);
    const double modes = numbers[i + 2];
    Job& job = jobs.emplace_back(Job{.owner = static_cast<int>(numbers[i]),
                                     .cost = modelled_node * phase.size(),
                                     .movable = level > 0});
    if (level == 0) continue;
    job.cost = mapped_node * phase.size() +
               transformed_mode * transforms(level) * std::pow(modes, grid.dimensions());
    if (plan.boxes.local && level >= rich_level)
      job.kind =
          static_cast<int>(std::ranges::upper_bound(quick_sizes, modes) - quick_sizes.begin());
  }
  return jobs;
}

}  // namespace rarefy
