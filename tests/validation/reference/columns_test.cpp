#include "validation/reference/helpers.hpp"

// A column that is mapped, or looks like a field, is compared or is an error.

namespace rarefy::reference_tests {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

TEST(Arithmetic, IsAFactorAndThenAnOffset) {
  const std::vector<std::pair<std::string, double>> sums = {
      {"T*100.5+300", 501},       {"T*100.5-100", 101},  {"T*1.+300", 302},
      {"T*1e2+3e+2", 500},        {"T+1.5e+002", 152},   {"T * 2.5 + 100", 105},
      {"T*-1.5+300", 297},        {"T*.5-0.125", 0.875}, {"T[degC]*2+100", 650.3},
      {"static-temperature*3", 6}};
  for (const auto& [name, value] : sums) {
    EXPECT_THAT(values(parsed("x,theta\n5e-4,2\n", "x," + name), "temperature"), are({value}))
        << name;
  }
  for (const char* name :
       {"T*1.5D+2", "T*1.5+300+1", "T+1*2", "T*2*3", "T*", "T*0", "T*1e999", "T*nan", "T*1 000"}) {
    EXPECT_THAT(refusal("x,theta\n5e-4,2\n", fmt::format("x,{}", name)),
                HasSubstr("cannot work out"))
        << name;
  }
}

TEST(Arithmetic, GivesAStandardErrorNoOffsetAndNoSign) {
  const auto field =
      named(parsed("x,a,b\n5e-4,2,0.1\n", "x,T*-10+300,T_err*-10+300"), "temperature");
  EXPECT_THAT(field.values, are({280}));
  EXPECT_THAT(field.errors, are({1}));
}

TEST(Columns, OneThatLooksLikeAFieldMustBeNamedOrLeftOut) {
  for (const std::string header :
       {"Tgas", "T_dsmc", "T2", "gasTemperature", "Static Press.", "mytemp", "p_exp", "rho_inf",
        "Velocity Magnitude", "speed", "Gas Heat Flux", "theta [K]", "f_tempgas_temp",
        "temperature_x", "mysteryNam..."}) {
    const std::string text = "x,n," + header + "\n5e-4,1e21,300\n";
    EXPECT_THAT(refusal(text), HasSubstr("leave it out with --columns 3=-")) << header;
    EXPECT_THAT(fields_of(parsed(text, "3=-")), ElementsAre("number_density")) << header;
    EXPECT_THAT(values(parsed(text, "3=T"), "temperature"), are({300})) << header;
  }
}

TEST(Columns, OtherQuantitiesAreLeftOutWithANote) {
  for (const std::string header :
       {"T_vib", "rotational_temperature", "wall pressure", "n_particles", "Mach",
        "mole_fraction_He", "pressure coefficient", "attempts", "volume [m3]", "Type"}) {
    EXPECT_THAT(parsed("x,n," + header + "\n5e-4,1e21,300\n").notes, mentions(header));
  }
}

TEST(Columns, OneWithNoValuesIsAnError) {
  for (const char* text :
       {"x,n,T\n1e-4,1e21,\n2e-4,1e21,NaN\n", "x,n,T\n1e-4,1e21,0\n2e-4,1e21,0\n",
        "x,n,T\n1e-4,1e21,1.5+300\n2e-4,1e21,1e200\n"}) {
    const std::string message = refusal(text);
    EXPECT_THAT(message, HasSubstr("no usable value of temperature")) << text;
    EXPECT_THAT(fields_of(parsed(text, advice_in(message))), ElementsAre("number_density"));
  }
}

TEST(Columns, AMappedOneIsNeverPassedOver) {
  EXPECT_THAT(refusal("x,a,TMean\n5e-4,1,2\n", "a=T"), HasSubstr("both temperature"));
  EXPECT_THAT(refusal("x,n,a\n5e-4,1,2\n", "a=T_stderr"), HasSubstr("which no column is"));
  EXPECT_THAT(refusal("x,T,a\n1e-4,1,noon\n2e-4,1,noon\n", "a=time"), HasSubstr("\"noon\""));
  EXPECT_THAT(values(parsed("x,rhoN,rhoNMean\n5e-4,1,2\n", "rhoN=n"), "number_density"), are({1}));
}

TEST(Columns, AMassDensityIsCheckedAgainstTheNumberDensity) {
  EXPECT_THAT(parsed("x,n,rho\n5e-4,1e21,6.634e-5\n").failures, IsEmpty());
  EXPECT_THAT(parsed("x,n,rho\n5e-4,1e21,1.326e-4\n").failures, mentions("differs by 100%"));
}

TEST(Remedies, ForCoordinatesWorkAsTheyAreGiven) {
  for (const char* text :
       {"Points:0,T\n0.125,1\n0.375,2\n0.625,3\n0.875,4\n", "xc,T\n-375,1\n-125,2\n125,3\n375,4\n",
        "x [mm],T\n-0.375,1\n-0.125,2\n0.125,3\n0.375,4\n",
        "xlo,xhi,T\n0,0.25,1\n0.25,0.5,2\n0.5,0.75,3\n0.75,1,4\n",
        "x,dx,T\n125,250,1\n375,250,2\n625,250,3\n875,250,4\n"}) {
    EXPECT_THAT(ends(parsed(text, advice_in(refusal(text)))),
                are({0, .25, .25, .5, .5, .75, .75, 1}))
        << text;
  }
  const std::string bare = "0.125 1\n0.875 2\n";
  EXPECT_THAT(ends(parsed(bare, "x,T," + advice_in(refusal(bare, "x,T")))),
              are({.125, .125, .875, .875}));
}

TEST(Remedies, ForAnotherAxisTurnTheComponentsToo) {
  const std::string text =
      "Points:0,Points:1,UMean:0,UMean:1,qy,pxy\n0,25e-5,1,2,3,4\n0,75e-5,5,6,7,8\n";
  const Reference turned = parsed(text, advice_in(refusal(text)));
  EXPECT_THAT(ends(turned), are({0, 0.5, 0.5, 1}));
  EXPECT_THAT(values(turned, "velocity_y"), are({1, 5}));
  EXPECT_THAT(values(turned, "velocity_x"), are({2, 6}));
  EXPECT_THAT(values(turned, "heat_flux_x"), are({3, 7}));
  EXPECT_THAT(values(turned, "stress_xy"), are({4, 8}));
}

TEST(OtherFormats, AreNamedWithAWayOut) {
  const std::vector<std::pair<std::string, std::string>> files = {
      {std::string("\x89HDF\r\n\x1A\n\0", 9), "piclas2vtk"},
      {"#!TDV112", "binary Tecplot"},
      {"/* OpenFOAM */\nFoamFile\n{\n class volScalarField;\n}\n", "foamToVTK"},
      {"<?xml version=\"1.0\"?>\n<VTKFile type=\"UnstructuredGrid\">", ".vtu"},
      {"{ \"file-series-version\" : \"1.0\" }", "list of files"},
      {"SPARTA (20 Jan 2025)\nStep CPU\n0 0\n100 0.1\n", "SPARTA's log"},
      {"seed 1\ncreate_box 0 1 0 1 0 1\n", "SPARTA deck"},
      {"ITEM: TIMESTEP\n1\nITEM: NUMBER OF SURFS\n1\n", "surface elements"},
      {"# TimeStep Number-of-rows\n10 3\n1 5\n2 5\n3 5\n", "other than `compute boundary`"},
      {"x,y,z,p,fD_x,fD_y,fD_z\n0,0,0,5,-5,1,0\n", "values on a wall"}};
  for (const auto& [text, message] : files) EXPECT_THAT(refusal(text), HasSubstr(message)) << text;
}

}  // namespace
}  // namespace rarefy::reference_tests
