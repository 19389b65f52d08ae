#pragma once

#include "setup/case/survey.hpp"
#include "setup/plan/plan.hpp"

// When to step implicitly, and what that asks of the mesh. docs/method.md gives the reasons.

namespace rarefy {

/// The widths of the cells that resolve a transient from its first output time on.
struct TransientWidths {
  double at_wall = unbounded;
  double anywhere = unbounded;  ///< infinite if only walls and openings make thin layers
  bool affordable = true;       ///< if not, `anywhere` is wider than the flow's thinnest feature
};

TransientWidths transient_widths(const Case& problem, const Survey& survey,
                                 const FlowScales& scales);

/// Roughly, the steps that the implicit solver will take.
double implicit_steps(const Case& problem, const Survey& survey, const Plan& plan);

/// Sets the step, the tolerance and the correction of a plan whose method is implicit.
void plan_implicit_steps(const Case& problem, const Survey& survey, Plan& plan);

/// Whether the case leaves the method open, and is slow, smooth and of low Mach number.
bool suits_implicit(const Case& problem, const Survey& survey, const FlowScales& scales);

/// Whether the first of two plans of one case is much cheaper, and not much larger.
bool implicit_pays(const Case& problem, const Survey& survey, const Plan& implicit,
                   const Plan& strang);

}  // namespace rarefy
