#pragma once

#include <Kokkos_Core.hpp>

namespace rarefy {

/// Where every kernel runs. It is the host while the transforms are the host's.
using Space = Kokkos::DefaultHostExecutionSpace;

template <class Data>
using View = Kokkos::View<Data, Kokkos::LayoutRight, Space::memory_space>;

/// f(point, node): one row of velocity nodes for each point of space that this rank holds.
using Distribution = View<double**>;

using EvenRange = Kokkos::RangePolicy<Space, Kokkos::IndexType<int>>;
using DynamicRange =
    Kokkos::RangePolicy<Space, Kokkos::Schedule<Kokkos::Dynamic>, Kokkos::IndexType<int>>;

}  // namespace rarefy
