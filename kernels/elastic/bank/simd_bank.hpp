#pragma once

#include <vector>

#include "kernels/elastic/bank/bank_plan.hpp"

namespace eccentra {

/// Fills in the plan's members of a task, and marks those whose error estimates meet the tolerance. The
/// others must be solved again.
void simd_solve_by_bank(ElasticTask& task, const Ground& ground, const BankPlan& plan,
                        std::vector<bool>& solved);

}  // namespace eccentra
