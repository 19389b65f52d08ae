#pragma once

#include <algorithm>
#include <array>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "base/core/bounds.hpp"
#include "physics/gas/mixture.hpp"
#include "physics/settings/collision.hpp"
#include "physics/settings/condition.hpp"
#include "physics/settings/outline.hpp"
#include "setup/plan/duct.hpp"
#include "setup/plan/method.hpp"

// What the user asked for, validated, in SI units (or in reduced ones, where m = k = 1). An empty
// optional is a numerical choice that is left to the planner. The solvers see only its Plan.

namespace rarefy {

/// A box; it is unbounded along an axis that has no range.
using Box = std::array<std::optional<Range>, 3>;

/// A Maxwellian, unless one of the two shapes is set (initial states only).
struct State {
  double number_density = 0;
  double temperature = 0;
  Vector velocity{};
  std::optional<Vector> axis_temperatures;  ///< an anisotropic Gaussian; `temperature` is the mean
  std::optional<double> bkw;                ///< the Bobylev-Krook-Wu distribution with this K

  Composition composition{1};
  std::optional<double> rotational_temperature{};  ///< if it is not the translational one

  [[nodiscard]] GasState mean() const {
    return {number_density, temperature, velocity, composition, rotational_temperature};
  }
};

struct Region {
  Box box;
  std::vector<State> streams;  ///< summed; at least one
};

enum class Spacing { automatic, uniform };

struct DomainAxis {
  Range range;
  std::optional<int> cells;
  Spacing spacing = Spacing::automatic;
  std::vector<double> edges;  ///< if not empty, the mesh itself
};

/// A face of the domain, or a named part of one.
struct Patch {
  std::string name;  ///< "x_min" and so on for a whole face
  Box box;
  BoundaryType type = BoundaryType::wall;
  Wall wall;  ///< for a wall
  /// For a reservoir. For a pressure boundary n k T is the pressure to hold. An inflow's density is
  /// only an estimate.
  State state;
  bool vessel = false;   ///< `type: vessel`: a reservoir whose gas lies far beyond the face
  double mass_flux = 0;  ///< for an inflow, per area
};

struct Solid {
  std::string name;
  Box box;  ///< one range may have no width: a thin plate
  Wall wall;
  Outline outline{};  ///< `box` then encloses its part of the domain
};

struct CellMesh;

/// `domain.mesh`: a Gmsh file, and what it held when the case was read.
struct MeshSource {
  std::string path;
  double scale = 1;
  std::string checksum;
  std::shared_ptr<const CellMesh> cells;  ///< in metres; their surfaces are the named faces
};

/// `domain.meshing`: the members of a MeshRecipe.
struct MeshSettings {
  std::optional<double> widest, at_corners, growth;
  std::optional<int> round_circle;
  std::optional<std::vector<double>> layers;  ///< for each patch, and then each solid
  std::optional<double> layer_growth;
  std::vector<std::vector<int>> refinements;

  bool operator==(const MeshSettings&) const = default;
};

enum class Accuracy { draft, standard, fine };

struct CollisionSettings {
  Operator model = Operator::boltzmann;  ///< `operator`
  std::optional<int> directions;         ///< a fixed M; empty means adaptive
  std::optional<double> tolerance;
  std::optional<int> terms;
  std::optional<Precision> precision;  ///< `single` or `double`
  bool fftw = false;                   ///< `transform: fftw` in place of `auto`
  std::optional<bool> adaptive_points;
  std::optional<int> degree{};  ///< of a linear problem
};

/// Each array may be written as one number for all axes.
struct VelocitySettings {
  bool symmetry = true;
  std::optional<std::array<int, 3>> modes;  ///< even
  std::optional<Vector> half_width;
  std::optional<Vector> centre;
  /// Half-range nodes a side; 0 keeps f on the modes' grid.
  std::optional<std::array<int, 3>> nodes;
  std::optional<int> angles;        ///< in each quadrant of the polar plane of an axisymmetric flow
  std::optional<bool> crowded;      ///< squares the half-range nodes toward zero
  std::optional<bool> local_boxes;  ///< `boxes: local` in place of `global`
  /// For local boxes only.
  std::optional<Vector> stretch, focus;
  std::optional<double> box_reach, box_spacing;
};

struct SolveSettings {
  bool steady = false;
  std::optional<double> end_time;   ///< set unless steady
  Method method = Method::strang;   ///< sweep by default when steady
  bool method_open = false;         ///< the planner may put `implicit` in place of `strang`
  bool method_named = false;        ///< the case itself names it
  std::optional<double> time_step;  ///< fixed; with `step_control`, the longest
  std::optional<Splitting> splitting;
  std::optional<double> step_control;
  std::optional<double> tolerance;    ///< the remaining error or a step's, relative to the signal
  std::optional<int> max_iterations;  ///< steady: iterations, or time steps when marching
  std::optional<int> order;           ///< the polynomial degree in a cell, 1 to 3; not for strang
  std::optional<double> frequency{};  ///< of a linear response, which counts as steady
};

struct OutputSettings {
  std::optional<double> every;
  double checkpoint_seconds = 600;
  std::vector<Vector> distributions;  ///< points at which f itself is written
  std::optional<int> subdivisions;    ///< rows for each cell along each axis; not for strang
  std::vector<Vector> probes{};       ///< points whose state is written at every step
};

struct Start;

struct Case {
  std::string name;
  bool reduced_units = false;
  Mixture gas;
  std::vector<DomainAxis> axes;  ///< x, y, z; none for a space-homogeneous case
  bool axisymmetric = false;
  std::vector<Solid> solids;
  std::optional<MeshSource> mesh;  ///< `axes` then hold its extent
  MeshSettings meshing;
  double reference_length = 1;
  std::vector<Region> initial;  ///< covers the domain; a later region overrides an earlier one
  /// x_min, x_max, y_min, ...: the patches tile each face. A periodic face has one patch.
  /// With a mesh file those are empty, and `named_side` has its groups, each with the box round it.
  std::array<std::vector<Patch>, named_side + 1> faces;
  /// A standing normal shock. The reader builds `axes`, `initial` (upstream, then downstream for
  /// x > 0) and a reservoir at each end from the upstream state and this Mach number.
  std::optional<double> shock_mach;
  /// A result folder, a table or a VTK file, whose fields replace `initial`.
  std::optional<std::string> start_from;
  std::shared_ptr<const Start> start;  ///< what that table or VTK file holds, once it is read
  Vector acceleration{};
  SolveSettings solve;
  CollisionSettings collision;
  VelocitySettings velocity_grid;
  Accuracy accuracy = Accuracy::standard;
  /// `planned_for`: in a result's case.yaml, the accuracy for which the numerical keys were chosen.
  std::optional<Accuracy> planned_for;
  OutputSettings output;
  std::vector<std::string> warnings;  ///< doubts that reading the file raised
  /// The reader builds `axes`, `faces` and `initial` from it: its cross-section at the mean state.
  std::optional<Duct> duct{};

  [[nodiscard]] bool linear() const { return solve.frequency || duct; }
  [[nodiscard]] int dimensions() const { return static_cast<int>(axes.size()); }
  /// Whether its cells come from a mesh file, or have to fit circles or polygons.
  [[nodiscard]] bool unstructured() const {
    return mesh || !std::ranges::all_of(solids, &Outline::boxy, &Solid::outline);
  }
  /// Whether its y_min is the axis of revolution.
  [[nodiscard]] bool reaches_axis() const { return axisymmetric && axes[1].range.from == 0; }
};

}  // namespace rarefy
