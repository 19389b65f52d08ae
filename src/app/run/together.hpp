#pragma once

#include <functional>

#include "base/parallel/communicator.hpp"

namespace rarefy {

/// Collective. If `work` throws on any rank, every rank throws: see Communicator::together.
void together(const Communicator& ranks, const std::function<void()>& work);

/// The same for work that rank 0 does alone.
void on_first_rank(const Communicator& ranks, const std::function<void()>& work);

}  // namespace rarefy
