#include "io/output/read_vtk.hpp"

#include <fmt/format.h>
#include <vtkCellData.h>
#include <vtkDataArray.h>
#include <vtkIdList.h>
#include <vtkNew.h>
#include <vtkPointData.h>

#include <algorithm>
#include <limits>

#include "io/output/vtk_files.hpp"

namespace rarefy {
namespace {

/// Appends the arrays' values to the table, and returns the cells or points that were not hidden.
std::vector<vtkIdType> append_columns(const std::filesystem::path& file, vtkDataSetAttributes* data,
                                      vtkIdType count, int hidden, VtkTable& table) {
  vtkDataArray* ghosts = data->GetArray(vtkDataSetAttributes::GhostArrayName());
  std::vector<vtkDataArray*> arrays;
  for (int i = 0; i < data->GetNumberOfArrays(); ++i) {
    vtkDataArray* array = data->GetArray(i);
    if (array == nullptr || array->GetName() == nullptr) continue;
    if (array->GetNumberOfTuples() < count) {
      refuse_vtk(file, fmt::format("the array {} is too short", array->GetName()));
    }
    if (array != ghosts) arrays.push_back(array);
  }
  std::vector<vtkIdType> rows;
  for (vtkIdType i = 0; i < count && !arrays.empty(); ++i) {
    if (ghosts == nullptr || (ghosts->GetVariantValue(i).ToInt() & hidden) == 0) rows.push_back(i);
  }
  if (rows.empty()) return rows;

  const bool first = table.columns.empty();
  std::size_t next = 0;
  for (vtkDataArray* array : arrays) {
    const int components = array->GetNumberOfComponents();
    for (int component = 0; component < components; ++component, ++next) {
      if (first) table.columns.push_back({array->GetName(), component, components, {}});
      if (next >= table.columns.size() || table.columns[next].name != array->GetName()) {
        refuse_vtk(file, "its arrays differ from those of the other parts");
      }
      for (const vtkIdType row : rows) {
        table.columns[next].values.push_back(array->GetComponent(row, component));
      }
    }
  }
  if (next < table.columns.size()) refuse_vtk(file, "it lacks arrays that the other parts have");
  return rows;
}

void append_points(const std::filesystem::path& file, vtkDataSet* data, VtkTable& table) {
  const int hidden = vtkDataSetAttributes::DUPLICATEPOINT | vtkDataSetAttributes::HIDDENPOINT;
  for (const vtkIdType point :
       append_columns(file, data->GetPointData(), data->GetNumberOfPoints(), hidden, table)) {
    Vector position{};
    data->GetPoint(point, position.data());
    for (int axis = 0; axis < 3; ++axis) table.position[axis].push_back(position[axis]);
  }
}

void append_cells(const std::filesystem::path& file, vtkDataSet* data, VtkTable& table) {
  const int hidden = vtkDataSetAttributes::DUPLICATECELL | vtkDataSetAttributes::HIDDENCELL;
  const vtkNew<vtkIdList> points;
  for (const vtkIdType cell :
       append_columns(file, data->GetCellData(), data->GetNumberOfCells(), hidden, table)) {
    data->GetCellPoints(cell, points);
    if (points->GetNumberOfIds() == 0) refuse_vtk(file, fmt::format("cell {} is empty", cell));
    constexpr double huge = std::numeric_limits<double>::max();
    Vector low{huge, huge, huge};
    Vector high{-huge, -huge, -huge};
    for (const vtkIdType point : *points) {
      if (point < 0 || point >= data->GetNumberOfPoints()) {
        refuse_vtk(file, fmt::format("cell {} has a point that the mesh lacks", cell));
      }
      Vector position{};
      data->GetPoint(point, position.data());
      for (int axis = 0; axis < 3; ++axis) {
        low[axis] = std::min(low[axis], position[axis]);
        high[axis] = std::max(high[axis], position[axis]);
      }
    }
    for (int axis = 0; axis < 3; ++axis) {
      table.position[axis].push_back((low[axis] + high[axis]) / 2);
      table.size[axis].push_back(high[axis] - low[axis]);
    }
  }
}

}  // namespace

VtkTables read_vtk(const std::filesystem::path& file, const VtkChoice& choice) {
  const VtkStep step = chosen_step(file, choice);
  VtkTables tables;
  for (const auto& [part, data] : read_parts(step.files)) {
    if (!tables.time) tables.time = time_of(data);
    const VtkComplaints complaints;
    append_cells(part, data, tables.cells);
    append_points(part, data, tables.points);
    complaints.throw_if_any(part);
  }
  if (step.time && !step.counted) tables.time = step.time;
  if (step.counted && !tables.time) tables.step = step.time;
  return tables;
}

}  // namespace rarefy
