#pragma once

#include <vtkDataSet.h>
#include <vtkLogger.h>
#include <vtkNew.h>
#include <vtkSmartPointer.h>
#include <vtkStringOutputWindow.h>

#include <filesystem>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "io/output/read_vtk.hpp"

// From a VTK file's name to its meshes, for this folder's readers. A bad file throws InputError.

namespace rarefy {

[[noreturn]] void refuse_vtk(const std::filesystem::path& file, const std::string& cause);

/// VTK's readers print their complaints and go on. This collects them instead.
class VtkComplaints {
 public:
  VtkComplaints();
  VtkComplaints(const VtkComplaints&) = delete;
  VtkComplaints& operator=(const VtkComplaints&) = delete;
  ~VtkComplaints();

  void throw_if_any(const std::filesystem::path& file) const;

 private:
  vtkSmartPointer<vtkOutputWindow> earlier_ = vtkOutputWindow::GetInstance();
  vtkLogger::Verbosity verbosity_ = vtkLogger::GetCurrentVerbosityCutoff();
  vtkNew<vtkStringOutputWindow> window_;
};

/// The files of one time.
struct VtkStep {
  std::optional<double> time;
  std::vector<std::filesystem::path> files;
  bool counted = false;  ///< `time` may be a count of steps
};

/// Of a .pvd. Any other file is its own step.
VtkStep chosen_step(const std::filesystem::path& file, const VtkChoice& choice);

vtkSmartPointer<vtkDataSet> read_data_set(const std::filesystem::path& file);

using VtkPart = std::pair<std::filesystem::path, vtkSmartPointer<vtkDataSet>>;

/// The meshes in the files. Of a .vtm's, those of fewer dimensions than another are left out.
std::vector<VtkPart> read_parts(const std::vector<std::filesystem::path>& files);

std::optional<double> time_of(vtkDataSet* data);

}  // namespace rarefy
