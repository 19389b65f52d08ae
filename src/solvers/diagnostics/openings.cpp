#include "solvers/diagnostics/openings.hpp"

#include <algorithm>
#include <vector>

namespace rarefy {
namespace {

std::vector<Discretisation::LineEnd> opening_ends(const Discretisation& space) {
  std::vector<Discretisation::LineEnd> ends;
  for (const Mesh::Face& face : space.mesh.openings()) {
    for (int line = 0; line < space.element.face_points(); ++line)
      ends.push_back(space.end_of(face, line));
  }
  return ends;
}

MomentField followed_by(Moments first, Moments second) {
  MomentField both(first.size() + second.size());
  std::ranges::copy(second, std::ranges::copy(first, both.begin()).out);
  return both;
}

/// The part of f that leaves a cell by a line's end.
std::vector<double> leaving_by(const Discretisation::LineEnd& end, const Discretisation& space,
                               const PhaseSpace& phase, const SampledRows& f) {
  std::vector<double> row(phase.size());
  for (int depth = 0; depth < space.element.side(); ++depth) {
    const double* own = f.at_point(space.point_behind(end, depth));
    for (int v = 0; v < phase.size(); ++v) row[v] += space.element.at_end(depth) * own[v];
  }
  const Vector area = space.side_area(end);
  for (int c = 0; c < phase.components(); ++c) {
    const VelocityGrid& grid = phase.owner(c).grid;
    for (int v = 0; v < grid.size(); ++v) {
      const double speed =
          dot(area, {grid.velocities(0)[v], grid.velocities(1)[v], grid.velocities(2)[v]});
      row[phase.offset(c) + v] *= speed > 0 ? 1 : speed < 0 ? 0 : 0.5;
    }
  }
  return row;
}

}  // namespace

MomentField with_openings(MomentField faces, const Partition& partition, const PhaseSpace& phase,
                          const SampledRows& f) {
  const Discretisation& space = partition.space();
  const std::vector<Discretisation::LineEnd> ends = opening_ends(space);
  if (ends.empty()) return faces;
  const std::size_t components = phase.components();
  const MomentField openings(ends.size() * components);
  const auto take = [&](int i) {
    PointMoments sum(components), half(components);
    for (const Discretisation::LineEnd& end : {ends[i], space.facing(ends[i])}) {
      if (!partition.subdomains().holds(end.cell)) continue;
      phase.take_moments(leaving_by(end, space, phase, f).data(), half.data());
      sum.add(1, half);
    }
    std::ranges::copy(sum, &openings[i * components]);
  };
  Kokkos::parallel_for("openings", EvenRange(0, static_cast<int>(ends.size())), take);
  partition.ranks().sum(openings.numbers());  // of two terms, so the ranks change no bit
  return followed_by(faces, openings);
}

MomentField with_openings(MomentField faces, const Discretisation& space, const PhaseSpace& phase,
                          Moments moments) {
  std::vector<MomentVector> openings;
  for (const Discretisation::LineEnd& end : opening_ends(space)) {
    PointMoments trace(phase.components());
    for (int depth = 0; depth < space.element.side(); ++depth)
      trace.add(space.element.at_end(depth), phase.at(moments, space.point_behind(end, depth)));
    openings.insert(openings.end(), trace.begin(), trace.end());
  }
  if (openings.empty()) return faces;
  return followed_by(faces, openings);
}

}  // namespace rarefy
