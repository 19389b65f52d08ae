#include "physics/collision/turns.hpp"

#include <cmath>
#include <complex>
#include <numeric>
#include <utility>

namespace rarefy {
namespace {

/// A turn's bits reflect y, reflect z, and then exchange them.
template <class Number>
std::array<Number, 3> turned_by(int turn, std::array<Number, 3> v) {
  if ((turn & 1) != 0) v[1] = -v[1];
  if ((turn & 2) != 0) v[2] = -v[2];
  if ((turn & 4) != 0) std::swap(v[1], v[2]);
  return v;
}

/// A transform's lanes often move together, and are then copied as vectors.
constexpr std::size_t lane_run = 4;

bool moves_in_runs(const std::vector<int>& places) {
  for (std::size_t i = 0; i < places.size(); ++i) {
    if (i % lane_run != 0 && places[i] != places[i - 1] + 1) return false;
  }
  return places.size() % lane_run == 0;
}

/// Calls action(i, places[i]) for each i.
template <class Action>
void for_each_moved(const std::vector<int>& places, bool in_runs, Action action) {
  const int* from = places.data();
  const std::size_t size = places.size();
  if (!in_runs) {
#pragma omp simd
    for (std::size_t i = 0; i < size; ++i) action(i, from[i]);
    return;
  }
  for (std::size_t i = 0; i < size; i += lane_run) {
    const std::size_t first = from[i];
#pragma omp simd
    for (std::size_t l = 0; l < lane_run; ++l) action(i + l, first + l);
  }
}

}  // namespace

template <class Real>
Turns<Real>::Turns(const DirectionSet& directions, const Modes& modes,
                   const Transform<Real>& transform, bool wanted) {
  const auto image_of = [&](int direction) {
    for (int source = 0; wanted && source < direction; ++source) {
      for (int turn = 1; images_[source].turn == 0 && turn < count; ++turn) {
        if (directions.lies_along(direction, turned_by(turn, directions[source])))
          return Image{source, turn};
      }
    }
    return Image{direction, 0};
  };
  for (int direction = 0; direction < directions.size(); ++direction) {
    const int turn = images_.emplace_back(image_of(direction)).turn;
    if (turn == 0 || !tables_[turn].modes.empty()) continue;
    tables_[turn] = tabulate(turn, modes, transform);
    any_ = true;
  }
}

template <class Real>
auto Turns<Real>::tabulate(int turn, const Modes& n, const Transform<Real>& transform) -> Table {
  const Layout &input = transform.input(), &output = transform.output();
  Table table{std::vector<int>(input.size), std::vector<int>(output.size),
              SplitComplex<Real>(input.size)};
  std::iota(table.modes.begin(), table.modes.end(), 0);
  std::iota(table.points.begin(), table.points.end(), 0);
  const int side = n[1], last = side - 1;
  const auto wave = [&](int mode) { return 2 * mode <= side ? mode : mode - side; };
  for (int j = 0; j < side; ++j) {
    for (int k = 0; k < side; ++k) {
      const auto mode = turned_by<int>(turn, {0, wave(j), wave(k)});
      const auto point = turned_by<int>(turn, {0, 2 * j - last, 2 * k - last});
      const auto phase =
          std::polar(1.0, pi * last / side * (mode[1] + mode[2] - wave(j) - wave(k)));
      for (int i = 0; i < n[0]; ++i) {
        const auto at = [&](int y, int z) { return (i * side + y) * side + z; };
        const int place = input.index[at(j, k)];
        table.modes[place] = input.index[at((mode[1] + side) % side, (mode[2] + side) % side)];
        table.phases.re[place] = static_cast<Real>(phase.real());
        table.phases.im[place] = static_cast<Real>(phase.imag());
        table.points[output.index[at((point[1] + last) / 2, (point[2] + last) / 2)]] =
            output.index[at(j, k)];
      }
    }
  }
  table.modes_run = moves_in_runs(table.modes);
  table.points_run = moves_in_runs(table.points);
  return table;
}

template <class Real>
void Turns<Real>::turn_spectrum(int turn, const SplitComplex<Real>& given,
                                SplitComplex<Real>& turned) const {
  const Table& table = tables_[turn];
  const Real *re = given.re.data(), *im = given.im.data();
  const Real *cosine = table.phases.re.data(), *sine = table.phases.im.data();
  Real *new_re = turned.re.data(), *new_im = turned.im.data();
  for_each_moved(table.modes, table.modes_run, [=](std::size_t k, std::size_t from) {
    new_re[k] = re[from] * cosine[k] - im[from] * sine[k];
    new_im[k] = re[from] * sine[k] + im[from] * cosine[k];
  });
}

template <class Real>
void Turns<Real>::add_back(int turn, const Real* values, Real* sum) const {
  const Table& table = tables_[turn];
  for_each_moved(table.points, table.points_run,
                 [=](std::size_t j, std::size_t from) { sum[j] += values[from]; });
}

template class Turns<float>;
template class Turns<double>;

}  // namespace rarefy
