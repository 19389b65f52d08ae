#pragma once

#include "base/core/archive.hpp"
#include "setup/plan/plan.hpp"

namespace rarefy {

/// Stores all that the planner decided or forecast. The flow itself is stored as its case.
void save_choices(const Plan& plan, ArchiveWriter& archive);

/// Replaces those in a plan of the same flow. Checkpoint format 1 holds none, and leaves the plan
/// as it was made from that checkpoint's pinned case.
void load_choices(ArchiveReader& archive, Plan& plan);

/// The same choices as one list of numbers, for other ranks.
std::vector<double> listed_choices(const Plan& plan);
void take_choices(std::span<const double> list, Plan& plan);

}  // namespace rarefy
