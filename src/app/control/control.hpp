#pragma once

#include <optional>
#include <string>

#include "app/control/trials.hpp"
#include "setup/case/case.hpp"

// Error control. docs/accuracy.md describes it.

namespace rarefy {

/// Collective. Measures a plan's error by trial runs, and refines what the case leaves open until
/// that is within the accuracy. The result is the same on every rank. It has the estimate, unless
/// the first trial shows that the rest had better follow the run.
Plan controlled_plan(const Case& problem, Plan plan, const TrialContext& context);

/// Whether the trials come before the run, so that they can refine it. They come after it if the
/// case leaves nothing open, or if they would keep a long transient from its first snapshots.
bool controls_first(const Case& problem, const Plan& plan);

/// The most ranks that the trials of a plan can use.
int trial_ranks(const Plan& plan);

/// What to tell the user if the plan's error is above the accuracy's, or unknown.
std::optional<std::string> accuracy_warning(const Plan& plan);

}  // namespace rarefy
