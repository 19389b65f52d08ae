#include <iostream>
#include <rarefy/rarefy.hpp>

int main() {
  auto couette = rarefy::Simulation::from_file("couette/case.yaml");
  couette.set("accuracy", "draft");
  const rarefy::Solution solution = couette.run();
  std::cout << "Wall shear: " << solution.boundary("x_min").traction[1] << " Pa\n";
  return solution.converged ? 0 : 1;
}
