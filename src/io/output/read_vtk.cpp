#include "io/output/read_vtk.hpp"

#include <fmt/format.h>
#include <vtkCellData.h>
#include <vtkDataArray.h>
#include <vtkDataSet.h>
#include <vtkDataSetReader.h>
#include <vtkGenericCell.h>
#include <vtkIdList.h>
#include <vtkLogger.h>
#include <vtkNew.h>
#include <vtkPointData.h>
#include <vtkRectilinearGrid.h>
#include <vtkSmartPointer.h>
#include <vtkStringOutputWindow.h>
#include <vtkUnsignedCharArray.h>
#include <vtkXMLDataElement.h>
#include <vtkXMLGenericDataObjectReader.h>
#include <vtkXMLUtilities.h>

#include <algorithm>
#include <cctype>
#include <cmath>
#include <limits>
#include <map>
#include <new>
#include <string_view>

#include "base/core/errors.hpp"
#include "io/output/atomic_file.hpp"
#include "io/output/named_values.hpp"

namespace rarefy {
namespace {

using Path = std::filesystem::path;

[[noreturn]] void refuse_vtk(const Path& file, const std::string& cause) {
  throw InputError(fmt::format("{}: cannot read this VTK file: {}", file.string(), cause));
}

/// VTK's readers print their complaints and go on. This collects them instead.
class Complaints {
 public:
  Complaints() {
    vtkOutputWindow::SetInstance(window_);
    vtkLogger::SetStderrVerbosity(vtkLogger::VERBOSITY_OFF);
  }
  Complaints(const Complaints&) = delete;
  Complaints& operator=(const Complaints&) = delete;
  ~Complaints() {
    vtkLogger::SetStderrVerbosity(verbosity_);
    vtkOutputWindow::SetInstance(earlier_);
  }

  void throw_if_any(const Path& file) const {
    std::string text = window_->GetOutput();
    if (text.empty()) return;
    // "ERROR: In SOURCE, line N", then "vtkClass (ADDRESS): what went wrong".
    text.erase(0, text.find('\n') + 1);
    text = text.substr(0, text.find('\n'));
    if (const auto start = text.find("): "); start != std::string::npos) text.erase(0, start + 3);
    refuse_vtk(file, text);
  }

