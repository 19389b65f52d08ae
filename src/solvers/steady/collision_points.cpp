#include "solvers/steady/collision_points.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "solvers/steady/flow_signal.hpp"
#include "solvers/steady/gas_survey.hpp"

namespace rarefy {
namespace {

class PointChooser {
 public:
  PointChooser(const Plan& plan, const Partition& partition, const PhaseSpace& phase,
               const CollisionModel& collisions, Moments moments)
      : space_(partition.space()),
        mesh_(space_.mesh),
        phase_(phase),
        collisions_(collisions),
        moments_(moments),
        first_(partition.subdomains().begin()),
        means_(std::size_t{1} * partition.subdomains().count() * phase.components()),
        choices_(partition.subdomains().count(), {{1, 1, 1}}) {
    const int cells = partition.subdomains().count();
    std::vector<double> signals(cells);
    Kokkos::parallel_for("points::signals", EvenRange(0, cells), [&](int own) {
      const GasSurvey survey = survey_of(own);
      signals[own] = survey.signal(plan.scales.horizon);
      std::ranges::copy(survey.mean(), &means_[std::size_t{1} * own * phase.components()]);
    });
    allowed_ =
        plan.collision.tolerance *
        flow_signal(partition, CellSamples(space_, CellSamples::Counts{1, 1, 1}), signals).largest;
    for (const int a : mesh_.axes()) {
      CellSamples::Counts counts = CellSamples::all_of(space_.element);
      for (counts[a] = 1; counts[a] < space_.element.side(); ++counts[a])
        fewer_[a].emplace_back(space_.element, counts);
    }
    Kokkos::parallel_for("points::counts", EvenRange(0, cells),
                         [&](int own) { choose_counts(own); });
    if (plan.geometry.mapped()) return;
    const std::vector<int>& tiles = mesh_.tiles().starts();
    Kokkos::parallel_for("points::groups", DynamicRange(1, static_cast<int>(tiles.size())),
                         [&](int end) {
                           if (!partition.subdomains().holds(tiles[end - 1])) return;
                           std::vector<int> tile(tiles[end] - tiles[end - 1]);
                           std::iota(tile.begin(), tile.end(), tiles[end - 1]);
                           group(tile);
                         });
  }

  [[nodiscard]] const std::vector<CellSamples::Choice>& choices() const { return choices_; }

 private:
  [[nodiscard]] GasSurvey survey_of(int own) const {
    const int points = space_.element.points();
    std::vector<double> weights(points);
    for (int p = 0; p < points; ++p) weights[p] = space_.element.weight(p);
    return {phase_, collisions_, weights,
            phase_.at(moments_, std::size_t{1} * own * points, points)};
  }

  void choose_counts(int own) {
    const GasSurvey survey = survey_of(own);
    const Mesh::Image image = space_.image(first_ + own, {0.5, 0.5, 0.5});
    for (const int a : mesh_.axes()) {
      const double width = std::sqrt(dot(image.slopes[a], image.slopes[a]));
      for (const CellSamples::Rule& rule : fewer_[a]) {
        if (!(survey.error(width, rule) > allowed_)) break;
        ++choices_[own].counts[a];
      }
    }
  }

  /// Whether one sample serves these cells, which span this width.
  [[nodiscard]] bool serves(const std::vector<int>& cells, double width) const {
    std::vector<double> weights;
    std::vector<MomentVector> parts;
    double volume = 0;
    for (const int cell : cells) {
      if (choices_[cell - first_].counts != CellSamples::Counts{1, 1, 1}) return false;
      volume += weights.emplace_back(mesh_.volume(cell));
      const Moments own = phase_.at(means_, cell - first_);
      parts.insert(parts.end(), own.begin(), own.end());
    }
    for (double& weight : weights) weight /= volume;
    return GasSurvey(phase_, collisions_, weights, parts).error(width) <= allowed_;
  }

  /// Whether the cells, in ascending order, fill a box that no wall divides.
  [[nodiscard]] bool undivided(const std::vector<int>& cells) const {
    const auto &low = mesh_.cells()[cells.front()].index, &high = mesh_.cells()[cells.back()].index;
    return std::ranges::all_of(cells, [&](int cell) {
      return std::ranges::all_of(mesh_.axes(), [&](int a) {
        const int place = mesh_.cells()[cell].index[a];
        return place >= low[a] && place <= high[a] &&
               (place == high[a] || mesh_.link(cell, a, 1).cell != Mesh::none);
      });
    });
  }

  /// Makes a group of some cells of one tile, or else of each half of them.
  void group(const std::vector<int>& cells) {
    if (cells.size() < 2) return;
    int longest = 0;
    Range span;
    const auto centre = [&](int cell, int a) {
      return mesh_.low(cell, a) + mesh_.width(cell, a) / 2;
    };
    double width = 0;
    for (const int a : mesh_.axes()) {
      const auto [low, high] =
          std::ranges::minmax(cells, {}, [&](int cell) { return centre(cell, a); });
      if (centre(high, a) == centre(low, a)) continue;
      const double own = mesh_.low(high, a) + mesh_.width(high, a) - mesh_.low(low, a);
      if (own < width) continue;
      width = own;
      longest = a;
      span = {centre(low, a), centre(high, a)};
    }
    if (undivided(cells) && serves(cells, width)) {
      for (const int cell : cells) choices_[cell - first_].leader = cells.front();
      return;
    }
    std::array<std::vector<int>, 2> halves;
    for (const int cell : cells)
      halves[centre(cell, longest) > (span.from + span.to) / 2 ? 1 : 0].push_back(cell);
    for (const std::vector<int>& half : halves) group(half);
  }

  const Discretisation& space_;
  const Mesh& mesh_;
  const PhaseSpace& phase_;
  const CollisionModel& collisions_;
  Moments moments_;
  int first_;
  MomentField means_;  ///< of each cell
  std::vector<CellSamples::Choice> choices_;
  std::array<std::vector<CellSamples::Rule>, 3> fewer_;  ///< than the points, along one axis alone
  double allowed_ = 0;
};

}  // namespace

CellSamples collision_points(const Plan& plan, const Partition& partition, const PhaseSpace& phase,
                             const CollisionModel& collisions, Moments moments) {
  const PointChooser chooser(plan, partition, phase, collisions, moments);
  return {
      partition.space(),
      CellSamples::choices_in(partition.ranks().join(CellSamples::numbers_of(chooser.choices())))};
}

}  // namespace rarefy
