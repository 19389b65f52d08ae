#include "solvers/march/cell_step.hpp"

#include "base/core/vector.hpp"

namespace rarefy {
namespace {

inline double smaller(double a, double b) { return a < b ? a : b; }
inline double larger(double a, double b) { return a > b ? a : b; }

}  // namespace

// For f + s x + k (x^2 - 1/12) on a cell of unit width, the differences to the neighbours are
// s ahead + k ahead_bend and s behind - k behind_bend, and with Courant number c the face value is
// f + (1 - c) (s / 2 + k (1 - 2 c) / 6).
CellStep::CellStep(double upstream, double width, double downstream, double dt)
    : courant_(dt / width) {
  const double ahead = 0.5 * (1 + downstream / width), behind = 0.5 * (1 + upstream / width);
  const double ahead_bend = square(ahead) + (square(downstream / width) - 1) / 12;
  const double behind_bend = square(behind) + (square(upstream / width) - 1) / 12;
  const double determinant = ahead * behind_bend + behind * ahead_bend;
  ahead_ = (behind_bend / 2 + behind / 6) / determinant;
  ahead_slope_ = -behind / (3 * determinant);
  behind_ = (ahead_bend / 2 - ahead / 6) / determinant;
  behind_slope_ = ahead / (3 * determinant);
}

// Never inlined: one copy of the machine code gives the same bits wherever the ranks divide a line.
[[gnu::noinline]] void CellStep::operator()(Tile& tile, double* centre,
                                            const double* downstream) const {
  const CellStep w = *this;
  const double crossing = 1 / courant_;
  const double *speed = tile.speed, *slowness = tile.slowness;
  const int count = tile.count;
#pragma omp simd
  for (int v = 0; v < count; ++v) {
    const double c = w.courant_ * speed[v], f = centre[v];
    const double ahead = downstream[v] - f, behind = tile.behind[v];
    const double parabola = (1 - c) * ((w.ahead_ + w.ahead_slope_ * c) * ahead +
                                       (w.behind_ + w.behind_slope_ * c) * behind);
    const double reach = (crossing * slowness[v] - 1) * behind;
    const double lowest = smaller(0, larger(ahead, reach)),
                 highest = larger(0, smaller(ahead, reach));
    const double face = f + smaller(highest, larger(lowest, parabola));
    centre[v] = f - c * (face - tile.face[v]);
    tile.behind[v] = ahead;
    tile.face[v] = face;
  }
}

}  // namespace rarefy
