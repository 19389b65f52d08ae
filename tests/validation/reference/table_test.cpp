#include "validation/reference/helpers.hpp"
#include "validation/reference/text.hpp"

namespace rarefy::reference_tests {
namespace {

using testing::HasSubstr;

std::string utf16(const std::string& ascii) {
  std::string bytes = "\xFF\xFE";
  for (const char c : ascii) bytes.append({c, '\0'});
  return bytes;
}

TEST(Table, EveryWayOfSavingGivesTheSameData) {
  const std::vector<std::string> variants = {
      "x,number_density,temperature\n0.00025,1.5e21,300.5\n0.00075,2e21,1310\n",
      "\xEF\xBB\xBFx,n,T\r\n0.00025,1.5e21,300.5\r\n0.00075,2e21,1310",
      "x,n,T\r0.00075,2e21,1310\r\r0.00025,1.5e21,300.5\r",
      utf16("x\tn\tT\r\n0.00025\t1.5e21\t300.5\r\n0.00075\t2e21\t1310\r\n"),
      "sep=;\nx;n;T\n0,00025;1,5E+21;300,5\n0,00075;2E+21;1.310\n",
      "x;n;T\n0.00025;1.5e21;300,5\n0.00075;2e21;1.310\n",
      "x n T\n0,00025 1,5e21 300,5\n0,00075 2e21 1310\n",
      "\"x\",\"n\",\"T\"\n\"0,00025\",\"1,5e21\",\"300,5\"\n\"0,00075\",\"2e21\",\"1 310\"\n",
      "x,n,T\n.00025,+1.5e21,300.5\n.00075,2e21,\"1,310\"\n",
      "  X  NRHO  TEMP\n  2.5D-04  1.5D+21  3.005d2\n  7.5D-04  0.2+022  1310.\n",
      "Couette flow,,\nRun "
      "3,2024,\n2024,12,25\n,,\nx,n,T,\n0.00025,1.5e21,300.5,\n0.00075,2e21,1310,\n",
      "# a b c\n# x n T\n# made by us\n0.00025 1.5e21 300.5 # wall\n0.00075 2e21 1310\n",
      "x,n,T\n0.00025,1.5e21,300.5\nx,n,T\n0.00075,2e21,1310\nTotal,3.5e21,1610.5\nend of file\n",
      "x [mm]  n [1/cm^3]  T (degC)\n0.25 1.5e15 27.35\n0.75 2e15 1036.85\n",
      "x/\xB5m;n (10^21 m-3);T [\xB0"
      "C]\n250;1,5;27,35\n750;2;1036,85\n",
      "x_mm,Number density (m⁻³),T in K\n0.25,1.5e21,300.5\n0.75,2e21,1310\n",
      "x [mm],n,T [K]\nmm,m^-3,-\n0.25,1.5e21,300.5\n0.75,2e21,1310\n",
      "x,rho,T\nmm,kg/m3,K\n0.25,9.945e-5,300.5\n0.75,1.326e-4,1310\n",
      ",x,density,T,remark\n0,0.00025,1.5e21,300.5,cold\n1,0.00075,2e21,1310,hot\n",
      "| x | density | T |\n|---|---|---|\n| 0.00025 | 9.945e-5 | 300.5 |\n| 0.00075 | 1.326e-4 | "
      "1310 |\n",
      "TITLE = \"run\"\nVARIABLES = \"x\", \"n\", \"T\"\nZONE I=2\n0.00025 1.5e21 300.5\n0.00075 "
      "2e21 1310\n",
      "xlo,xhi,n,rho,T\n0,0.0005,1.5e21,1,300.5\n0.0005,0.001,2e21,1,1310\n"};
  for (const std::string& text : variants) {
    SCOPED_TRACE(text);
    Reference reference;
    EXPECT_NO_THROW(reference = parsed(text));
    EXPECT_THAT(ends(reference), are({0, 0.5, 0.5, 1}));
    EXPECT_THAT(values(reference, "number_density"), are({1.5e21, 2e21}));
    EXPECT_THAT(values(reference, "temperature"), are({300.5, 1310}));
  }
}

TEST(Table, EachFaultIsNamedWithItsPlace) {
  const std::vector<std::pair<std::string, std::string>> faults = {
      {"", "data: holds no table"},
      {"PK\x03\x04", "save the table as CSV"},
      {"x,T\n1e-4,300\n2e-4,3o1\n3e-4,302\n", "data:3: \"3o1\" in column 2 is not a finite number"},
      {"x,T\n1e-4,3o0\n2e-4,301\n3e-4,302\n", "data:2: \"3o0\""},
      {"x,T\n1e-4,300\n2e-4,301\n3e-4,inf\n", "data:4: \"inf\""},
      {"x,n,T\n#DIV/0!,1,300\n2e-4,1,301\n", "data:2: \"#DIV/0!\""},
      {"x,n,T\n(1e-4),1,300\n2e-4,1,301\n", "data:2: \"(1e-4)\""},
      {"x,T\nle-4,300\n2e-4,301\n3e-4,302\n", "data:2: \"le-4\""},
      {"x,T\n1e-4,300\n2e-4,301\n3e-4x,302\n", "data:4: \"3e-4x\""},
      {"x,n,T\n1e-4,1,300\n2e-4,1,300\n3e-4,1", "data:4: has 2 cells where the other rows have 3"},
      {"x,T\n1e-4,300\nsecond run\n2e-4,301\n", "data:3: \"second run\" interrupts the table"},
      {"x,T\n0,00025,300,5\n0,00075,301,5\n", "save the table with semicolons"},
      {"x;T\n0;1,234\n1;1,235\n",
       "data:2: \"1,234\" in column 2 has a decimal mark or a thousands"},
      {"x;T\n0.0001;300,5\n0.0002;301.25\n0.0003;1.302\n",
       "data:4: \"1.302\" in column 2 has a decimal"},
      {"x,T\n1e-4,300\n1e-4,301\n", "data:3: has the same coordinates as line 2"},
      {"x,n,T\n,1,300\n1e-4,1,301\n", "data:2: has no x"},
      {"x,T,temp\n1e-4,300,300\n", "(\"T\" and \"temp\") are both temperature"},
      {"x,velocity\n1e-4,300\n", "\"velocity\" does not name a component"},
      {"x,t\n1e-4,300\n", "may be time or temperature"},
      {"x [furlong],T\n1e-4,300\n", "\"furlong\", which is not a known unit of x"},
      {"x,T/T0\n1e-4,1\n", "'2=NAME*SCALE'"},
      {"x,n [kg/m3]\n1e-4,1\n", "not a known unit of number_density"},
      {"n,T\n1e21,300\n", "no column is a coordinate"},
      {"1e-4 300\n2e-4 301\n", "column 1 (0.0001), column 2 (300)"},
      {"x,T\n0.25,300\n0.75,300\n0.99,300\n", "if it is in mm, give --columns 'x=x[mm]'"},
      {"x,T\n-4e-4,300\n4e-4,300\n", "--columns 'x=x+0.0005'"},
      {"x,T\n1e-4,300\n2e-3,300\n", "they are not the same domain"},
      {"y,T\n1e-4,300\n2e-4,300\n", "runs along y, and the result has no y"}};
  for (const auto& [text, message] : faults) EXPECT_THAT(refusal(text), HasSubstr(message)) << text;
}

TEST(Table, NumbersMustFillTheirCells) {
  for (const char* text :
       {"", "-", "1e", "1.2.3", "0x10", "1e999", "1,23.4", "0,125.0", "--1", "2024-12", "1 2"}) {
    EXPECT_FALSE(reading::parse_number(text)) << text;
  }
  EXPECT_EQ(reading::parse_number("-1.234.567,5", ','), -1234567.5);
  EXPECT_EQ(reading::parse_number("1.5-120"), 1.5e-120);
}

TEST(Table, MissingValuesAndEmptyCellsAreGaps) {
  const auto temperature =
      values(parsed("x,n,T\n1e-4,1e21,NaN\n2e-4,0,0\n3e-4,1e21,\n4e-4,1e21,300\n"), "temperature");
  EXPECT_THAT(temperature,
              testing::ElementsAre(testing::IsNan(), testing::IsNan(), testing::IsNan(), 300));
}

TEST(Columns, KnowsTheNamesOfOtherPrograms) {
  for (const char* header :
       {"x,u,v,w", "distance,U_0,U_1,U_2", "Points:0,UMean:0,UMean:1,UMean:2", "xc,u1,u2,u3",
        "x-coordinate,x-velocity,y-velocity,z-velocity", "X,Vx,Vy,Vz",
        "x,UMean_Ar_x,UMean_Ar_y,UMean_Ar_z", "x,Velocity (x),Velocity (y),Velocity (z)"}) {
    const Reference reference = parsed(std::string(header) + "\n5e-4,1,2,3\n");
    EXPECT_THAT(values(reference, "velocity_x"), are({1})) << header;
    EXPECT_THAT(values(reference, "velocity_y"), are({2})) << header;
    EXPECT_THAT(values(reference, "velocity_z"), are({3})) << header;
  }
}

TEST(Columns, AStandardErrorTakesItsUnitButNoOffset) {
  const auto field = named(parsed("x,T [degF],T_err [degF]\n5e-4,32,1.8\n"), "temperature");
  EXPECT_THAT(field.values, are({273.15}));
  EXPECT_THAT(field.errors, are({1}));
}

TEST(Columns, AStandardErrorWithNoUnitTakesThatOfItsField) {
  const auto field = named(parsed("x,v [km/s],v_stderr\n5e-4,2,0.1\n"), "velocity_y");
  EXPECT_THAT(field.errors, are({100}));
}

TEST(Columns, TheOptionNamesRescalesAndLeavesOut) {
  const std::string text = "s [mm],Tgas/T0,tau,n\n-0.25,1.1,2,40\n0.25,1.2,2,41\n";
  for (const char* option :
       {"x+5e-4,T*300,stress_xy*-1,-", "s=x+5e-4, Tgas/T0=temperature*3e+2, 3=pxy*-1, n=-"}) {
    const Reference reference = parsed(text, option);
    EXPECT_THAT(ends(reference), are({0, 0.5, 0.5, 1}));
    EXPECT_THAT(values(reference, "temperature"), are({330, 360}));
    EXPECT_THAT(values(reference, "stress_xy"), are({-2, -2}));
    EXPECT_EQ(reference.fields.size(), 2U);
  }
  EXPECT_THAT(refusal(text, "x,T"), HasSubstr("2 names for the 4 columns"));
  EXPECT_THAT(refusal(text, "9=x"), HasSubstr("no column \"9\""));
  EXPECT_THAT(refusal(text, "1=warmth"), HasSubstr("\"warmth\" is not a name"));
  EXPECT_THAT(refusal(text, "1=x,s=y"), HasSubstr("named twice"));
}

TEST(Columns, SaysWhatItRenamedAndLeftOut) {
  const Reference reference = parsed("x,rhoN,Mach\n5e-4,1e21,2\n");
  EXPECT_THAT(reference.notes, mentions("\"rhoN\" as number_density"));
  EXPECT_THAT(reference.notes, mentions("left out \"Mach\""));
}

std::string column_of_x(const std::vector<double>& millimetres) {
  std::string text = "x[mm],T\n";
  for (const double x : millimetres) text += std::to_string(x) + ",300\n";
  return text;
}

TEST(Bins, ComeFromCentresThatFillTheDomain) {
  EXPECT_THAT(ends(parsed(column_of_x({0.167, 0.5, 0.833}))),
              are({0, 1. / 3, 1. / 3, 2. / 3, 2. / 3, 1}));
  EXPECT_THAT(ends(parsed(column_of_x({0.05, 0.25, 0.7}))), are({0, 0.1, 0.1, 0.4, 0.4, 1}));
  EXPECT_THAT(ends(parsed(column_of_x({0.1, 0.3, 0.9}))), are({0, 0.2, 0.2, 0.4, 0.8, 1}));
}

TEST(Bins, EdgesAndPointsAreToldApartAloud) {
  const Reference edges = parsed(column_of_x({0, 0.125, 0.25, 0.375, 0.5, 0.625, 0.75, 0.875}));
  EXPECT_DOUBLE_EQ(edges.bins.back().high[0], 1e-3);
  EXPECT_THAT(edges.notes, mentions("the low edges of 8 equal bins"));
  const Reference points = parsed(column_of_x({0, 0.5, 1}));
  EXPECT_THAT(ends(points), are({0, 0, 0.5, 0.5, 1, 1}));
  EXPECT_THAT(points.notes, mentions("taken as points"));
}

TEST(Bins, WarnsOfPartialCoverAndOfAMissingAxis) {
  EXPECT_THAT(parsed(column_of_x({0.05, 0.15, 0.25, 0.35})).warnings, mentions("only 40%"));
  const Reference line = parsed(column_of_x({0.25, 0.75}), "", millimetre_box(2));
  EXPECT_THAT(line.warnings, mentions("averaged over y"));
  EXPECT_THAT(ends(line, 1), are({0, 1, 0, 1}));
}

TEST(Statements, GiveTheTimeTheLengthAndTheWalls) {
  const Reference reference = parsed(
      "# time = 0.84 us\n# L = 0.001\n# wall x=0: temperature = 273\n"
      "# wall y=L: shear_stress = -2.5 +- 0.001, heat_flux = 303 +- 0.2, energy_flux = 1 +- 1\n"
      "x,T\n5e-4,300\n");
  EXPECT_DOUBLE_EQ(reference.time.value_or(0), 8.4e-7);
  EXPECT_THAT(reference.lengths, are({1e-3}));
  EXPECT_THAT(reference.walls,
              testing::ElementsAre(testing::FieldsAre("y_max", "shear_stress", -2.5, 0.001),
                                   testing::FieldsAre("y_max", "heat_flux", 303, 0.2)));
}

TEST(Table, AColumnOfTimesPicksTheRowsAtOurs) {
  ReferenceTarget target = millimetre_box();
  target.time = 1e-6;
  const Reference reference = parsed("t [us],x,T\n1,5e-4,300\n2,5e-4,310\n", "", target);
  EXPECT_THAT(values(reference, "temperature"), are({300}));
}

}  // namespace
}  // namespace rarefy::reference_tests
