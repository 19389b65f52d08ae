#include "validation/reference/helpers.hpp"

namespace rarefy::reference_tests {
namespace {

using testing::HasSubstr;

const std::string tecplot_head = "TITLE = \"a zone, I=9\"\nVARIABLES = \"X\"\n\"Y\"\n\"T\"\n";

TEST(Tecplot, EveryPackingGivesTheSameData) {
  const std::string points = "25e-5 0 300\n75e-5 0 310\n";
  const std::string blocks = "25e-5 75e-5 0\n0 300 310\n";
  const std::string corners = "0 5e-4 1e-3 0 5e-4 1e-3\n3*0 3*1\n300 310\n";
  for (const std::string& text : std::vector<std::string>{
           tecplot_head +
               "ZONE T=\"line\"\n STRANDID=0, SOLUTIONTIME=0\n I=2, J=1, K=1, ZONETYPE=Ordered\n"
               " DATAPACKING=POINT\n DT=(SINGLE SINGLE SINGLE )\n" +
               points,
           tecplot_head + "DATASETAUXDATA Common.Zone=\"1\"\nzone i=2 f=block\nAUXDATA a=\"b\"\n" +
               blocks,
           tecplot_head + "ZONE\n" + points + "TEXT X=1, Y=2, T=\"3\"\n",
           tecplot_head + "ZONE I = 2, F = POINT\n25e-5, 0,\n# remark\n3.0D+02, 75e-5, 0, 310\n",
           "variables=x [mm],y(m),T\nzone i=2, datapacking=block\n0.25 0.75 2*0 300 310\n",
           tecplot_head + "ZONE I=3, J=2, DATAPACKING=BLOCK, VARLOCATION=([3]=CELLCENTERED)\n" +
               corners,
           tecplot_head +
               "ZONE NODES=6, ELEMENTS=2, ZONETYPE=FEQUADRILATERAL, DATAPACKING=BLOCK\n"
               "VARLOCATION=([1-2]=NODAL, [3]=CELLCENTERED)\n" +
               corners + "1 2 5 4\n2 3 6 5\n",
           tecplot_head +
               "ZONE N=6 E=2 F=FEBLOCK ET=QUADRILATERAL VARLOCATION=(NODAL,NODAL,CELLCENTERED)\n" +
               corners + "1 2 5 4 2 3 6 5\n",
           tecplot_head + "ZONE N=2 E=1 ZONETYPE=FELINESEG DATAPACKING=POINT\n" + points + "1 2\n",
           tecplot_head + "ZONE I=1\n25e-5 0 300\n" + tecplot_head + "ZONE I=2\n" + points}) {
    SCOPED_TRACE(text);
    Reference reference;
    EXPECT_NO_THROW(reference = parsed(text));
    EXPECT_THAT(ends(reference), are({0, 0.5, 0.5, 1}));
    EXPECT_THAT(values(reference, "temperature"), are({300, 310}));
  }
}

TEST(Tecplot, CellsTakeTheUnitOfTheirCoordinates) {
  const std::string text =
      "VARIABLES=s,theta\nZONE I=3 VARLOCATION=([2]=CELLCENTERED)\n0 0.2 1\n300 310\n";
  EXPECT_THAT(ends(parsed(text, "x[mm],T")), are({0, 0.2, 0.2, 1}));
}

TEST(Tecplot, ZonesInTimeMayShareTheirCoordinates) {
  ReferenceTarget target = millimetre_box();
  target.time = 2e-6;
  const Reference reference = parsed(tecplot_head +
                                         "ZONE I=2 SOLUTIONTIME=1e-6\n25e-5 0 1\n75e-5 0 2\n"
                                         "ZONE I=2 SOLUTIONTIME=2e-6 VARSHARELIST=([1,2]=1)\n3\n4\n"
                                         "ZONE I=2 SOLUTIONTIME=3e-6 D=(1,2)\n5\n6\n",
                                     "", target);
  EXPECT_THAT(values(reference, "temperature"), are({3, 4}));
  EXPECT_EQ(reference.time, 2e-6);
}

TEST(Tecplot, EachFaultIsNamed) {
  const std::vector<std::pair<std::string, std::string>> faults = {
      {"ZONE I=3 F=POINT\n1e-4 0 1\n2e-4 0 1\n", "fewer values"},
      {"ZONE I=1 F=POINT\n1e-4 0 1\n2e-4 0 1\n", "data:7: has more values"},
      {"ZONE I=2\n1e-4 2e-4\n0 0\n1 1\n", "add DATAPACKING"},
      {"ZONE I=1\n1e-4 0 ****\n", "not a finite number"},
      {"ZONE I=1\n1e-4 0 1\nZONE I=1\n1e-4 0 2\n", "keep one zone for each place"},
      {"ZONE I=9999 J=9999 K=9999 F=BLOCK\n1\n", "too large"},
      {"ZONE I=1 VARSHARELIST=([1]=4)\n0 1\n", "zone that is absent"},
      {"ZONE N=1 E=1 ZONETYPE=FELINESEG F=POINT\n1e-4 0 1\n1 2\n", "the node 2"},
      {"ZONE NODES=3 ELEMENTS=1 FACES=3 ZONETYPE=FEPOLYGON\n", "save it as .vtu"}};
  for (const auto& [zone, message] : faults) {
    EXPECT_THAT(refusal(tecplot_head + zone), HasSubstr(message)) << zone;
  }
}

}  // namespace
}  // namespace rarefy::reference_tests