 private:
  vtkSmartPointer<vtkOutputWindow> earlier_ = vtkOutputWindow::GetInstance();
  vtkLogger::Verbosity verbosity_ = vtkLogger::GetCurrentVerbosityCutoff();
  vtkNew<vtkStringOutputWindow> window_;
};

std::string extension_of(const Path& file) {
  std::string extension = file.extension().string();
  for (char& letter : extension) {
    letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  }
  return extension;
}

vtkSmartPointer<vtkDataSet> read_legacy(const Path& file) {
  const vtkNew<vtkDataSetReader> reader;
  reader->SetFileName(file.c_str());
  reader->ReadAllScalarsOn();
  reader->ReadAllVectorsOn();
  reader->ReadAllTensorsOn();
  reader->ReadAllFieldsOn();
  reader->Update();
  return reader->GetOutput();
}

vtkSmartPointer<vtkDataSet> read_xml(const Path& file) {
  const vtkNew<vtkXMLGenericDataObjectReader> reader;
  reader->SetFileName(file.c_str());
  reader->Update();
  return reader->GetOutputAsDataSet();
}

vtkSmartPointer<vtkDataSet> read_data_set(const Path& file) {
  std::error_code error;
  if (!std::filesystem::is_regular_file(file, error)) refuse_vtk(file, "there is no such file");
  const Complaints complaints;
  vtkSmartPointer<vtkDataSet> data;
  try {
    data = extension_of(file) == ".vtk" ? read_legacy(file) : read_xml(file);
  } catch (const std::bad_alloc&) {
    refuse_vtk(file, "it declares more data than memory holds");
  }
  complaints.throw_if_any(file);
  if (data == nullptr) refuse_vtk(file, "it holds no single mesh");
  return data;
}

vtkSmartPointer<vtkXMLDataElement> read_xml_tree(const Path& file) {
  const Complaints complaints;
  auto root = vtkSmartPointer<vtkXMLDataElement>::Take(
      vtkXMLUtilities::ReadElementFromString(read_whole_file(file).c_str()));
  complaints.throw_if_any(file);
  return root;
}

/// The files of one time.
struct Step {
  std::optional<double> time;
  std::vector<Path> files;
  bool counted = false;  ///< `time` may be a count of steps
};

Step chosen_step(const Path& file, const VtkChoice& choice) {
  if (extension_of(file) != ".pvd") return {std::nullopt, {file}};
  const auto root = read_xml_tree(file);
  vtkXMLDataElement* list = root ? root->FindNestedElementWithName("Collection") : nullptr;
  std::map<double, std::vector<Path>> entries;
  bool counted = true;
  for (int i = 0; list != nullptr && i < list->GetNumberOfNestedElements(); ++i) {
    vtkXMLDataElement* entry = list->GetNestedElement(i);
    const char* name = entry->GetAttribute("file");
    double time = 0;
    entry->GetScalarAttribute("timestep", time);
    if (name == nullptr || !std::isfinite(time)) continue;
    entries[time].push_back(file.parent_path() / name);
    counted = counted && time == std::floor(time) &&
              Path(name).stem().string().ends_with(fmt::format("{:.0f}", time));
  }
  if (entries.empty()) refuse_vtk(file, "it lists no data set");
  double time = entries.rbegin()->first;
  if (choice.time && (!counted || choice.time_step)) {
    const double wanted = *choice.time / choice.time_step.value_or(1);
    for (const auto& entry : entries) {
      if (std::abs(entry.first - wanted) < std::abs(time - wanted)) time = entry.first;
    }
  }
  return {time, entries[time], counted};
}

/// Adds the files under an element of a .vtm. OpenFOAM names its volume, and the zones beside that
/// repeat its cells.
void add_blocks(vtkXMLDataElement* element, const Path& folder, std::vector<Path>& files) {
  if (const char* name = element->GetAttribute("file")) files.push_back(folder / name);
  std::vector<vtkXMLDataElement*> blocks;
  for (int i = 0; i < element->GetNumberOfNestedElements(); ++i) {
    vtkXMLDataElement* block = element->GetNestedElement(i);
    const std::string_view name = block->GetAttribute("name") ? block->GetAttribute("name") : "";
    if (name == "internal" || name == "internalMesh") return add_blocks(block, folder, files);
    blocks.push_back(block);
  }
  for (vtkXMLDataElement* block : blocks) add_blocks(block, folder, files);
}

using Part = std::pair<Path, vtkSmartPointer<vtkDataSet>>;

/// The meshes in the files. Of a .vtm's, those of fewer dimensions than another are left out.
std::vector<Part> read_parts(const std::vector<Path>& files) {
  std::vector<Part> parts;
  for (const Path& file : files) {
    if (extension_of(file) != ".vtm") {
      parts.emplace_back(file, read_data_set(file));
      continue;
    }
    std::vector<Path> blocks;
    if (const auto root = read_xml_tree(file)) add_blocks(root, file.parent_path(), blocks);
    if (blocks.empty()) refuse_vtk(file, "it lists no data set");
    std::map<int, std::vector<Part>> by_dimension;
    for (const Path& block : blocks) {
      const auto data = read_data_set(block);
      const int type = data->GetNumberOfCells() > 0 ? data->GetCellType(0) : VTK_EMPTY_CELL;
      const vtkNew<vtkGenericCell> cell;
      cell->SetCellType(type);
      by_dimension[cell->GetCellDimension()].emplace_back(block, data);
    }
    const auto& volume = by_dimension.rbegin()->second;
    parts.insert(parts.end(), volume.begin(), volume.end());
  }
  return parts;
}

std::optional<double> time_of(vtkDataSet* data) {
  for (const char* name : {"TimeValue", "TIME"}) {
    vtkDataArray* array = data->GetFieldData()->GetArray(name);
    if (array != nullptr && array->GetNumberOfTuples() > 0) return array->GetComponent(0, 0);
  }
  return std::nullopt;
}

/// Appends the arrays' values to the table, and returns the cells or points that were not hidden.
std::vector<vtkIdType> append_columns(const Path& file, vtkDataSetAttributes* data, vtkIdType count,
                                      int hidden, VtkTable& table) {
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

void append_points(const Path& file, vtkDataSet* data, VtkTable& table) {
  const int hidden = vtkDataSetAttributes::DUPLICATEPOINT | vtkDataSetAttributes::HIDDENPOINT;
  for (const vtkIdType point :
       append_columns(file, data->GetPointData(), data->GetNumberOfPoints(), hidden, table)) {
    Vector position{};
    data->GetPoint(point, position.data());
    for (int axis = 0; axis < 3; ++axis) table.position[axis].push_back(position[axis]);
  }
}

void append_cells(const Path& file, vtkDataSet* data, VtkTable& table) {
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

void take_corners(const Path& file, vtkDataSet* grid, Fields& fields) {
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

bool is_vtk_file(const Path& file) {
  constexpr std::array<std::string_view, 13> known = {".vtk",  ".vtm",  ".pvd", ".vtr",  ".vtu",
                                                      ".vti",  ".vtp",  ".vts", ".pvtr", ".pvtu",
                                                      ".pvti", ".pvtp", ".pvts"};
  return std::find(known.begin(), known.end(), extension_of(file)) != known.end();
}

VtkTables read_vtk(const Path& file, const VtkChoice& choice) {
  const Step step = chosen_step(file, choice);
  VtkTables tables;
  for (const auto& [part, data] : read_parts(step.files)) {
    if (!tables.time) tables.time = time_of(data);
    const Complaints complaints;
    append_cells(part, data, tables.cells);
    append_points(part, data, tables.points);
    complaints.throw_if_any(part);
  }
  if (step.time && !step.counted) tables.time = step.time;
  if (step.counted && !tables.time) tables.step = step.time;
  return tables;
}

Fields read_snapshot(const Path& file) {
  const Path part = chosen_step(file, {}).files.front();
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
