#include "space/element/discretisation.hpp"

namespace rarefy {

Vector Discretisation::position(int point) const {
  const int cell = cell_of(point);
  Vector place{};
  for (int a = 0; a < mesh.dimensions(); ++a) {
    place[a] =
        mesh.low(cell, a) + mesh.width(cell, a) * element.coordinate(point % element.points(), a);
  }
  return place;
}

Vector Discretisation::boundary_position(int boundary) const {
  const Mesh::Face& face = face_of(boundary);
  Vector place = position(point_behind(boundary, 0));
  place[face.axis] = mesh.low(face.cell, face.axis) + face.side * mesh.width(face.cell, face.axis);
  return place;
}

double Discretisation::area(int boundary) const {
  const Mesh::Face& face = face_of(boundary);
  return volume(point_behind(boundary, 0)) /
         (mesh.width(face.cell, face.axis) * element.rule().weights[0]);
}

int Discretisation::point_behind(int boundary, int depth) const {
  const Mesh::Face& face = face_of(boundary);
  return face.cell * element.points() +
         element.on_line(boundary % element.face_points(), face.axis,
                         face.side == 0 ? depth : element.side() - 1 - depth);
}

int Discretisation::source_of(int boundary) const {
  const int partner = face_of(boundary).partner, per_face = element.face_points();
  return partner == Mesh::none ? boundary : partner * per_face + boundary % per_face;
}

}  // namespace rarefy
