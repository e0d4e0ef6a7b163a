#pragma once

#include <Eigen/SparseCore>
#include <cmath>

#include "engine/mechanics/springs.hpp"

namespace eccentra {

/// A row for each spring: its stretch for a unit of each unknown, times the root of its stiffness. The
/// stiffness matrix is this one's transpose times itself.
inline Eigen::SparseMatrix<double> strain_matrix(const std::vector<Spring>& springs, std::size_t unknowns) {
  std::vector<Eigen::Triplet<double>> entries;
  for (std::size_t row = 0; row < springs.size(); ++row)
    for (const Spring::Term& term : springs[row].stretch)
      entries.emplace_back(row, term.unknown, term.factor * std::sqrt(springs[row].stiffness));
  Eigen::SparseMatrix<double> strain(static_cast<Eigen::Index>(springs.size()),
                                     static_cast<Eigen::Index>(unknowns));
  strain.setFromTriplets(entries.begin(), entries.end());
  return strain;
}

}  // namespace eccentra
