#include "solvers/steady/state_layout.hpp"

#include <cstring>

namespace rarefy {

StateLayout::StateLayout(const Partition& partition, const PhaseSpace& phase,
                         const BoundaryStates& states)
    : partition_(partition),
      space_(partition.space()),
      states_(states),
      components_(phase.components()),
      point_size_(components_ * moment_count) {
  for (int cell = 0; cell <= space_.cells(); ++cell) {
    starts_.push_back(point_size_ * space_.element.points() * cell +
                      states.offset(partition.boundaries_before(cell)));
  }
}

SharedVectors StateLayout::vectors() const {
  std::vector<Eigen::Index> starts;
  for (int cell = partition_.subdomains().begin(); cell <= partition_.subdomains().end(); ++cell)
    starts.push_back(static_cast<Eigen::Index>(starts_[cell] - first()));
  return {partition_.ranks(), starts};
}

std::size_t StateLayout::point(int row) const {
  const int points = space_.element.points();
  return starts_[partition_.subdomains().begin() + row / points] - first() +
         row % points * point_size_;
}

std::size_t StateLayout::boundary(int boundary) const {
  return point_size_ * space_.element.points() * (space_.face_of(boundary).cell + 1) +
         states_.offset(boundary) - first();
}

MomentField StateLayout::moments_in(const Eigen::VectorXd& state) const {
  MomentField moments = MomentField::unset(components_ * partition_.points());
  Kokkos::parallel_for("state::moments", EvenRange(0, partition_.points()), [&](int row) {
    std::memcpy(&moments[row * components_], state.data() + point(row),
                point_size_ * sizeof(double));
  });
  return moments;
}

Eigen::VectorXd StateLayout::with_moments(Moments moments) const {
  Eigen::VectorXd state(own_size());
  Kokkos::parallel_for("state::set", EvenRange(0, partition_.points()), [&](int row) {
    std::memcpy(state.data() + point(row), &moments[row * components_],
                point_size_ * sizeof(double));
  });
  return state;
}

Eigen::VectorXd StateLayout::moved(const Subdomains& old, const Eigen::VectorXd& state) const {
  Eigen::VectorXd result(own_size());
  old.move({state.data(), static_cast<std::size_t>(state.size())}, starts_, 1,
           partition_.subdomains(), {result.data(), static_cast<std::size_t>(result.size())});
  return result;
}

Eigen::VectorXd StateLayout::migrated(ArchiveReader& archive, const BoundaryStates& stored) const {
  const MomentField moments(components_ * partition_.points());
  archive.get_part("state", point_size_ * partition_.first_point(), moments.numbers());
  Eigen::VectorXd state = with_moments(moments);
  const int first_boundary = partition_.first_boundary();
  for (int b = first_boundary; b < first_boundary + partition_.boundary_points(); ++b) {
    if (states_.length(b) == 0) continue;
    archive.get_part("state", point_size_ * space_.points() + stored.offset(b),
                     {state.data() + boundary(b), states_.length(b)});
  }
  return state;
}

}  // namespace rarefy
