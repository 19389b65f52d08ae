#pragma once

namespace rarefy {

/// The pair potentials: Lennard-Jones's 12-6, and two that were computed ab initio.
enum class Potential { lennard_jones, helium, argon };

/// An ab initio potential's atom.
struct Atom {
  double mass = 0;     ///< kg
  double sigma = 0;    ///< m; about where the potential is 0
  double epsilon = 0;  ///< K; the depth of its well
};

Atom atom_of(Potential ab_initio);

/// V / epsilon, at a distance in sigma.
double reduced_potential(Potential potential, double distance);

}  // namespace rarefy
