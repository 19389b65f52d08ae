#include "io/output/vtk_files.hpp"

#include <fmt/format.h>
#include <vtkDataArray.h>
#include <vtkDataSetReader.h>
#include <vtkFieldData.h>
#include <vtkGenericCell.h>
#include <vtkXMLDataElement.h>
#include <vtkXMLGenericDataObjectReader.h>
#include <vtkXMLUtilities.h>

#include <algorithm>
#include <cctype>
#include <cmath>
#include <map>
#include <new>
#include <string_view>

#include "base/core/errors.hpp"
#include "io/output/atomic_file.hpp"

namespace rarefy {
namespace {

using Path = std::filesystem::path;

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

vtkSmartPointer<vtkXMLDataElement> read_xml_tree(const Path& file) {
  const VtkComplaints complaints;
  auto root = vtkSmartPointer<vtkXMLDataElement>::Take(
      vtkXMLUtilities::ReadElementFromString(read_whole_file(file).c_str()));
  complaints.throw_if_any(file);
  return root;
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

}  // namespace

bool is_vtk_file(const Path& file) {
  constexpr std::array<std::string_view, 13> known = {".vtk",  ".vtm",  ".pvd", ".vtr",  ".vtu",
                                                      ".vti",  ".vtp",  ".vts", ".pvtr", ".pvtu",
                                                      ".pvti", ".pvtp", ".pvts"};
  return std::find(known.begin(), known.end(), extension_of(file)) != known.end();
}

[[noreturn]] void refuse_vtk(const Path& file, const std::string& cause) {
  throw InputError(fmt::format("{}: cannot read this VTK file: {}", file.string(), cause));
}

VtkComplaints::VtkComplaints() {
  vtkOutputWindow::SetInstance(window_);
  vtkLogger::SetStderrVerbosity(vtkLogger::VERBOSITY_OFF);
}

VtkComplaints::~VtkComplaints() {
  vtkLogger::SetStderrVerbosity(verbosity_);
  vtkOutputWindow::SetInstance(earlier_);
}

void VtkComplaints::throw_if_any(const Path& file) const {
  std::string text = window_->GetOutput();
  if (text.empty()) return;
  // "ERROR: In SOURCE, line N", then "vtkClass (ADDRESS): what went wrong".
  text.erase(0, text.find('\n') + 1);
  text = text.substr(0, text.find('\n'));
  if (const auto start = text.find("): "); start != std::string::npos) text.erase(0, start + 3);
  refuse_vtk(file, text);
}

VtkStep chosen_step(const Path& file, const VtkChoice& choice) {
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

vtkSmartPointer<vtkDataSet> read_data_set(const Path& file) {
  std::error_code error;
  if (!std::filesystem::is_regular_file(file, error)) refuse_vtk(file, "there is no such file");
  const VtkComplaints complaints;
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

std::vector<VtkPart> read_parts(const std::vector<Path>& files) {
  std::vector<VtkPart> parts;
  for (const Path& file : files) {
    if (extension_of(file) != ".vtm") {
      parts.emplace_back(file, read_data_set(file));
      continue;
    }
    std::vector<Path> blocks;
    if (const auto root = read_xml_tree(file)) add_blocks(root, file.parent_path(), blocks);
    if (blocks.empty()) refuse_vtk(file, "it lists no data set");
    std::map<int, std::vector<VtkPart>> by_dimension;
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

}  // namespace rarefy
