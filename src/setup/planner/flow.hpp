#pragma once

#include "setup/case/survey.hpp"
#include "setup/plan/plan.hpp"

namespace rarefy {

/// A plan that holds the case's flow and what it asks for as output, and no choices yet.
Plan flow_of(const Case& problem, const Survey& survey);

}  // namespace rarefy
