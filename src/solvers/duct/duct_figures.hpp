#pragma once

#include "io/result/summary.hpp"
#include "setup/plan/plan.hpp"
#include "solvers/duct/course.hpp"

namespace rarefy {

/// delta = p size / (viscosity v0)
double rarefaction_of(const Plan& plan, const GasState& state);

/// Adds the flows and the course to a summary's `duct`, and the doubts that they raise.
void add_course(const Plan& plan, const DuctCourse& open, const DuctCourse& closed,
                Summary& summary);

}  // namespace rarefy
