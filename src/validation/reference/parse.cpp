#include "validation/reference/parse.hpp"

#include "validation/reference/bins.hpp"
#include "validation/reference/columns.hpp"
#include "validation/reference/snapshots.hpp"
#include "validation/reference/sparta.hpp"
#include "validation/reference/statements.hpp"
#include "validation/reference/text.hpp"

namespace rarefy {

Reference reading::interpret_table(Table table, const ReferenceTarget& target,
                                   const std::string& columns) {
  Reference reference;
  const Quantities quantities = identify_columns(table, target, columns);
  reference.notes = table.notes;
  reference.time = table.time;
  reference.lengths = table.box;
  reference.dsmc = !table.snapshots.empty();
  read_statements(table.comments, reference);
  if (quantities.rescaled) reference.lengths.clear();  // they may be in that unit too
  const std::vector<Bin> bins = place_rows(table, quantities, target, reference);
  gather_rows(table, quantities, bins, target, reference);
  return reference;
}

Reference parse_reference(std::string_view bytes, const std::string& origin,
                          const ReferenceTarget& target, const std::string& columns) {
  using namespace reading;
  const std::string text = decode(bytes, origin);
  return interpret_table(
      is_sparta_dump(text) ? parse_sparta_dump(text, origin) : parse_table(text, origin), target,
      columns);
}

}  // namespace rarefy
