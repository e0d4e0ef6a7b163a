#include "engine/mechanics/tangent_stiffness.hpp"

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>
#include <algorithm>
#include <cmath>

namespace eccentra {
namespace {

constexpr double mechanism_stiffness = 1e-10;

/// A change that multiplies or divides a block's determinant by less than this is too near a mechanism for
/// its inverse to be updated.
constexpr double least_pivot = 1e-4;

}  // namespace

TangentStiffness::TangentStiffness(const std::vector<Eigen::MatrixXd>& blocks)
    : size_(blocks.front().rows()) {
  for (const Eigen::MatrixXd& stiffness : blocks) invert(blocks_.emplace_back(Block{stiffness}));
}

void TangentStiffness::invert(Block& block) {
  const Eigen::Index size = block.stiffness.rows();
  if (const Eigen::LLT<Eigen::MatrixXd> factored(block.stiffness);
      factored.info() == Eigen::Success &&
      factored.matrixLLT().diagonal().cwiseAbs2().minCoeff() > least_pivot) {
    block = {std::move(block.stiffness), factored.solve(Eigen::MatrixXd::Identity(size, size))};
    return;
  }
  const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solved(block.stiffness);
  const Eigen::ArrayXd values = solved.eigenvalues();
  block.falling = (values < -mechanism_stiffness).count();
  block.mechanism = (values.abs() <= mechanism_stiffness).any();
  const Eigen::VectorXd inverses =
      (values.abs() > mechanism_stiffness).select(values, mechanism_stiffness).inverse();
  block.flexibility = solved.eigenvectors() * inverses.asDiagonal() * solved.eigenvectors().transpose();
}

void TangentStiffness::add(Eigen::Index first, const Eigen::Vector3d& line, double stiffness) {
  Block& block = blocks_[static_cast<std::size_t>(first / size_)];
  const Eigen::Index at = first % size_;
  block.stiffness.block<3, 3>(at, at) += stiffness * line * line.transpose();
  if (size_ == 3 || block.mechanism) return invert(block);
  // Sherman and Morrison's formula.
  const Eigen::VectorXd response = block.flexibility.middleCols<3>(at) * line;
  const double pivot = 1 + stiffness * line.dot(response.segment<3>(at));
  if (std::abs(pivot) < least_pivot || std::abs(pivot) > 1 / least_pivot) return invert(block);
  block.flexibility.noalias() -= (stiffness / pivot * response) * response.transpose();
  if (pivot < 0) block.falling += stiffness < 0 ? 1 : -1;
}

Eigen::VectorXd TangentStiffness::product(Eigen::MatrixXd Block::*matrix,
                                          const Eigen::VectorXd& vector) const {
  if (size_ > 3) return blocks_.front().*matrix * vector;
  Eigen::VectorXd found(vector.size());
  Eigen::Index first = 0;
  for (const Block& block : blocks_) {
    found.segment<3>(first) = (block.*matrix).topLeftCorner<3, 3>() * vector.segment<3>(first);
    first += 3;
  }
  return found;
}

Eigen::VectorXd TangentStiffness::times(const Eigen::VectorXd& motion) const {
  return product(&Block::stiffness, motion);
}

Eigen::VectorXd TangentStiffness::solve(const Eigen::VectorXd& forces) const {
  return product(&Block::flexibility, forces);
}

bool TangentStiffness::softens() const {
  return std::ranges::any_of(blocks_, [](const Block& block) { return block.falling > 0; });
}

std::optional<Eigen::VectorXd> TangentStiffness::unstable_motion(const Eigen::VectorXd& loads) const {
  Eigen::Index falling = 0;
  for (const Block& block : blocks_) falling += block.falling;
  if (falling == 0) return std::nullopt;
  // Holding one displacement steadies one falling mode, if the rest of the structure gives less than that
  // mode takes.
  const Eigen::VectorXd response = solve(loads);
  if (falling == 1 && loads.dot(response) < 0) return std::nullopt;

  std::vector<Eigen::VectorXd> modes;
  for (std::size_t b = 0; b < blocks_.size() && modes.size() < 2; ++b) {
    if (blocks_[b].falling == 0) continue;
    const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solved(blocks_[b].stiffness);
    for (Eigen::Index m = 0; m < blocks_[b].falling; ++m)
      modes.emplace_back(Eigen::VectorXd::Zero(loads.size()))
          .segment(static_cast<Eigen::Index>(b) * size_, size_) = solved.eigenvectors().col(m);
  }
  if (std::abs(loads.dot(modes[0])) < 1e-12 * loads.norm()) return modes[0];
  const Eigen::VectorXd& other = falling > 1 ? modes[1] : response;
  return (loads.dot(other) * modes[0] - loads.dot(modes[0]) * other).normalized();
}

}  // namespace eccentra
