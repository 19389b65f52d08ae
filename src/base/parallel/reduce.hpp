#pragma once

#include <array>
#include <cstddef>

#include "base/parallel/communicator.hpp"

// Collective reductions of a few named numbers, counts or flags, in one message.

namespace rarefy {

template <class... Number>
void reduce_each(const Communicator& ranks, void (Communicator::*reduce)(std::span<double>) const,
                 Number&... numbers) {
  std::array values{static_cast<double>(numbers)...};
  (ranks.*reduce)(values);
  std::size_t next = 0;
  ((numbers = static_cast<Number>(values[next++])), ...);
}

/// Each becomes its largest on any rank; a flag becomes true if any rank's is.
template <class... Number>
void take_largest(const Communicator& ranks, Number&... numbers) {
  reduce_each(ranks, &Communicator::max, numbers...);
}

/// Each becomes its sum over the ranks.
template <class... Number>
void take_sums(const Communicator& ranks, Number&... numbers) {
  reduce_each(ranks, &Communicator::sum, numbers...);
}

}  // namespace rarefy
