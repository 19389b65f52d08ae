#pragma once

#include <functional>

#include "base/parallel/communicator.hpp"

namespace rarefy {

/// Collective. If `work` throws InputError or RunError on any rank, every rank throws the lowest
/// one's. Work that communicates must fail only after its last message, or on every rank.
void together(const Communicator& ranks, const std::function<void()>& work);

/// The same for work that rank 0 does alone.
void on_first_rank(const Communicator& ranks, const std::function<void()>& work);

}  // namespace rarefy
