#include <iostream>
#include <rarefy/rarefy.hpp>

// The library's exceptions keep their types on the way out of it.
int main() {
  try {
    rarefy::Simulation::from_file("absent.yaml").run();
  } catch (const rarefy::InputError& error) {
    std::cout << error.what() << '\n';
    return 0;
  }
  return 1;
}
