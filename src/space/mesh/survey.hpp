#pragma once

#include <initializer_list>
#include <vector>

#include "physics/velocity/equilibrium.hpp"
#include "setup/case/case.hpp"

// Questions that the planner and the mesh ask of a case.

namespace rarefy {

/// Every state that a case names: initial, and at open boundaries.
std::vector<State> states_of(const Case& problem);
/// Every wall: of the faces, and of the solids.
std::vector<const Wall*> walls_of(const Case& problem);
/// Whether a state or a wall moves along the axis, or a force acts along it.
bool moves_along(const Case& problem, int axis);

/// The axes of space along which the flow can vary. One that is periodic, or lies between two
/// mirrors, and along which nothing in the case changes, is solved as a single cell with no flux.
std::vector<int> varying_axes(const Case& problem);

/// Whether a point lies in a box, or on its edge.
bool contains(const Box& box, const Vector& point);

/// Whether gas of a set state lies beyond a patch.
bool is_opening(const Patch& patch);
/// Whether either end of an axis has a patch of one of these types.
bool has_face(const Case& problem, int axis, std::initializer_list<BoundaryType> types);
/// Whether molecules can bounce off something that lies across an axis.
bool reflects_along(const Case& problem, int axis);
/// Whether a wall is more than a mirror, and whether the case has such a wall.
bool accommodates(const Wall* wall);
bool has_rough_wall(const Case& problem);

Macro macro_of(const State& state, const Gas& gas);

/// The moments of the sum of several distributions.
Macro mixture_of(const std::vector<Macro>& parts, int dimensions);

/// Whether a wall or an opening fixes the steady state. If not, the initial totals do.
bool anchored(const Case& problem);

/// Whether f jumps where the velocity along an axis changes sign, as it does at walls and openings.
bool jumps_along(const Case& problem, int axis);

/// The ends of an axis, and between them every edge of a solid or a patch. With `regions`, the
/// edges of the initial regions too.
std::vector<double> break_points(const Case& problem, int axis, bool regions);

/// The initial region that holds a point.
const Region& region_at(const Case& problem, const Vector& point);

}  // namespace rarefy
