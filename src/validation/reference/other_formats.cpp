#include "validation/reference/other_formats.hpp"

#include <fmt/format.h>

#include <vector>

#include "base/core/errors.hpp"

namespace rarefy::reading {
namespace {

struct OtherFormat {
  std::vector<std::string_view> marks;
  const char* description;  ///< with the remedy
};

/// By the bytes that they start with.
const std::vector<OtherFormat>& formats_by_start() {
  static const std::vector<OtherFormat> formats = {
      {{"PK\x03\x04", "\xD0\xCF\x11\xE0"}, "a workbook or an archive; save the table as CSV"},
      {{"\x1F\x8B"}, "compressed; gunzip it first"},
      {{"BZh9", "\xFD\x37zXZ", "\x28\xB5\x2F\xFD"}, "compressed; unpack it first"},
      {{"\x89HDF"},
       "an HDF5 file; convert PICLas's state with piclas2vtk and give the .vtu, or open the file "
       "in ParaView and save it as .vtu"},
      {{"CDF\x01", "CDF\x02"}, "a netCDF or Exodus file; open it in ParaView and save it as .vtu"},
      {{"#!TDV", "#!SZPLT"},
       "a binary Tecplot file; in Tecplot, choose File > Write Data and the ASCII format"},
      {{"MATLAB 5"}, "a MATLAB file; save the table as CSV, with writetable"},
      {{"\x93NUMPY"}, "a NumPy array; save it as text, with numpy.savetxt"},
      {{"# vtk DataFile"}, "a legacy VTK file; end its name with .vtk"},
      {{"SPARTA ("}, "SPARTA's log; give the file that its `dump ID grid` command wrote"},
      {{"FORMAT\ntype:", "FORMAT\r\ntype:"},
       "an EnSight case; open it in ParaView and save it as .vtu"}};
  return formats;
}

/// By what their first lines hold.
const std::vector<OtherFormat>& formats_by_content() {
  static const std::vector<OtherFormat> formats = {
      {{"\nFoamFile\n", "\nFoamFile\r\n", "FoamFile\n{"},
       "one of OpenFOAM's own files, which hold no coordinates; run foamToVTK in the case, and "
       "give the .vtm or .vtk that it writes"},
      {{"<VTKFile "},
       "a VTK file; end its name as its type asks: .vtu, .vtr, .vti, .vts, .vtp, .vtm or .pvd"},
      {{"\"file-series-version\""}, "a list of files; give the one in it at the result's time"},
      {{"\ncreate_box ", "\ncreate_box\t"},
       "a SPARTA deck; run it, and give the file that its `dump ID grid` command writes"}};
  return formats;
}

}  // namespace

void refuse_other_format(std::string_view bytes, const std::string& origin) {
  const auto refuse = [&](const char* description) {
    throw InputError(fmt::format("{}: is {}", origin, description));
  };
  const std::string_view head = bytes.substr(0, 2048);
  for (const OtherFormat& format : formats_by_start()) {
    for (const auto mark : format.marks) {
      if (head.starts_with(mark)) refuse(format.description);
    }
  }
  for (const OtherFormat& format : formats_by_content()) {
    for (const auto mark : format.marks) {
      if (head.find(mark) != std::string_view::npos) refuse(format.description);
    }
  }
  if (origin.ends_with(".bin") && head.find('\0') != std::string_view::npos) {
    refuse("binary; if it is a SPARTA dump, drop .bin from its name in the deck, and run again");
  }
  if (origin.ends_with(".foam") || origin.ends_with(".OpenFOAM")) {
    refuse("the mark of an OpenFOAM case; run foamToVTK there, and give the .vtm or .vtk");
  }
}

}  // namespace rarefy::reading
