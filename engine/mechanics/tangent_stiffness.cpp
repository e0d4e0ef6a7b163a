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

const TangentStiffness::Factors& TangentStiffness::factors() const {
  if (!factors_) {
    auto fresh = std::make_shared<Factors>();
    fresh->setShift(mechanism_stiffness).compute(whole_);
    factors_ = std::move(fresh);
  }
  return *factors_;
}

void TangentStiffness::add(const SpringLine& spring, double stiffness) {
  if (blocks_.empty()) {
    for (const auto& [row, left] : spring.terms)
      for (const auto& [column, right] : spring.terms)
        whole_.coeffRef(row, column) += stiffness * left * right;
    factors_.reset();
    return;
  }
  const Eigen::Index first = spring.terms[0].first;
  const Eigen::Vector3d line(spring.terms[0].second, spring.terms[1].second, spring.terms[2].second);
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
  return blocks_.empty() ? Eigen::VectorXd(whole_ * motion) : product(&Block::stiffness, motion);
}

Eigen::VectorXd TangentStiffness::solve(const Eigen::VectorXd& forces) const {
  return blocks_.empty() ? Eigen::VectorXd(factors().solve(forces)) : product(&Block::flexibility, forces);
}

Eigen::Index TangentStiffness::falling() const {
  Eigen::Index count = blocks_.empty() ? (factors().vectorD().array() < 0).count() : 0;
  for (const Block& block : blocks_) count += block.falling;
  return count;
}

std::vector<Eigen::VectorXd> TangentStiffness::falling_motions() const {
  std::vector<Eigen::VectorXd> modes;
  const Eigen::VectorXd pivots = blocks_.empty() ? factors().vectorD() : Eigen::VectorXd();
  for (Eigen::Index i = 0; i < pivots.size() && modes.size() < 2; ++i)
    if (pivots[i] < 0)
      modes.emplace_back(
          factors().permutationPinv() *
          factors().matrixU().solve(Eigen::VectorXd(Eigen::VectorXd::Unit(pivots.size(), i))).normalized());
  for (std::size_t b = 0; b < blocks_.size() && modes.size() < 2; ++b) {
    if (blocks_[b].falling == 0) continue;
    const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solved(blocks_[b].stiffness);
    for (Eigen::Index m = 0; m < blocks_[b].falling; ++m)
      modes.emplace_back(Eigen::VectorXd::Zero(static_cast<Eigen::Index>(blocks_.size()) * size_))
          .segment(static_cast<Eigen::Index>(b) * size_, size_) = solved.eigenvectors().col(m);
  }
  return modes;
}

std::optional<Eigen::VectorXd> TangentStiffness::unstable_motion(const Eigen::VectorXd& loads) const {
  const Eigen::Index count = falling();
  if (count == 0) return std::nullopt;
  // Holding one displacement steadies one falling mode, if the rest of the structure gives less than that
  // mode takes.
  const Eigen::VectorXd response = solve(loads);
  if (count == 1 && loads.dot(response) < 0) return std::nullopt;

  const std::vector<Eigen::VectorXd> modes = falling_motions();
  if (std::abs(loads.dot(modes[0])) < 1e-12 * loads.norm()) return modes[0];
  const Eigen::VectorXd& other = count > 1 ? modes[1] : response;
  return (loads.dot(other) * modes[0] - loads.dot(modes[0]) * other).normalized();
}

}  // namespace eccentra
