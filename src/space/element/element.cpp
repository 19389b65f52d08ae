#include "space/element/element.hpp"

namespace rarefy {

Element::Element(int order, const std::vector<int>& axes) : rule_(gauss_rule(order + 1)) {
  for (const int a : axes) {
    strides_[a] = points_;
    points_ *= side();
  }
  const auto& w = rule_.weights;
  for (int i = 0; i < side(); ++i) trace_.push_back(lagrange(i, 1));
  for (int i = 0; i < side(); ++i) {
    for (int j = 0; j < side(); ++j) {
      advection_.push_back((trace_[i] * trace_[j] - w[j] * slope(i, j)) / w[i]);
    }
  }
}

double Element::slope(int i, int at) const {
  double sum = 0;
  for (int skipped = 0; skipped < side(); ++skipped) {
    if (skipped == i) continue;
    double product = 1 / (rule_.nodes[i] - rule_.nodes[skipped]);
    for (int j = 0; j < side(); ++j) {
      if (j == i || j == skipped) continue;
      product *= (rule_.nodes[at] - rule_.nodes[j]) / (rule_.nodes[i] - rule_.nodes[j]);
    }
    sum += product;
  }
  return sum;
}

double Element::weight(int point) const {
  double product = 1;
  for (int a = 0; a < 3; ++a) product *= strides_[a] > 0 ? rule_.weights[place(point, a)] : 1;
  return product;
}

double Element::lagrange(int place, double x) const {
  double product = 1;
  for (int j = 0; j < side(); ++j) {
    if (j != place) product *= (x - rule_.nodes[j]) / (rule_.nodes[place] - rule_.nodes[j]);
  }
  return product;
}

double Element::shape(int place, double from, double to) const {
  double mean = 0;
  for (int j = 0; j < side(); ++j) {
    mean += rule_.weights[j] * lagrange(place, from + (to - from) * rule_.nodes[j]);
  }
  return mean;
}

}  // namespace rarefy
