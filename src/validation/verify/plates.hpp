#pragma once

#include "io/result/summary.hpp"
#include "setup/case/case.hpp"

namespace rarefy::verify {

/// A slow flow between diffuse plates, in reduced units with n = T = L = 1.
struct PlateFlow {
  Case problem;
  /// The figure that the published tables give.
  double (*figure)(const Summary&);
};

/// Hard spheres, at Sone's k.
PlateFlow couette_flow(double k, Accuracy accuracy);
PlateFlow heat_flow(double k, Accuracy accuracy);
PlateFlow poiseuille_flow(double k, Accuracy accuracy);

/// The BGK model, at Jiang and Luo's k.
PlateFlow bgk_couette_flow(double k, Accuracy accuracy);

}  // namespace rarefy::verify
