#pragma once

#include <vector>

#include "io/result/fields.hpp"
#include "solvers/diagnostics/domain.hpp"

namespace rarefy {

/// A stream of the initial state, and the share of a cell that it fills.
struct InitialPart {
  const State* state = nullptr;
  double share = 0;
};

/// What the initial regions put into a cell.
std::vector<InitialPart> initial_parts(const Domain& domain, int cell);

/// Adds a part to f, with exactly its stated moments on the grid.
void add_initial_part(const Domain& domain, const InitialPart& part, double* f);

/// The moments at each point of the domain, interpolated from another result.
std::vector<MomentVector> moments_from(const Domain& domain, const Fields& fields);

/// Grad's distribution: the Maxwellian times the polynomial that gives these moments.
void set_from_moments(const Domain& domain, const MomentVector& m, double* f);

/// The moments of the discrete Maxwellian, or of the continuous one if the grid holds none.
MomentVector maxwellian_moments(const MomentBasis& basis, const Macro& state);

}  // namespace rarefy
