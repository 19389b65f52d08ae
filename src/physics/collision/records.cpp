#include "physics/collision/records.hpp"

#include <algorithm>
#include <cstring>
#include <type_traits>

#include "base/parallel/words.hpp"

namespace rarefy {
namespace {

/// Format 1 has only the first of them.
constexpr std::size_t record_numbers = 50, format_1_numbers = 10;

/// In the order of the checkpoint.
template <class Visit>
void visit_numbers(CollisionRecord& record, Visit visit) {
  visit(record.level);
  visit(record.excess);
  visit(record.cached.level);
  visit(record.cached.size);
  visit(record.cached.unit);
  visit(record.cached.theta);
  for (double& component : record.cached.velocity) visit(component);
  visit(record.cost);
  visit(record.evaluations);
  visit(record.box.modes);
  visit(record.box.widening);
  visit(record.box.core.density);
  std::ranges::for_each(record.box.core.velocity, visit);
  visit(record.box.core.theta);
  CollisionRecord::Remainder& remainder = record.remainder;
  visit(remainder.interval);
  visit(remainder.age);
  visit(remainder.deviation);
  visit(remainder.theta);
  for (double& component : remainder.velocity) visit(component);
  for (GradMoments* moments : {&remainder.source, &remainder.moments}) {
    for (Vector& row : moments->stress) std::ranges::for_each(row, visit);
    std::ranges::for_each(moments->heat, visit);
  }
  visit(record.recent_deviation);
}

}  // namespace

CollisionRecords::CollisionRecords(int count, int nodes, int records_each)
    : each(records_each),
      points("collision::records", count * each),
      cache("collision::cache", count, nodes + nodes % 2) {}

CollisionRecords::CollisionRecords(const CollisionRecords& like, std::size_t count, double* words)
    : each(like.each),
      points(reinterpret_cast<CollisionRecord*>(words), count * each),
      cache(reinterpret_cast<float*>(points.data() + count * each), count, like.cache.extent(1)) {}

void CollisionRecords::copy(std::size_t row, const CollisionRecords& from,
                            std::size_t source) const {
  std::ranges::copy(from.of(source), of(row).begin());
  const std::size_t length = cache.extent(1);
  std::copy_n(from.cache.data() + source * length, length, cache.data() + row * length);
}

void CollisionRecords::save(ArchiveWriter& archive) const {
  std::vector<double> numbers;
  for (std::size_t row = 0; row < points.size(); ++row) {
    visit_numbers(points(row), [&](auto value) { numbers.push_back(value); });
  }
  archive.put_part("records", numbers);
  archive.put_part("cache", as_words(cache));
}

void CollisionRecords::load(ArchiveReader& archive, std::size_t first_point) const {
  // In format 1, each point's cached row follows its record.
  const bool interleaved = archive.lacks("cache");
  const std::size_t row_words = cache.extent(1) / 2;
  const std::size_t stored = interleaved ? format_1_numbers : record_numbers;
  const std::size_t stride = stored + (interleaved ? row_words : 0);
  std::vector<double> numbers(stride * points.size());
  archive.get_part("records", first_point * each * stride, numbers);
  if (!interleaved) archive.get_part("cache", first_point * row_words, as_words(cache));
  for (std::size_t row = 0; row < points.size(); ++row) {
    const double *next = &numbers[row * stride], *end = next + stored;
    visit_numbers(points(row), [&](auto& value) {
      if (next < end) value = static_cast<std::remove_reference_t<decltype(value)>>(*next++);
    });
    if (interleaved && row_words > 0) std::memcpy(&cache(row, 0), next, row_words * sizeof(double));
  }
}

}  // namespace rarefy
