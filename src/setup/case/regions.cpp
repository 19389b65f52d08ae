#include "setup/case/regions.hpp"

#include "setup/case/survey.hpp"

namespace rarefy {

const Region& region_at(const Case& problem, const Vector& point) {
  std::size_t found = problem.initial.size() - 1;
  while (found > 0 && !bounds_of(problem.initial[found].box).contains(point)) --found;
  return problem.initial[found];
}

Parcel mixed_state(const Region& region, const Mixture& gas) {
  std::vector<Parcel> parts;
  for (const State& stream : region.streams) parts.push_back(parcel_of(stream.mean(), gas));
  return mixed(parts, gas);
}

}  // namespace rarefy
