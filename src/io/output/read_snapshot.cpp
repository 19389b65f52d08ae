#include <fmt/format.h>
#include <vtkCellData.h>
#include <vtkDataArray.h>
#include <vtkIdList.h>
#include <vtkNew.h>
#include <vtkRectilinearGrid.h>

#include <algorithm>
#include <cmath>
#include <string_view>

#include "io/output/named_values.hpp"
#include "io/output/read_vtk.hpp"
#include "io/output/vtk_files.hpp"

namespace rarefy {
namespace {

GasLabels labels_among(vtkCellData* data) {
  constexpr std::string_view fraction = "mole_fraction_";
  GasLabels gas{.species = {}, .rotates = data->HasArray(field_kind(rotation_field).name) != 0};
  for (int i = 0; i < data->GetNumberOfArrays(); ++i) {
    const std::string_view name = data->GetArrayName(i) != nullptr ? data->GetArrayName(i) : "";
    const auto is_part = [&](const char* suffix) {
      return name.ends_with(suffix) &&
             data->HasArray((std::string("pressure") + suffix).c_str()) != 0;
    };
    if (name.starts_with(fraction) && std::ranges::none_of(part_suffixes, is_part))
      gas.species.emplace_back(name.substr(fraction.size()));
  }
  return gas;
}

void take_edges(vtkRectilinearGrid* grid, Fields& fields) {
  for (vtkDataArray* axis :
       {grid->GetXCoordinates(), grid->GetYCoordinates(), grid->GetZCoordinates()}) {
    if (axis == nullptr || axis->GetNumberOfTuples() < 2) break;
    std::vector<double>& edges = fields.edges.emplace_back();
    for (vtkIdType i = 0; i < axis->GetNumberOfTuples(); ++i) {
      edges.push_back(axis->GetComponent(i, 0));
    }
  }
}

void take_corners(const std::filesystem::path& file, vtkDataSet* grid, Fields& fields) {
  vtkDataArray* domain = grid->GetFieldData()->GetArray("domain");
  if (domain == nullptr || domain->GetNumberOfTuples() != 2 || domain->GetNumberOfComponents() != 2)
    refuse_vtk(file, "it holds no rectilinear grid, nor a mesh that rarefy wrote");
  for (const int axis : {0, 1})
    fields.edges.push_back({domain->GetComponent(axis, 0), domain->GetComponent(axis, 1)});
  const vtkNew<vtkIdList> points;
  for (vtkIdType cell = 0; cell < grid->GetNumberOfCells(); ++cell) {
    grid->GetCellPoints(cell, points);
    const vtkIdType count = points->GetNumberOfIds();
    const auto known = [&](vtkIdType point) {
      return point >= 0 && point < grid->GetNumberOfPoints() &&
             std::isfinite(grid->GetPoint(point)[0] + grid->GetPoint(point)[1]);
    };
    if (count < 3 || count > 4 || !std::all_of(points->begin(), points->end(), known))
      refuse_vtk(file, fmt::format("cell {} is no triangle or quadrilateral", cell));
    Corners& corners = fields.corners.emplace_back();
    for (vtkIdType k = 0; k < 4; ++k)
      std::copy_n(grid->GetPoint(points->GetId(std::min(k, count - 1))), 2, corners[k].begin());
  }
}

}  // namespace

Fields read_snapshot(const std::filesystem::path& file) {
  const std::filesystem::path part = chosen_step(file, {}).files.front();
  const vtkSmartPointer<vtkDataSet> grid = read_data_set(part);
  if (grid->GetNumberOfCells() == 0) refuse_vtk(part, "it holds no cells");
  Fields fields;
  fields.time = time_of(grid).value_or(0);
  fields.gas = labels_among(grid->GetCellData());
  fields.axisymmetric = grid->GetFieldData()->HasArray("axisymmetric") != 0;
  if (vtkRectilinearGrid* rectilinear = vtkRectilinearGrid::SafeDownCast(grid)) {
    take_edges(rectilinear, fields);
  } else {
    take_corners(part, grid, fields);
  }

  const auto count = static_cast<vtkIdType>(
      fields.unstructured() ? fields.corners.size()
                            : fields.count(0) * fields.count(1) * fields.count(2));
  const bool with_solids = grid->GetCellData()->HasArray("solid") != 0;
  const bool oscillates = grid->GetCellData()->HasArray("pressure_in_phase") != 0;
  const bool with_modes = grid->GetCellData()->HasArray("modes") != 0;
  for (vtkIdType index = 0; index < count; ++index) {
    const auto read = [&](const char* name, std::span<double> values) {
      vtkDataArray* array = grid->GetCellData()->GetArray(name);
      if (array == nullptr || array->GetNumberOfTuples() != count ||
          array->GetNumberOfComponents() != static_cast<int>(values.size())) {
        refuse_vtk(part, fmt::format("it lacks the cell array {} that rarefy writes", name));
      }
      array->GetTuple(index, values.data());
    };
    CellState& cell = fields.cells.emplace_back();
    for_each_moment(cell, read);
    cell.species.resize(fields.gas.species.size());
    for_each_further_value(cell, fields.gas, [&](std::size_t field, double& number) {
      read(field_name(field, fields.gas).c_str(), {&number, 1});
    });
    for (int k = 0; k < 2 && oscillates; ++k) {
      for_each_part_value(fields.parts[k].emplace_back(cell), fields.gas,
                          [&](const std::string& name, auto values) {
                            read((name + part_suffixes[k]).c_str(), values);
                          });
    }
    double value = 0;
    read("directions", {&value, 1});
    cell.directions = static_cast<int>(value);
    if (with_modes) read("modes", {&value, 1});
    cell.modes = with_modes ? static_cast<int>(value) : 0;
    if (with_solids) read("solid", {&value, 1});
    cell.solid = with_solids && value != 0;
    for (int k = 0; k < 2 && oscillates; ++k) fields.parts[k].back().solid = cell.solid;
  }
  return fields;
}

}  // namespace rarefy
