#pragma once

#include "space/mesh/geometry.hpp"

// How large a geometry's mesh is. A box's figures come from its edges alone, since the mesh itself
// may be too large to build. They err on the high side.

namespace rarefy {

/// The same box, with the layers beyond its vessels drawn too.
Geometry with_exterior(Geometry geometry);

/// The cells of gas, with and without those beyond vessels.
double cell_count(const Geometry& geometry);
double drawn_cell_count(const Geometry& geometry);
/// The latter, of an unstructured mesh.
int drawn_count(const Geometry& geometry);

/// About how many of the mesh's Tiles there are, and so the most ranks that can share it.
double tile_count(const Geometry& geometry);

struct FaceCounts {
  double all = 0;
  double returning = 0;  ///< those whose boundary returns a distribution
  double swept = 0;      ///< mirrors that a sweep of boxes passes through at once
  double in_layer = 0;   ///< the inner ones on a cut through the mesh
};

FaceCounts boundary_faces(const Geometry& drawn);

}  // namespace rarefy
