#pragma once

#include <optional>
#include <vector>

#include "setup/case/case.hpp"
#include "validation/sparta/settings.hpp"
#include "validation/sparta/surface.hpp"

namespace rarefy::sparta {

/// An exported surface file, read back and held to the rules of SPARTA's read_surf and emit/face.
class ExportedSurface {
 public:
  explicit ExportedSurface(const Case& problem);

  struct Hit {
    double position = 0;
    std::size_t type = 0;
    bool from_gas = false;  ///< whether the element's normal faces the ray
  };

  /// The first element on the way from a point straight to a face of the box.
  [[nodiscard]] std::optional<Hit> first_hit(const Vector& start, std::size_t face) const;

  /// By the divergence theorem: right only if the skin is closed and its normals face the gas.
  [[nodiscard]] double enclosed_volume() const;

  void expect_all_rules() const;

  [[nodiscard]] const Settings& settings() const { return settings_; }

 private:
  [[nodiscard]] double face_position(std::size_t face) const;
  [[nodiscard]] double cells_from_edge(double position, std::size_t axis) const;
  [[nodiscard]] bool lies_in_a_face(const Vector& first, const Vector& second) const;

  void expect_watertight() const;
  void expect_off_cell_edges() const;
  void expect_clear_of_inflow(std::size_t face) const;
  void expect_periodic(std::size_t axis) const;
  void expect_room_in_cells() const;
  void expect_walls_of_the_case(const Vector& start, std::size_t face) const;

  Case problem_;
  Settings settings_;
  std::vector<Element> elements_;
};

}  // namespace rarefy::sparta
