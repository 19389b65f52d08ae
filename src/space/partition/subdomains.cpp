#include "space/partition/subdomains.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numeric>

namespace rarefy {
namespace {

constexpr int moved_cells_tag = 0;

}  // namespace

Subdomains::Subdomains(const Mesh& mesh, const Communicator& ranks,
                       const std::vector<double>& costs)
    : ranks_(ranks), rank_(ranks.rank()), first_{0} {
  const std::vector<int>& tiles = mesh.tiles().starts();
  // The cost of all the cells before each tile.
  std::vector<double> before(tiles.begin(), tiles.end());
  for (std::size_t l = 1; l < tiles.size() && !costs.empty(); ++l) {
    before[l] =
        std::accumulate(costs.begin() + tiles[l - 1], costs.begin() + tiles[l], before[l - 1]);
  }
  const int size = ranks.size(), count = static_cast<int>(tiles.size()) - 1;
  // Each cut goes to the tile nearest its even share, but leaves a tile for every later rank.
  int cut = 0;
  for (int rank = 1; rank < size; ++rank) {
    const double target = before.back() * rank / size;
    ++cut;
    while (cut < count - (size - rank) &&
           std::abs(before[cut + 1] - target) < std::abs(before[cut] - target)) {
      ++cut;
    }
    first_.push_back(tiles[cut]);
  }
  first_.push_back(tiles.back());
}

Subdomains::Subdomains(int cells, const Communicator& ranks) : ranks_(ranks), rank_(ranks.rank()) {
  for (std::int64_t rank = 0; rank <= ranks.size(); ++rank)
    first_.push_back(static_cast<int>(cells * rank / ranks.size()));
}

int Subdomains::owner(int cell) const {
  return static_cast<int>(std::upper_bound(first_.begin(), first_.end(), cell) - first_.begin()) -
         1;
}

double Subdomains::heaviest(const std::vector<double>& costs) const {
  double most = 0;
  for (std::size_t r = 0; r + 1 < first_.size(); ++r) {
    most = std::max(most,
                    std::accumulate(costs.begin() + first_[r], costs.begin() + first_[r + 1], 0.0));
  }
  return most;
}

void Subdomains::move(std::span<const double> from, const std::vector<std::size_t>& starts,
                      std::size_t length, const Subdomains& target, std::span<double> to) const {
  // The part of `holder`'s array that `other` gives to `rank`.
  const auto shared = [&](auto array, const Subdomains& holder, const Subdomains& other, int rank) {
    const int first = std::clamp(other.first_[rank], holder.begin(), holder.end());
    const int last = std::clamp(other.first_[rank + 1], holder.begin(), holder.end());
    return array.subspan((starts[first] - starts[holder.begin()]) * length,
                         (starts[last] - starts[first]) * length);
  };
  for (int rank = 0; rank < ranks_.size(); ++rank) {
    const auto part = shared(from, *this, target, rank);
    if (rank != rank_ && !part.empty()) ranks_.post(part, rank, moved_cells_tag);
  }
  for (int rank = 0; rank < ranks_.size(); ++rank) {
    const auto part = shared(to, target, *this, rank);
    if (rank == rank_) {
      std::copy_n(shared(from, *this, target, rank).begin(), part.size(), part.begin());
    } else if (!part.empty()) {
      ranks_.receive(part, rank, moved_cells_tag);
    }
  }
  ranks_.finish_sends();
}

}  // namespace rarefy
