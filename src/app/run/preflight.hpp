#pragma once

#include <optional>

#include "base/parallel/communicator.hpp"
#include "io/result/fields.hpp"
#include "setup/case/case.hpp"
#include "setup/plan/plan.hpp"

// What a run makes sure of before it starts.

namespace rarefy {

/// Bytes for each rank that has work.
struct MemoryUse {
  double needed = 0;
  double available = 0;
  int ranks = 1;  ///< that have work
};

/// Collective.
MemoryUse memory_use(const Plan& plan, const Communicator& ranks);

/// Collective. Throws InputError if the plan does not fit in the memory of these ranks.
void require_room(const Plan& plan, const Communicator& ranks);

/// The fields that the case's `start_from` names, if it has one. Throws InputError.
std::optional<Fields> read_start_fields(const Case& problem, const Plan& plan);

/// Collective. Throws the InputError with which a fresh run would refuse the case, without taking
/// the memory of a run.
void require_runnable(const Case& problem, const Plan& plan, const Communicator& ranks);

}  // namespace rarefy
