#pragma once

#include <algorithm>
#include <atomic>
#include <memory>
#include <mutex>
#include <vector>

#include "base/fft/transform.hpp"
#include "physics/collision/directions.hpp"
#include "physics/collision/filters.hpp"
#include "physics/collision/turns.hpp"

namespace rarefy {

/// Every filter of an operator, in a transform's layout. Room for all is reserved at once, but
/// each is computed when it is first needed, since most runs never reach the highest levels. They
/// fill the room from its start, so the rest takes no memory. A direction that is the image of
/// another has none of its own.
template <class Real>
class FilterBank {
 public:
  FilterBank(FilterTables tables, DirectionSet directions, const Modes& modes,
             const Transform<Real>& transform, bool turned)
      : tables_(std::move(tables)),
        directions_(std::move(directions)),
        turns_(directions_, modes, transform, turned),
        layout_(transform.input()),
        ready_(pairs() + directions_.levels().size()),
        places_(ready_.size()),
        values_(LineAllocator<Real>().allocate((pairs() + ready_.size()) * layout_.size)) {}

  /// One pair of filters for each direction and term.
  [[nodiscard]] int pairs() const { return directions_.size() * tables_.terms(); }
  /// What every weight and the loss filter were divided by.
  [[nodiscard]] double scale() const { return tables_.scale(0); }

  [[nodiscard]] Real weight(int level, int pair) const {
    return static_cast<Real>(directions_.weights(level)[pair / tables_.terms()] *
                             tables_.scale(pair % tables_.terms()) / scale());
  }

  [[nodiscard]] const Turns<Real>& turns() const { return turns_; }
  /// The pair whose filters serve this one, and the turn with which they do.
  [[nodiscard]] typename Turns<Real>::Image image(int pair) const {
    const auto [source, turn] = turns_.of(pair / tables_.terms());
    return {source * tables_.terms() + pair % tables_.terms(), turn};
  }

  /// a_e, which b_e follows, of a pair that is its own source.
  const Real* gain_filters(int pair) {
    Real*& a = places_[pair];
    std::call_once(ready_[pair], [&] {
      a = take_room(2);
      tables_.fill(directions_[pair / tables_.terms()], pair % tables_.terms(), layout_.index, a,
                   a + layout_.size);
    });
    return a;
  }

  /// Sum_e w_e a_e b_e: built from the gain's own directions, so that each of them conserves.
  const Real* loss_filter(int level) {
    const int index = directions_.level_index(level), size = layout_.size;
    Real*& loss = places_[pairs() + index];
    std::call_once(ready_[pairs() + index], [&] {
      loss = take_room(1);
      for (int pair = 0; pair < pairs(); ++pair) {
        const Real w = weight(level, pair);
        if (w == 0) continue;
        const auto [source, turn] = image(pair);
        const Real* a = gain_filters(source);
        const int* turned = turn == 0 ? nullptr : turns_.modes(turn).data();
        for (int k = 0; k < size; ++k) loss[turn == 0 ? k : turned[k]] += w * a[k] * a[size + k];
      }
    });
    return loss;
  }

 private:
  struct Release {
    void operator()(Real* values) const { LineAllocator<Real>().deallocate(values, 0); }
  };

  /// For this many filters, all zero.
  Real* take_room(std::ptrdiff_t filters) {
    Real* first = values_.get() + taken_.fetch_add(filters) * layout_.size;
    std::fill_n(first, filters * layout_.size, Real{0});
    return first;
  }

  FilterTables tables_;
  DirectionSet directions_;
  Turns<Real> turns_;
  const Layout& layout_;
  std::vector<std::once_flag> ready_;
  std::vector<Real*> places_;  ///< of those that are ready
  std::unique_ptr<Real, Release> values_;
  std::atomic<std::ptrdiff_t> taken_ = 0;
};

}  // namespace rarefy
