#pragma once

#include <string>
#include <vector>

#include "io/result/fields.hpp"
#include "setup/case/case.hpp"

namespace rarefy {

/// A planned case with one part of the method made finer.
struct Refinement {
  std::string name;    ///< iteration, space, velocity, directions or time_step
  std::string change;  ///< such as "cells 12 to 24"
  Case refined;
  std::string obstacle{};  ///< why this part cannot be refined, if it cannot
};

/// Each part that the case has; `fields` is its solution. A steady case's `iteration` comes first,
/// and the rest share its tolerance, so that they show their own errors alone.
std::vector<Refinement> refinements_of(const Case& planned, const Fields& fields);

}  // namespace rarefy
