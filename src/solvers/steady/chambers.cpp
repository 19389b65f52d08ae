#include "solvers/steady/chambers.hpp"

#include <cmath>

#include "solvers/diagnostics/initial.hpp"

namespace rarefy {
namespace {

/// The initial gas of a chamber, mixed. Mirrors turn the momentum across them into heat.
Macro mixed_initial(const Domain& domain, const Chambers& chambers, int chamber) {
  std::vector<Macro> parts;
  double volume = 0;
  for (int cell = 0; cell < static_cast<int>(chambers.of_cell.size()); ++cell) {
    if (chambers.of_cell[cell] != chamber) continue;
    volume += domain.mesh.volume(cell);
    for (const InitialPart& part : initial_parts(domain, cell)) {
      parts.push_back(macro_of(*part.state, domain.problem.gas));
      parts.back().density *= part.share * domain.mesh.volume(cell);
    }
  }
  Macro mixed = mixture_of(parts, domain.grid.dimensions());
  mixed.density /= volume;
  for (const int a : domain.mesh.axes()) {
    if (!reflects_along(domain.problem, a)) continue;
    mixed.theta += square(mixed.velocity[a]) / domain.grid.dimensions();
    mixed.velocity[a] = 0;
  }
  return mixed;
}

/// The mean over the chamber's openings, or failing those its walls, by area.
Macro mean_of_boundaries(const Domain& domain, const Chambers& chambers, int chamber, Macro guess) {
  for (const bool openings : {true, false}) {
    Macro sum;
    double total = 0;
    for (int b = 0; b < static_cast<int>(domain.boundaries.size()); ++b) {
      const Patch& patch = domain.boundaries[b].patch();
      const bool counts = openings ? is_opening(patch)
                                   : patch.type == BoundaryType::wall && accommodates(&patch.wall);
      if (!counts || chambers.of_cell[domain.face_of(b).cell] != chamber) continue;
      const double area = domain.area(b);
      total += area;
      sum.density += area * patch.state.number_density;
      sum.theta += area * domain.boundaries[b].theta();
      const Vector& velocity = openings ? patch.state.velocity : domain.boundaries[b].velocity();
      for (int a = 0; a < 3; ++a) sum.velocity[a] += area * velocity[a];
    }
    if (total == 0) continue;
    for (double& value : sum.velocity) value /= total;
    return {openings ? sum.density / total : guess.density, sum.velocity, sum.theta / total};
  }
  return guess;
}

}  // namespace

Chambers::Chambers(const Domain& domain) {
  const Mesh& mesh = domain.mesh;
  const int cells = static_cast<int>(mesh.cells().size());
  neighbours.resize(cells);
  for (int cell = 0; cell < cells; ++cell) {
    for (const int a : mesh.axes()) {
      for (const int side : {0, 1}) {
        const int link = mesh.cells()[cell].link[2 * a + side];
        const int partner = link < 0 ? mesh.faces()[~link].partner : -1;
        if (link >= 0 || partner >= 0)
          neighbours[cell].push_back(link >= 0 ? link : mesh.faces()[partner].cell);
      }
    }
  }
  of_cell.assign(cells, -1);
  for (int seed = 0; seed < cells; ++seed) {
    if (of_cell[seed] >= 0) continue;
    of_cell[seed] = static_cast<int>(closed.size());
    closed.push_back(true);
    for (std::vector<int> waiting{seed}; !waiting.empty();) {
      const int cell = waiting.back();
      waiting.pop_back();
      for (const int next : neighbours[cell]) {
        if (of_cell[next] < 0) waiting.push_back(next);
        of_cell[next] = of_cell[seed];
      }
    }
  }
  for (const Mesh::Face& face : mesh.faces()) {
    const Patch& patch = mesh.surfaces()[face.surface];
    const bool open = is_opening(patch) || patch.type == BoundaryType::vacuum ||
                      patch.type == BoundaryType::outflow;
    if (open && !domain.problem.shock_mach) closed[of_cell[face.cell]] = false;
  }
  initial.resize(closed.size());
  for (int cell = 0; cell < cells; ++cell) {
    for (const InitialPart& part : initial_parts(domain, cell)) {
      initial[of_cell[cell]] += mesh.volume(cell) * part.share * part.state->number_density;
    }
  }
}

std::vector<MomentVector> first_guess(const Domain& domain, const Chambers& chambers) {
  std::vector<Macro> states;
  for (int chamber = 0; chamber < static_cast<int>(chambers.closed.size()); ++chamber) {
    states.push_back(
        mean_of_boundaries(domain, chambers, chamber, mixed_initial(domain, chambers, chamber)));
  }
  const Case& problem = domain.problem;
  std::vector<MomentVector> moments;
  for (int point = 0; point < domain.points(); ++point) {
    Macro state = states[chambers.of_cell[point / domain.element.points()]];
    if (problem.shock_mach) {  // Mott-Smith's mixture of the two ends
      const double behind = 0.5 + 0.5 * std::tanh(2 * domain.position(point)[0] /
                                                  shock_thickness_guess(problem, domain.outlook));
      std::vector<Macro> ends{macro_of(problem.faces[0][0].state, problem.gas),
                              macro_of(problem.faces[1][0].state, problem.gas)};
      ends[0].density *= 1 - behind;
      ends[1].density *= behind;
      state = mixture_of(ends, domain.grid.dimensions());
    }
    moments.push_back(maxwellian_moments(domain.basis, state));
  }
  return moments;
}

}  // namespace rarefy
