#include "io/output/write_vtk.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <vtkCellArray.h>
#include <vtkCellData.h>
#include <vtkDoubleArray.h>
#include <vtkErrorCode.h>
#include <vtkIntArray.h>
#include <vtkNew.h>
#include <vtkPointData.h>
#include <vtkPoints.h>
#include <vtkPolyData.h>
#include <vtkRectilinearGrid.h>
#include <vtkSmartPointer.h>
#include <vtkStringArray.h>
#include <vtkUnsignedCharArray.h>
#include <vtkUnstructuredGrid.h>
#include <vtkXMLPolyDataWriter.h>
#include <vtkXMLRectilinearGridWriter.h>
#include <vtkXMLUnstructuredGridWriter.h>

#include <algorithm>
#include <array>
#include <map>
#include <span>

#include "base/core/errors.hpp"
#include "io/output/file_names.hpp"
#include "io/output/named_values.hpp"

namespace rarefy {
namespace {

/// The first and last point along each axis.
using Extent = std::array<int, 6>;

/// Adds a tuple to an array, which is made on first use.
template <class Array = vtkDoubleArray>
void append_tuple(vtkFieldData* data, const char* name, std::span<const double> values) {
  vtkDataArray* array = data->GetArray(name);
  if (array == nullptr) {
    const vtkNew<Array> made;
    made->SetName(name);
    made->SetNumberOfComponents(static_cast<int>(values.size()));
    data->AddArray(made);
    array = made;
  }
  array->InsertNextTuple(values.data());
}

template <class Array = vtkDoubleArray>
void append_value(vtkFieldData* data, const char* name, double value) {
  append_tuple<Array>(data, name, {&value, 1});
}

vtkSmartPointer<vtkDoubleArray> double_array(const char* name, std::span<const double> values) {
  auto array = vtkSmartPointer<vtkDoubleArray>::New();
  array->SetName(name);
  array->SetNumberOfValues(static_cast<vtkIdType>(values.size()));
  std::copy(values.begin(), values.end(), array->GetPointer(0));
  return array;
}

/// VTK writes to memory, since it neither replaces a file atomically nor says why a write failed.
/// Inline base64 keeps every bit, and keeps the file well-formed XML.
template <class Writer>
std::string xml_text(vtkDataSet* data, double time, bool axisymmetric = false) {
  append_value(data->GetFieldData(), "TimeValue", time);
  if (axisymmetric) append_value<vtkIntArray>(data->GetFieldData(), "axisymmetric", 1);
  const vtkNew<Writer> writer;
  writer->SetInputData(data);
  writer->SetDataModeToBinary();
  writer->SetCompressorTypeToNone();
  writer->SetHeaderTypeToUInt64();
  writer->WriteToOutputStringOn();
  if (writer->Write() == 0 || writer->GetErrorCode() != vtkErrorCode::NoError) {
    throw RunError(fmt::format("VTK could not write a file: {}",
                               vtkErrorCode::GetStringFromErrorCode(writer->GetErrorCode())));
  }
  return writer->GetOutputString();
}

std::size_t slab_axis(const Fields& fields) {
  std::size_t longest = 0;
  for (std::size_t axis = 1; axis < 3; ++axis) {
    if (fields.count(axis) >= fields.count(longest)) longest = axis;
  }
  return longest;
}

Extent slab_extent(const Fields& fields, int piece, int pieces) {
  Extent extent{};
  for (std::size_t axis = 0; axis < fields.edges.size(); ++axis) {
    const std::size_t count = fields.count(axis);
    const bool cut = axis == slab_axis(fields);
    extent[2 * axis] = static_cast<int>(cut ? count * piece / pieces : 0);
    extent[2 * axis + 1] = static_cast<int>(cut ? count * (piece + 1) / pieces : count);
  }
  return extent;
}

bool has_solids(const Fields& fields) {
  return std::any_of(fields.cells.begin(), fields.cells.end(),
                     [](const CellState& cell) { return cell.solid; });
}

void append_cell(vtkCellData* data, const Fields& fields, std::size_t index, bool with_solids) {
  const CellState& cell = fields.cells[index];
  for_each_moment(cell, [&](const char* name, auto values) { append_tuple(data, name, values); });
  append_value<vtkIntArray>(data, "directions", cell.directions);
  append_value<vtkIntArray>(data, "modes", cell.modes);
  for (const std::size_t field : field_list(fields.gas, 0))
    append_value(data, field_name(field, fields.gas).c_str(), field_value(cell, field));
  for (std::size_t s = 0; s < fields.gas.species.size(); ++s) {
    // Glyphs and streamlines need a vector. That of a species x_A would take a name of A's.
    const std::string& name = fields.gas.species[s];
    if (name.starts_with("x_") || name.starts_with("y_") || name.starts_with("z_")) continue;
    append_tuple(data, ("velocity_" + name).c_str(), cell.species[s].velocity);
  }
  for (int part = 0; part < 2 && fields.oscillates(); ++part) {
    CellState swing = fields.parts[part][index];
    for_each_part_value(swing, fields.gas, [&](const std::string& name, auto values) {
      append_tuple(data, (name + part_suffixes[part]).c_str(), values);
    });
  }
  // ParaView's charts have no other way to get at the centres.
  if (fields.dimensions() == 1) {
    append_value(data, "x", (fields.edges[0][index] + fields.edges[0][index + 1]) / 2);
  }
  if (with_solids) {
    append_value<vtkUnsignedCharArray>(data, "solid", cell.solid ? 1 : 0);
    append_value<vtkUnsignedCharArray>(data, vtkDataSetAttributes::GhostArrayName(),
                                       cell.solid ? vtkDataSetAttributes::HIDDENCELL : 0);
  }
}

void set_coordinates(vtkRectilinearGrid* grid, const std::array<std::span<const double>, 3>& axes) {
  grid->SetXCoordinates(double_array("x", axes[0]));
  grid->SetYCoordinates(double_array("y", axes[1]));
  grid->SetZCoordinates(double_array("z", axes[2]));
}

const char* xml_type(vtkDataArray* array) {
  if (array->GetDataType() == VTK_DOUBLE) return "Float64";
  return array->GetDataType() == VTK_INT ? "Int32" : "UInt8";
}

/// The corners of a point, a line or a rectangle, in order around it.
std::vector<Vector> corners_of(const SurfaceElement& element) {
  if (element.normal[0] * element.normal[1] != 0) {
    const auto [x, y] = element.chord();
    const Vector& centre = element.centre;
    return {{centre[0] - x / 2, centre[1] - y / 2, 0}, {centre[0] + x / 2, centre[1] + y / 2, 0}};
  }
  std::vector<Vector> corners{element.centre};
  for (int axis = 0; axis < 3; ++axis) {
    if (element.size[axis] == 0) continue;
    std::vector<Vector> far(corners.rbegin(), corners.rend());
    for (Vector& corner : corners) corner[axis] -= element.size[axis] / 2;
    for (Vector& corner : far) corner[axis] += element.size[axis] / 2;
    corners.insert(corners.end(), far.begin(), far.end());
  }
  return corners;
}

}  // namespace

int piece_count(const Fields& fields, int ranks) {
  if (fields.unstructured()) return file_names::unstructured;
  return std::min(ranks, static_cast<int>(fields.count(slab_axis(fields))));
}

std::string fields_vtr(const Fields& fields, int piece, int pieces) {
  Extent extent = slab_extent(fields, piece, pieces);
  const vtkNew<vtkRectilinearGrid> grid;
  grid->SetExtent(extent.data());
  const std::array<double, 1> origin{};
  std::array<std::span<const double>, 3> coordinates{origin, origin, origin};
  std::array<int, 3> end{1, 1, 1};
  for (std::size_t axis = 0; axis < fields.edges.size(); ++axis) {
    end[axis] = extent[2 * axis + 1];
    coordinates[axis] =
        std::span(fields.edges[axis]).first(end[axis] + 1).subspan(extent[2 * axis]);
  }
  set_coordinates(grid, coordinates);

  const bool with_solids = has_solids(fields);
  for (int k = extent[4]; k < end[2]; ++k) {
    for (int j = extent[2]; j < end[1]; ++j) {
      for (int i = extent[0]; i < end[0]; ++i) {
        append_cell(grid->GetCellData(), fields, i + fields.count(0) * (j + fields.count(1) * k),
                    with_solids);
      }
    }
  }
  grid->GetCellData()->SetActiveScalars("number_density");
  grid->GetCellData()->SetActiveVectors("velocity");
  return xml_text<vtkXMLRectilinearGridWriter>(grid, fields.time, fields.axisymmetric);
}

std::string fields_vtu(const Fields& fields) {
  const vtkNew<vtkUnstructuredGrid> grid;
  const vtkNew<vtkPoints> points;
  points->SetDataTypeToDouble();
  grid->Allocate(std::ssize(fields.cells));
  std::map<Point, vtkIdType> numbers;
  for (std::size_t cell = 0; cell < fields.cells.size(); ++cell) {
    std::array<vtkIdType, 4> ids{};
    for (std::size_t k = 0; k < ids.size(); ++k) {
      const Point& corner = fields.corners[cell][k];
      const auto [entry, fresh] = numbers.try_emplace(corner, points->GetNumberOfPoints());
      if (fresh) points->InsertNextPoint(corner[0], corner[1], 0);
      ids[k] = entry->second;
    }
    const bool triangle = ids[2] == ids[3];
    grid->InsertNextCell(triangle ? VTK_TRIANGLE : VTK_QUAD, triangle ? 3 : 4, ids.data());
    append_cell(grid->GetCellData(), fields, cell, false);
  }
  grid->SetPoints(points);
  for (const std::vector<double>& ends : fields.edges)
    append_tuple(grid->GetFieldData(), "domain", ends);
  grid->GetCellData()->SetActiveScalars("number_density");
  grid->GetCellData()->SetActiveVectors("velocity");
  return xml_text<vtkXMLUnstructuredGridWriter>(grid, fields.time, fields.axisymmetric);
}

// VTK's writer of this list wants to run the ranks itself, and to write the pieces in place.
std::string fields_pvtr(const Fields& fields, const Snapshot& snapshot) {
  const vtkNew<vtkCellData> data;
  append_cell(data, fields, 0, has_solids(fields));
  std::string arrays;
  for (int i = 0; i < data->GetNumberOfArrays(); ++i) {
    vtkDataArray* array = data->GetArray(i);
    arrays += fmt::format("      <PDataArray type=\"{}\" Name=\"{}\" NumberOfComponents=\"{}\"/>\n",
                          xml_type(array), array->GetName(), array->GetNumberOfComponents());
  }
  std::string pieces;
  for (int piece = 0; piece < snapshot.pieces; ++piece) {
    pieces += fmt::format("    <Piece Extent=\"{}\" Source=\"{}\"/>\n",
                          fmt::join(slab_extent(fields, piece, snapshot.pieces), " "),
                          file_names::snapshot_piece(snapshot.index, piece));
  }
  constexpr const char* mark =
      R"(      <DataArray type="Int32" Name="axisymmetric" NumberOfTuples="1" format="ascii">1</DataArray>
)";
  return fmt::format(R"(<?xml version="1.0"?>
<VTKFile type="PRectilinearGrid" version="1.0">
  <PRectilinearGrid WholeExtent="{}" GhostLevel="0">
    <FieldData>
      <DataArray type="Float64" Name="TimeValue" NumberOfTuples="1" format="ascii">{}</DataArray>
{}    </FieldData>
    <PCellData Scalars="number_density" Vectors="velocity">
{}    </PCellData>
    <PCoordinates>
      <PDataArray type="Float64" Name="x"/>
      <PDataArray type="Float64" Name="y"/>
      <PDataArray type="Float64" Name="z"/>
    </PCoordinates>
{}  </PRectilinearGrid>
</VTKFile>
)",
                     fmt::join(slab_extent(fields, 0, 1), " "), fields.time,
                     fields.axisymmetric ? mark : "", arrays, pieces);
}

