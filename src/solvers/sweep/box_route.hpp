#pragma once

#include <array>
#include <map>
#include <vector>

#include "solvers/sweep/box_blocks.hpp"
#include "space/partition/subdomains.hpp"

namespace rarefy {

/// The way that each octant's nodes take through this rank's part of a mesh of boxes. A tile's
/// *stage* is the most cuts between ranks that a molecule can cross before it. A rank's tiles of
/// one stage make a *leg*, which needs only what has left earlier stages. So the ranks' parts may
/// have any shape.
class BoxRoute {
 public:
  /// One of the faces that a leg takes in, or hands on.
  struct Slot {
    int handover = Mesh::none;  ///< among the leg's inputs or outputs
    int face = 0;
  };
  struct Visit {
    int cell = 0;
    std::array<int, 3> lines{};  ///< along each axis, among this rank's lines of cells
    std::array<Slot, 3> entries{}, exits{};
  };
  /// All that passes from one leg to another.
  struct Handover {
    int number = 0;  ///< the same on both ranks
    int rank = 0;    ///< at the other end, which may be this one
    int faces = 0;
  };
  struct Leg {
    int octant = 0;
    std::vector<Visit> visits{};  ///< from upwind
    std::vector<Handover> inputs{}, outputs{};
    std::vector<int> mirrored{};  ///< the legs whose nodes its mirrors return
    /// How much must follow it: the mirrors, and then the cuts, that its molecules can still meet.
    std::array<int, 2> lead{};
  };

  /// `mirrors` are as in BoxSettings.
  BoxRoute(const Mesh& mesh, const Subdomains& subdomains, const BoxBlocks& blocks,
           const std::vector<bool>& mirrors);

  /// By octant, and then by stage.
  [[nodiscard]] const std::vector<Leg>& legs() const { return legs_; }
  [[nodiscard]] int lines(int axis) const { return static_cast<int>(lines_[axis].size()); }

 private:
  void add_legs(int octant, const std::array<int, 3>& exits);
  void add_visits(int tile, const std::array<int, 3>& exits, Leg& leg);
  void add_handovers(const std::array<int, 3>& exits, const std::vector<int>& stages);
  void follow_mirrors(const BoxBlocks& blocks, const std::vector<bool>& mirrors);
  /// For each tile, the most cuts between ranks that lie upwind of it.
  [[nodiscard]] std::vector<int> stages_of(const std::array<int, 3>& exits) const;
  [[nodiscard]] int owner(int tile) const {
    return subdomains_.owner(mesh_.tiles().starts()[tile]);
  }

  const Mesh& mesh_;
  const Subdomains& subdomains_;
  std::vector<int> tiles_;                   ///< of every cell
  std::array<std::map<int, int>, 3> lines_;  ///< this rank's numbers of the mesh's
  std::vector<Leg> legs_;
  /// By octant and own cell: its leg, and its visit there.
  std::vector<std::vector<std::array<int, 2>>> places_;
  int handovers_ = 0;  ///< of all ranks
};

}  // namespace rarefy
