#pragma once

#include <complex>

#include "solvers/sweep/cell_matrix.hpp"

namespace rarefy {

/// The amplitudes of an oscillation, at a vector of nodes.
struct ComplexLanes {
  NodeLanes re{}, im{};

  ComplexLanes& operator+=(const ComplexLanes& other) { return *this = *this + other; }
  ComplexLanes& operator-=(const ComplexLanes& other) { return *this = *this - other; }
  friend ComplexLanes operator+(const ComplexLanes& a, const ComplexLanes& b) {
    return {a.re + b.re, a.im + b.im};
  }
  friend ComplexLanes operator-(const ComplexLanes& a, const ComplexLanes& b) {
    return {a.re - b.re, a.im - b.im};
  }
  friend ComplexLanes operator*(const ComplexLanes& a, const ComplexLanes& b) {
    return {a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
  }
  friend ComplexLanes operator*(const std::complex<double>& a, const ComplexLanes& b) {
    return {a.real() * b.re - a.imag() * b.im, a.real() * b.im + a.imag() * b.re};
  }
  friend ComplexLanes operator*(NodeLanes a, const ComplexLanes& b) { return {a * b.re, a * b.im}; }
  friend ComplexLanes operator*(double a, const ComplexLanes& b) { return {a * b.re, a * b.im}; }

  [[nodiscard]] ComplexLanes inverse() const {
    const NodeLanes factor = 1 / (re * re + im * im);
    return {factor * re, -factor * im};
  }
};

/// Lane by lane, the first where the mask holds, and the second elsewhere.
template <class Mask>
NodeLanes chosen(const Mask& mask, NodeLanes first, NodeLanes second) {
  return mask ? first : second;
}
template <class Mask>
ComplexLanes chosen(const Mask& mask, const ComplexLanes& first, const ComplexLanes& second) {
  return {mask ? first.re : second.re, mask ? first.im : second.im};
}

inline NodeLanes magnitude(NodeLanes x) { return x < 0 ? -x : x; }
inline NodeLanes magnitude(const ComplexLanes& x) { return magnitude(x.re) + magnitude(x.im); }

}  // namespace rarefy