// The format is ParaView's own, so VTK has no writer for it.
std::string series_pvd(const std::vector<Snapshot>& snapshots) {
  std::string entries;
  for (const Snapshot& snapshot : snapshots) {
    entries += fmt::format("    <DataSet timestep=\"{}\" part=\"0\" file=\"{}\"/>\n", snapshot.time,
                           file_names::snapshot(snapshot.index, snapshot.pieces));
  }
  return fmt::format(R"(<?xml version="1.0"?>
<VTKFile type="Collection" version="0.1">
  <Collection>
{}  </Collection>
</VTKFile>
)",
                     entries);
}

std::string boundaries_vtp(const std::vector<BoundaryFigures>& boundaries, double time,
                           bool axisymmetric) {
  const vtkNew<vtkPolyData> surface;
  const vtkNew<vtkPoints> points;
  points->SetDataTypeToDouble();
  const vtkNew<vtkCellArray> cells;
  const vtkNew<vtkStringArray> names;
  names->SetName("boundary_names");
  vtkCellData* data = surface->GetCellData();
  for (const BoundaryFigures& boundary : boundaries) {
    const auto number = static_cast<double>(names->InsertNextValue(boundary.name));
    for (const SurfaceElement& element : boundary.elements) {
      const std::vector<Vector> corners = corners_of(element);
      cells->InsertNextCell(static_cast<int>(corners.size()));
      for (const Vector& corner : corners) {
        cells->InsertCellPoint(points->InsertNextPoint(corner.data()));
      }
      append_value<vtkIntArray>(data, "boundary", number);
      append_tuple(data, "normal", element.normal);
      for_each_load(element.load,
                    [&](const char* name, auto values) { append_tuple(data, name, values); });
      append_value(data, "area", element.area);
    }
  }
  surface->SetPoints(points);
  switch (cells->GetMaxCellSize()) {
    case 1:
      surface->SetVerts(cells);
      break;
    case 2:
      surface->SetLines(cells);
      break;
    default:
      surface->SetPolys(cells);
  }
  surface->GetFieldData()->AddArray(names);
  return xml_text<vtkXMLPolyDataWriter>(surface, time, axisymmetric);
}

std::string distribution_vtr(const DistributionSample& sample, double time) {
  const auto& [x, y, z] = sample.nodes;
  const vtkNew<vtkRectilinearGrid> grid;
  grid->SetDimensions(static_cast<int>(x.size()), static_cast<int>(y.size()),
                      static_cast<int>(z.size()));
  set_coordinates(grid, {x, y, z});
  std::vector<double> weights;
  for (const double weight_z : sample.weights[2]) {
    for (const double weight_y : sample.weights[1]) {
      for (const double weight_x : sample.weights[0]) {
        weights.push_back(weight_x * weight_y * weight_z);
      }
    }
  }
  grid->GetPointData()->SetScalars(double_array("f", sample.f));
  grid->GetPointData()->AddArray(double_array("weight", weights));
  append_tuple(grid->GetFieldData(), "position", sample.position);
  return xml_text<vtkXMLRectilinearGridWriter>(grid, time);
}

}  // namespace rarefy
