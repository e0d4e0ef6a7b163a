#include "kernels/elastic/bank/simd_bank.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/elastic/bank/simd_bank.cpp"
#include <hwy/foreach_target.h>
// foreach_target.h must come first.
#include <hwy/highway.h>

#include "kernels/elastic/bank/bank_solver-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace eccentra::HWY_NAMESPACE {

void solve_by_bank(ElasticTask& task, const Ground& ground, const BankPlan& plan, BankMemory& memory,
                   std::vector<bool>& solved) {
  if (task.effort.wide) {
    BankSolver<double, 0>(task, ground, plan, memory).solve(solved);
  } else if (task.systems->modes == 2) {
    BankSolver<float, 2>(task, ground, plan, memory).solve(solved);
  } else if (task.systems->modes == 4 &&
             task.systems->components() == 2) {  // the same two, on a base that turns
    BankSolver<float, 4>(task, ground, plan, memory).solve(solved);
  } else {
    BankSolver<float, 0>(task, ground, plan, memory).solve(solved);
  }
}

}  // namespace eccentra::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace eccentra {

HWY_EXPORT(solve_by_bank);

void simd_solve_by_bank(ElasticTask& task, const Ground& ground, const BankPlan& plan,
                        std::vector<bool>& solved) {
  thread_local BankMemory memory;
  HWY_DYNAMIC_DISPATCH(solve_by_bank)(task, ground, plan, memory, solved);
}

}  // namespace eccentra
#endif
