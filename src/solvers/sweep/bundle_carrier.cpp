#include "solvers/sweep/bundle_carrier.hpp"

#include <algorithm>
#include <cmath>

namespace rarefy {

template <class Value>
std::vector<Schedule> BundleCarrier<Value>::schedules_of(const MappedMesh<Value>& mesh,
                                                         const Bundle& bundle,
                                                         const VelocityGrid& grid) {
  std::vector<Schedule> schedules;
  for (int j = 0; j < std::max(grid.plane().angles(), 1); ++j)
    schedules.push_back(mesh.schedule(bundle.flight(grid, j * grid.plane().signs())));
  return schedules;
}

template <class Value>
void BundleCarrier<Value>::sweep(const Schedule& schedule, const LaneFlight& flight,
                                 const Losses<Value>& losses, Value* values) {
  mesh_->sweep(schedule, {flight, losses, values}, room_);
  std::ranges::copy(room_.f, values);
}

template <class Value>
void BundleCarrier<Value>::split_parities(const PolarPlane& plane, bool forward,
                                          Value* values) const {
  for (int j = 0; j < plane.angles() && plane.signs() > 1; ++j) {
    Value *first = values + places() * 2 * j, *second = first + places();
    const double sine = std::sin(plane.angle(j));
    for (int i = 0; i < places(); ++i) {
      const Value a = first[i], b = forward ? second[i] : sine * second[i];
      first[i] = forward ? 0.5 * (a + b) : a + b;
      second[i] = forward ? (0.5 / sine) * (a - b) : a - b;
    }
  }
}

// On a polar grid the angles go in the order in which molecules pass through them, after w = pi.
template <class Value>
void BundleCarrier<Value>::carry(const Bundle& bundle, const std::vector<Schedule>& schedules,
                                 const VelocityGrid& grid, const Losses<Value>& losses,
                                 Value* values) {
  mesh_->clear(room_);
  if (!grid.polar()) {
    for (int pass = 0; pass < bundle.passes(); ++pass)
      sweep(schedules[0], bundle.flight(grid, pass), losses.in_pass(pass),
            values + pass * places());
    return;
  }
  const PolarPlane& plane = grid.plane();
  const int signs = plane.signs(), points = mesh_->space().points();
  split_parities(plane, true, values);
  for (int parity = 0; parity < signs; ++parity) {
    LaneFlight inward = bundle.flight(grid, 0);
    const NodeLanes speed = inward.velocity[1] / std::cos(plane.angle(0));
    inward.velocity = {inward.velocity[0], -speed, NodeLanes{}};
    inward.own = PolarPlane::first_own(parity) * speed;
    const LaneFlight second = bundle.flight(grid, signs);
    const Value *nearest = values + parity * places(), *next = nearest + signs * places();
    Value* start = values + bundle.passes() * places();
    for (int i = 0; i < places(); ++i) {
      start[i] = nearest[i] + plane.first_reach() * (nearest[i] - next[i]);
      if (i >= points)
        start[i] = chosen(second.leaves(mesh_->area(i - points)), nearest[i], start[i]);
    }
    sweep(schedules[0], inward, losses, start);
    room_.edge = room_.f;

    for (int j = 0; j < plane.angles(); ++j) {
      const auto& [own, before, reach] = plane.turn(parity, j);
      LaneFlight flight = bundle.flight(grid, j * signs);
      flight.own = own * speed;
      flight.before = before * speed;
      sweep(schedules[j], flight, losses, values + (j * signs + parity) * places());
      for (int i = 0; i < points; ++i)
        room_.edge[i] = room_.f[i] + reach * (room_.f[i] - room_.edge[i]);
    }
  }
  split_parities(plane, false, values);
}

template class BundleCarrier<NodeLanes>;
template class BundleCarrier<ComplexLanes>;

}  // namespace rarefy
