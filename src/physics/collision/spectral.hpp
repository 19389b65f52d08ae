#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "physics/collision/kernel.hpp"
#include "physics/velocity/equilibrium.hpp"
#include "physics/velocity/grid.hpp"

namespace rarefy {

struct SpectralSettings {
  std::vector<int> levels;  ///< every M that will be asked for
  bool single = false;      ///< transforms in single precision
  bool fftw = false;        ///< FFTW even where there is a vectorised transform
  bool bilinear = false;    ///< load_pair will be used, which rules out the quarter circle
  int workers = 1;
  bool rings = false;  ///< the caller averages the results about the x axis
  /// load_deviation will mostly be given a Maxwellian at rest with this theta. Its transforms are
  /// kept, so that a direction then takes one. Any other may be too cold for the modes, and is
  /// smoothed.
  double usual_theta = 0;
};

/// Whose buffers an evaluation uses. A `spread` worker is alone, and shares its directions among
/// all threads; the result is the same to the bit.
struct Worker {
  int index = 0;
  bool spread = false;
};

/// Up to three nested levels, such as 4, 8, 16; 0 ends the list.
using Levels = std::array<int, 3>;

/// Mouhot and Pareschi's fast spectral evaluation of the gain term and the collision frequency:
///   gain = Sum_e w_e IFFT(a_e F) IFFT(b_e F),   nu = IFFT((Sum_e w_e a_e b_e) F).
/// Load a distribution, then ask for one level after another: no direction is transformed twice.
class SpectralOperator {
 public:
  virtual ~SpectralOperator() = default;

  /// Q(f, f) = gain - nu f
  virtual void load(Worker worker, const Levels& levels, const double* f) = 0;
  /// Q(f, g) = gain - nu g: molecules of g are scattered by those of f.
  virtual void load_pair(Worker worker, const Levels& levels, const double* f, const double* g) = 0;
  /// Q(M + g, M + g) - Q(M, M) = gain - nu (M + g) - nu_M g, with rounding errors in proportion
  /// to g. It takes two transforms a direction.
  virtual void load_deviation(Worker worker, const Levels& levels, const Macro& maxwellian,
                              const double* g) = 0;

  /// All on the nodes. `nu_maxwellian` is written after load_deviation only.
  virtual void evaluate(Worker worker, int level, double* gain, double* nu,
                        double* nu_maxwellian) = 0;

  /// The transforms made so far.
  [[nodiscard]] virtual std::int64_t transforms() const = 0;
};

/// The grid must outlive the operator.
std::unique_ptr<SpectralOperator> make_spectral_operator(const VelocityGrid& grid,
                                                         const SeparableKernel& kernel,
                                                         const SpectralSettings& settings);

}  // namespace rarefy
