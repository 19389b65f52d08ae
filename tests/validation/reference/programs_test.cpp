#include <fmt/ranges.h>

#include "validation/reference/helpers.hpp"

// What dsmcFoam, dsmcFoam+, PICLas, ParaView and grid2paraview write.

namespace rarefy::reference_tests {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

struct Array {
  std::string name;
  std::vector<double> values;  ///< of two cells
};

/// Two cells that fill the millimetre.
std::string two_cells(const std::vector<Array>& arrays, const std::string& field_data = "") {
  std::string text = fmt::format(
      "<VTKFile type='RectilinearGrid' version='0.1'><RectilinearGrid WholeExtent='0 2 0 1 0 1'>{}"
      "<Piece Extent='0 2 0 1 0 1'><CellData>",
      field_data);
  const auto add = [&](const Array& array, std::size_t components) {
    text += fmt::format(
        "<DataArray type='Float64' Name='{}' NumberOfComponents='{}' format='ascii'>{}</DataArray>",
        array.name, components, fmt::join(array.values, " "));
  };
  for (const Array& array : arrays) add(array, array.values.size() / 2);
  text += "</CellData><Coordinates>";
  for (const Array& axis : {Array{"x", {0, 5e-4, 1e-3}}, {"y", {0, 1e-3}}, {"z", {0, 1e-3}}})
    add(axis, 1);
  return text + "</Coordinates></Piece></RectilinearGrid></VTKFile>";
}

TEST_F(ReferenceFile, DsmcFoamGivesItsMeansAndNotItsWallFields) {
  const std::vector<double> none(6);
  const Reference reference = read("cells.vtr", two_cells({{"rhoN", {9e20, 3e21}},
                                                           {"rhoNMean", {1e21, 2e21}},
                                                           {"rhoM", {1, 1}},
                                                           {"rhoMMean", {6.63e-5, 1.326e-4}},
                                                           {"q", {0, 0}},
                                                           {"qMean", {0, 0}},
                                                           {"fD", none},
                                                           {"fDMean", none},
                                                           {"boundaryT", {0, 0}},
                                                           {"boundaryU", none},
                                                           {"momentumMean", none},
                                                           {"linearKEMean", {1, 1}},
                                                           {"internalT", {0, 0}},
                                                           {"overallT", {280, 290}},
                                                           {"translationalT", {300, 310}},
                                                           {"UMean", {1, 2, 3, 4, 5, 6}},
                                                           {"cellID", {0, 1}}}));
  EXPECT_THAT(fields_of(reference), ElementsAre("number_density", "velocity_x", "velocity_y",
                                                "velocity_z", "temperature"));
  EXPECT_THAT(values(reference, "number_density"), are({1e21, 2e21}));
  EXPECT_THAT(values(reference, "temperature"), are({300, 310}));
  EXPECT_THAT(reference.notes, mentions("only on walls"));
  EXPECT_THAT(reference.failures, testing::IsEmpty());
}

TEST(DsmcFoam, AMeanMassDensityIsBetterThanAnInstantsNumberDensity) {
  EXPECT_THAT(values(parsed("x,rhoN,rhoMMean\n5e-4,3e21,6.63e-5\n"), "number_density"),
              are({1e21}));
}

TEST(DsmcFoam, AWallFluxMayShowAtTheEndsOfALineButAHeatFluxIsKept) {
  const std::string walls = "x,rhoN,q\n0,1,300\n25e-5,1,0\n5e-4,1,0\n75e-5,1,0\n1e-3,1,300\n";
  EXPECT_THAT(fields_of(parsed(walls)), ElementsAre("number_density"));
  EXPECT_THAT(values(parsed("x,rhoN,q\n25e-5,1,-7\n75e-5,1,7\n"), "heat_flux_x"), are({-7, 7}));
}

TEST_F(ReferenceFile, DsmcFoamPlusEndsItsNamesWithAnySpecies) {
  const std::vector<double> tensor = {5, -2, 0, -2, 5, 0, 0, 0, 5, 6, -3, 0, -3, 6, 0, 0, 0, 6};
  std::vector<double> shear;
  for (const double value : tensor) shear.push_back(value < 0 ? -value : 0);
  for (const std::string species : {"Ar", "N2", "mixture", "N2cold", "H_1"}) {
    SCOPED_TRACE(species);
    std::vector<Array> arrays = {{"rhoN_", {1e21, 2e21}},
                                 {"Ttra_", {300, 310}},
                                 {"Tov_", {1, 1}},
                                 {"Trot_", {1, 1}},
                                 {"TError_", {0.01, 0.01}},
                                 {"dsmcNMean_", {20, 20}},
                                 {"U_", {1, 2, 3, 4, 5, 6}},
                                 {"wallHeatFlux_", {0, 0}},
                                 {"wallShearStress_", {0, 0}},
                                 {"heatFluxVector_", {7, 0, 0, 8, 0, 0}},
                                 {"shearStressTensor_", shear},
                                 {"pressureTensor_", tensor}};
    for (Array& array : arrays) array.name += species;
    const Reference reference = read("cells.vtr", two_cells(arrays));
    EXPECT_EQ(reference.fields.size(), 14U);
    EXPECT_THAT(values(reference, "temperature"), are({300, 310}));
    EXPECT_THAT(named(reference, "temperature").errors, are({}));
    EXPECT_THAT(values(reference, "velocity_y"), are({2, 5}));
    EXPECT_THAT(values(reference, "heat_flux_x"), are({7, 8}));
    EXPECT_THAT(values(reference, "stress_xy"), are({-2, -3}));
    arrays.pop_back();
    EXPECT_THAT(values(read("cells.vtr", two_cells(arrays)), "stress_xy"), are({-2, -3}));
  }
}

TEST(Species, StandForTheGasOnlyIfThereIsOne) {
  EXPECT_THAT(values(parsed("x,rhoN_N2,rhoN_mixture,rhoN_O2\n5e-4,4,5,1\n"), "number_density"),
              are({5}));
  EXPECT_THAT(values(parsed("x,n_He,n,n_Ar,n_He_err\n5e-4,4,5,1,1\n"), "number_density"), are({5}));
  for (const char* text : {"x,rhoN_N2,rhoN_O2\n5e-4,4,1\n", "x,rhoN_hot,rhoN_cold\n5e-4,4,1\n",
                           "x,Spec001_NumberDensity,Spec002_NumberDensity\n5e-4,4,1\n"}) {
    const std::string message = refusal(text);
    EXPECT_THAT(message, HasSubstr("no number_density of the whole gas"));
    EXPECT_THAT(values(parsed(text, advice_in(message)), "number_density"), are({4}));
  }
  EXPECT_THAT(refusal("x,rhoN_N2,Ttra_O2\n5e-4,4,1\n"), HasSubstr("of the whole gas"));
}

TEST_F(ReferenceFile, NamesThatOpenFoamCutAreMended) {
  const Reference line =
      read("line.xy",
           "#    distance translatio... rotational... heatFluxVe... heatFluxVe... heatFluxVe... "
           "UMean_mixt... UMean_mixt... UMean_mixt... rhoN_mixtu... momentumMe... momentumMe... "
           "momentumMe...\n5e-4 300 0 7 8 9 1 2 3 1e21 0 0 0\n");
  EXPECT_EQ(line.fields.size(), 8U);
  EXPECT_THAT(values(line, "temperature"), are({300}));
  EXPECT_THAT(values(line, "heat_flux_y"), are({8}));
  EXPECT_THAT(values(line, "velocity_z"), are({3}));
  EXPECT_THAT(refusal_of("line.xy", "# x translatio... translatio...\n5e-4 300 310\n"),
              HasSubstr("both temperature"));
}

TEST_F(ReferenceFile, ASamplesNameMayHoldSpeciesWallFieldsAndStrangers) {
  for (const char* name : {"line_overallT_translationalT.xy", "mid_line_Tov_Ar_Ttra_Ar.xy",
                           "line_Ma_N2cold_Ttra_N2cold.xy", "line_boundaryT_overallT.xy",
                           "line_rotationalT_translationalT.xy", "line_internalT_T.xy"}) {
    EXPECT_THAT(values(read(name, "25e-5 0 300\n75e-5 0 310\n"), "temperature"), are({300, 310}))
        << name;
  }
  EXPECT_THAT(values(read("line_T_custom_p.xy", "5e-4 300 1 5\n"), "pressure"), are({5}));
  EXPECT_THAT(values(read("line_fDMean_UMean.xy", "5e-4 0 0 0 1 2 3\n"), "velocity_y"), are({2}));
}

TEST_F(ReferenceFile, AVtmGivesItsVolumeAlone) {
  const std::string stamp =
      "<FieldData><DataArray type='Float64' Name='TimeValue' NumberOfTuples='1' "
      "format='ascii'>2e-6</DataArray></FieldData>";
  write("case_5/internal.vtr", two_cells({{"overallT", {300, 310}}}, stamp));
  write("case_5/wall.vtk",
        "# vtk DataFile Version 3.0\nwall\nASCII\nDATASET POLYDATA\nPOINTS 3 double\n0 0 0 0 1 0 0 "
        "0 1\n"
        "POLYGONS 1 4\n3 0 1 2\nCELL_DATA 1\nSCALARS overallT double\nLOOKUP_TABLE default\n273\n");
  ReferenceTarget target = millimetre_box();
  target.time = 2e-6;
  for (const char* volume : {"internal", "Block 0"}) {
    const Reference reference = read(
        "case_5.vtm",
        fmt::format(
            "<VTKFile type='vtkMultiBlockDataSet'><vtkMultiBlockDataSet><Block name='boundary'>"
            "<DataSet name='wall' file='case_5/wall.vtk'/></Block>"
            "<DataSet name='{}' file='case_5/internal.vtr'/></vtkMultiBlockDataSet></VTKFile>",
            volume),
        target);
    EXPECT_THAT(values(reference, "temperature"), are({300, 310}));
    EXPECT_EQ(reference.time, 2e-6);
  }
  EXPECT_THAT(refusal_of("loop.vtm", "<VTKFile><DataSet file='loop.vtm'/></VTKFile>"),
              HasSubstr("loop.vtm"));
}

TEST_F(ReferenceFile, PiclasGivesItsTotals) {
  const Reference reference =
      read("run_visuDSMC.vtr", two_cells({{"Spec001_Velo", {9, 9, 9, 9, 9, 9}},
                                          {"Spec001_NumberDensity", {1, 1}},
                                          {"Spec002_NumberDensity", {1, 1}},
                                          {"Total_Velo", {1, 2, 3, 4, 5, 6}},
                                          {"Total_TempTransX", {1, 1}},
                                          {"Total_TempTransY", {1, 1}},
                                          {"Total_NumberDensity", {1e21, 2e21}},
                                          {"Total_TempVib", {0, 0}},
                                          {"Total_SimPartNum", {20, 20}},
                                          {"Total_TempTransMean", {300, 310}},
                                          {"Total_PressTensXY", {-2, -3}},
                                          {"Total_HeatFlux", {7, 0, 0, 8, 0, 0}},
                                          {"DSMC_MCS_over_MFP", {0.1, 0.1}}}));
  EXPECT_EQ(reference.fields.size(), 9U);
  EXPECT_THAT(values(reference, "number_density"), are({1e21, 2e21}));
  EXPECT_THAT(values(reference, "velocity_y"), are({2, 5}));
  EXPECT_THAT(values(reference, "temperature"), are({300, 310}));
  EXPECT_THAT(values(reference, "stress_xy"), are({-2, -3}));
  EXPECT_THAT(values(reference, "heat_flux_x"), are({7, 8}));
  EXPECT_THAT(values(parsed("x,Spec001_VeloY\n5e-4,2\n"), "velocity_y"), are({2}));
  EXPECT_THAT(refusal("x,Total_VeloY,Total_TempTransX\n5e-4,2,300\n"), HasSubstr("along one axis"));
}

TEST(ParaView, ALineHasItsPointsWhereTheMaskIsSet) {
  const std::string rows =
      "0,0,0,0,0,0,-1e-3,5e-4,0\n300,1,2,3,1,125e-5,25e-5,5e-4,0\n"
      "304,1,2,3,1,15e-4,5e-4,5e-4,0\n306,1,2,3,1,15e-4,5e-4,5e-4,0\n"
      "nan,nan,nan,nan,0,3e-3,2e-3,5e-4,0\n";
  for (
      const char* header :
      {R"("T","U:0","U:1","U:2","vtkValidPointMask","arc_length","Points:0","Points:1","Points:2")",
       "T,U_0,U_1,U_2,vtkValidPointMask,arc_length,Points_0,Points_1,Points_2"}) {
    for (const std::size_t dimensions : {1, 2}) {
      const Reference line = parsed(header + ("\n" + rows), "", millimetre_box(dimensions));
      EXPECT_THAT(ends(line), are({0.25, 0.25, 0.5, 0.5}));
      EXPECT_THAT(values(line, "temperature"), are({300, 305}));
      EXPECT_THAT(values(line, "velocity_y"), are({2, 2}));
    }
  }
  EXPECT_THAT(refusal("T,vtkValidPointMask,Points:0\n0,0,1\n"), HasSubstr("inside the mesh"));
}

TEST(ParaView, ASpreadsheetsMagnitudesAndTensorsAreUnderstood) {
  const Reference sheet = parsed(
      "Point ID,Points_0,Points_1,Points_Magnitude,U_0,U_1,U_Magnitude,stress_0,stress_1,stress_2,"
      "stress_3,stress_4,stress_5\n0,5e-4,0,5e-4,3,4,5,10,11,12,13,14,15\n");
  EXPECT_THAT(values(sheet, "velocity_x"), are({3}));
  EXPECT_THAT(values(sheet, "stress_xy"), are({13}));
  // OpenFOAM's own table has them row by row.
  EXPECT_THAT(values(parsed("x,stress_0,stress_1,stress_2,stress_3,stress_4,stress_5\n"
                            "5e-4,10,11,12,13,14,15\n"),
                     "stress_xy"),
              are({11}));
}

TEST_F(ReferenceFile, Grid2ParaviewCountsStepsAndKeepsTheDumpsNames) {
  std::string entries;
  for (const int step : {100, 200}) {
    write(fmt::format("flow/flow_{}.vtr", step),
          two_cells(
              {{"id", {1, 2}}, {"f_number_density", {1e21, 1e19 * step}}, {"f_1[2]", {300, 310}}}));
    entries +=
        fmt::format("<DataSet timestep='{0}' group='' part='0' file='flow/flow_{0}.vtr'/>", step);
  }
  const std::string series = "<VTKFile><Collection>" + entries + "</Collection></VTKFile>";
  ReferenceTarget target = millimetre_box();
  target.time = 1e-6;
  const Reference bare = read("flow.pvd", series, target);
  EXPECT_FALSE(bare.time);
  EXPECT_THAT(bare.warnings, mentions("at step 200"));
  EXPECT_THAT(values(bare, "number_density"), are({1e21, 2e21}));

  write("in.flow",
        "timestep 1e-8\ncompute t thermal/grid all all press temp\n"
        "fix 1 ave/grid all 1 1 100 c_t[*]\ndump 1 grid all 100 out.* id f_1[2]\n");
  const Reference told = read("flow.pvd", series, target);
  EXPECT_DOUBLE_EQ(told.time.value_or(0), 1e-6);
  EXPECT_THAT(values(told, "number_density"), are({1e21, 1e21}));
  EXPECT_THAT(values(told, "temperature"), are({300, 310}));
}

TEST_F(ReferenceFile, ASeriesOfTimesGivesTheNearest) {
  write("a.vtr", two_cells({{"T", {300, 310}}}));
  write("b.vtr", two_cells({{"T", {400, 410}}}));
  ReferenceTarget target = millimetre_box();
  target.time = 1.01e-6;
  const Reference reference = read("s.pvd",
                                   "<VTKFile><Collection><DataSet timestep='1e-6' file='a.vtr'/>"
                                   "<DataSet timestep='2e-6' file='b.vtr'/></Collection></VTKFile>",
                                   target);
  EXPECT_EQ(reference.time, 1e-6);
  EXPECT_THAT(values(reference, "temperature"), are({300, 310}));
}

}  // namespace
}  // namespace rarefy::reference_tests
