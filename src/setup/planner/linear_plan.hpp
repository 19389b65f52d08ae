#pragma once

#include "setup/case/survey.hpp"
#include "setup/plan/plan.hpp"
#include "setup/planner/implicit_plan.hpp"

// The choices for a linear problem. docs/linear.md gives the reasons.

namespace rarefy {

/// Its frequency, its duct and its symmetry.
LinearPlan linear_plan(const Case& problem, const Survey& survey);

/// The widths of the cells that resolve an oscillation's layers and its sound.
TransientWidths wave_widths(const Case& problem, const Survey& survey, const Plan& plan, int order);
/// Splits those of a box's cells that are too wide for them.
void resolve_waves(const Case& problem, const Survey& survey, Plan& plan);

/// The nodes, and the operator's degree.
void plan_linear_nodes(const Case& problem, const Survey& survey, Plan& plan);
/// The same plan with another degree, and the nodes across the flow that this needs.
Plan with_degree(Plan plan, int degree);

}  // namespace rarefy
