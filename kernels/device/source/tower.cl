// Yielding towers, with a thread to a storey. A work group shares one tower, or as many low ones as it has
// room for. The arithmetic is that of kernels/inelastic/source, which the CPU runs too.

#define ECC_TOWER 1
#include "kernels/device/source/one_lane.cl"
#undef ECC_TOWER

// As one thread sees it. A thread whose tower is done has no rows, but still comes to every barrier.
struct Tower {
  GLOBAL struct Field* first_row;
  GLOBAL const unsigned* plan;
  SHARED_POINTER real* boards;  // [board][coordinate][pitch], and then a number for each thread
  unsigned pitch;
  unsigned side;   // the towers of the group
  unsigned place;  // this thread's among them
  unsigned rows;
  GLOBAL struct Floor* kept;  // if not null, this stands for the floor of its one row
};

FUNCTION GLOBAL struct Field* row_of(const struct Tower* tower, unsigned row) {
  return tower->first_row + row * tower->plan[ECC_PLAN_NUMBERS];
}

FUNCTION GLOBAL struct Floor* floor_at(const struct Tower* tower, unsigned row) {
  return tower->kept ? tower->kept
                     : (GLOBAL struct Floor*)(row_of(tower, row) + tower->plan[ECC_PLAN_HEAD]) - 1;
}

FUNCTION GLOBAL struct Floor* floor_of(const struct Tower* tower, struct Scheme scheme, unsigned row) {
  return floor_at(tower, row);
}

FUNCTION SHARED_POINTER real* board_at(const struct Tower* tower, int board, int coordinate) {
  return tower->boards + (board * freedoms + coordinate) * tower->pitch;
}

FUNCTION void post(const struct Tower* tower, unsigned row, int board, int coordinate, real value) {
  board_at(tower, board, coordinate)[row * ECC_LANES + LANE] = value;
}

FUNCTION real own_posted(const struct Tower* tower, unsigned row, int board, int coordinate) {
  return board_at(tower, board, coordinate)[row * ECC_LANES + LANE];
}

FUNCTION real posted(const struct Tower* tower, unsigned row, int board, int coordinate, int up,
                     bool wanted) {
  return wanted ? board_at(tower, board, coordinate)[(int)(row * ECC_LANES + LANE) + up * (int)tower->side]
                : 0;
}

// From a field of this thread's row to the same of another lane, counted on through the rows.
FUNCTION int distance_to(const struct Tower* tower, unsigned row, unsigned lane) {
  return ((int)(lane / ECC_LANES) - (int)row) * (int)tower->plan[ECC_PLAN_NUMBERS] * ECC_LANES +
         (int)(lane % ECC_LANES) - (int)LANE;
}

struct Neighbour {
  int distance;  // 0 if it is not wanted
};

FUNCTION struct Neighbour neighbour_of(const struct Tower* tower, unsigned row, int up, bool wanted) {
  const int lane = (int)(row * ECC_LANES + LANE) + (wanted ? up * (int)tower->side : 0);
  const struct Neighbour neighbour = {distance_to(tower, row, (unsigned)lane)};
  return neighbour;
}

FUNCTION real theirs(const struct Neighbour* neighbour, GLOBAL const real* field) {
  return neighbour->distance != 0 ? field[neighbour->distance] : 0;
}

FUNCTION real of_storey(const struct Tower* tower, unsigned row, GLOBAL const real* field, unsigned storey) {
  return field[distance_to(tower, row, storey * tower->side + tower->place)];
}

FUNCTION real highest_posted(const struct Tower* tower, int board) {
  real highest = 0;
  for (unsigned s = 0; s < tower->plan[ECC_PLAN_STOREYS]; ++s)
    highest = fmax(highest, board_at(tower, board, 0)[s * tower->side + tower->place]);
  return highest;
}

FUNCTION real sum_posted(const struct Tower* tower, int board, int coordinate) {
  real sum = 0;
  for (unsigned s = 0; s < tower->plan[ECC_PLAN_STOREYS]; ++s)
    sum += board_at(tower, board, coordinate)[s * tower->side + tower->place];
  return sum;
}

FUNCTION void multiply(const struct Tower* tower, unsigned matrix, int board) {
  for (unsigned row = 0; row < tower->rows; ++row) {
    GLOBAL const struct Field* entry = row_of(tower, row) + matrix;
    real sums[freedoms];
    EACH_FREEDOM(i) sums[i] = 0;
    for (unsigned s = 0; s < tower->plan[ECC_PLAN_STOREYS]; ++s) EACH_FREEDOM(j) {
        const real value = board_at(tower, board, j)[s * tower->side + tower->place];
        EACH_FREEDOM(i) sums[i] = fma(*(entry++)->value, value, sums[i]);
      }
    GLOBAL struct Floor* floor = floor_at(tower, row);
    EACH_FREEDOM(i) * floor->product[i] = sums[i];
  }
}

FUNCTION bool any_in_group(const struct Tower* tower, bool condition) {
  SHARED_POINTER real* votes = board_at(tower, ECC_BOARDS, 0);
  votes[LANE] = condition ? 1 : 0;
  BARRIER();
  real sum = 0;
  for (unsigned lane = 0; lane < ECC_LANES; ++lane) sum += votes[lane];
  return sum > 0;
}

// PoCL miscompiles this as a branch: one thread's leaving then stops the others.
FUNCTION bool leave_if(struct Tower* tower, bool done) {
  tower->rows = done ? 0 : tower->rows;
  return false;
}

// clang-format off
#include "kernels/inelastic/source/member_step.h"
#include "kernels/inelastic/source/frame_step.h"
#include "kernels/inelastic/source/equipment_step.h"
#include "kernels/inelastic/source/tower_step.h"
// clang-format on

#ifdef ECC_ONE_ADDRESS_SPACE
// A copy of the floor, of which the compiler keeps in registers just the fields that are used.
FUNCTION void keep(struct Floor* kept, const struct Floor* floor) {
  UNROLL for (unsigned f = 0; f < sizeof(struct Floor) / sizeof(struct Field); ++f) *
      ((struct Field*)kept)[f].value = *((const struct Field*)floor)[f].value;
}

// All that a plain step leaves for the next one.
FUNCTION void put_back(const struct Floor* kept, struct Floor* floor) {
  EACH_FREEDOM(i) {
    *floor->u[i] = *kept->u[i];
    *floor->v[i] = *kept->v[i];
    *floor->travel[i] = *kept->travel[i];
    *floor->change[i] = *kept->change[i];
    *floor->jerk[i] = *kept->jerk[i];
    *floor->resistance[i] = *kept->resistance[i];
    *floor->rise[i] = *kept->rise[i];
    *floor->bend[i] = *kept->bend[i];
    *floor->push[i] = *kept->push[i];
    *floor->plastic_force[i] = *kept->plastic_force[i];
    *floor->plastic_rate[i] = *kept->plastic_rate[i];
  }
}
#endif

// Takes steps [first, last), as the kernel for floors does. Here a plain scheme also has only one row.
FUNCTION void step_towers(GLOBAL const unsigned* groups, GLOBAL const real* ground, GLOBAL real* results,
                          SHARED_POINTER real* boards, bool plain, bool framed, unsigned first,
                          unsigned last) {
  GLOBAL const unsigned* group = groups + GROUP * ECC_YIELD_FIELDS;
  const struct Scheme scheme = scheme_of(groups, plain, framed);
  const unsigned side = group[ECC_YIELD_SYSTEMS];
  const unsigned lanes_used = side * scheme.plan[ECC_PLAN_STOREYS];
  struct Tower tower = {(GLOBAL struct Field*)(results + (size_t)group[ECC_YIELD_STATE] * ECC_LANES + LANE),
                        scheme.plan,
                        boards,
                        plain ? ECC_LANES : (lanes_used + ECC_LANES - 1) / ECC_LANES * ECC_LANES,
                        side,
                        LANE % side,
                        plain ? (LANE < lanes_used ? 1 : 0) : (lanes_used + ECC_LANES - 1 - LANE) / ECC_LANES,
                        0};
  const unsigned steps = (unsigned)*whole_of(&tower, 0)->steps;
  first += group[ECC_YIELD_TAKEN];
  last = min(last + group[ECC_YIELD_TAKEN], group[ECC_YIELD_STEPS]);
  leave_if(&tower, first >= steps || *whole_of(&tower, 0)->halted > 0);
  if (!any_in_group(&tower, tower.rows > 0)) return;

  GLOBAL struct Floor* floor = floor_at(&tower, 0);
#ifdef ECC_ONE_ADDRESS_SPACE
  struct Floor kept;
  if (plain && !framed) keep(tower.kept = &kept, floor);
#endif
  take_tower_steps(&tower, scheme, *floor->beta, *floor->gamma, steps, ground + group[ECC_YIELD_GROUND],
                   first, last);
#ifdef ECC_ONE_ADDRESS_SPACE
  if (plain && !framed) put_back(&kept, floor);
#endif
}

// The commonest work has a copy of the steps to itself, as on the CPU. OpenCL has none, since PoCL
// miscompiles a barrier under a condition.
FUNCTION void step_any_towers(GLOBAL const unsigned* groups, GLOBAL const real* ground, GLOBAL real* results,
                              SHARED_POINTER real* boards, bool framed, unsigned first, unsigned last) {
#if defined(ECC_ONE_ADDRESS_SPACE) && !ECC_WIDE
  GLOBAL const unsigned* group = groups + GROUP * ECC_YIELD_FIELDS;
  if (group[ECC_YIELD_PLAIN] > 0 && groups[group[ECC_YIELD_PLAN] + ECC_PLAN_STOREYS] <= ECC_LANES)
    return step_towers(groups, ground, results, boards, true, framed, first, last);
#endif
  step_towers(groups, ground, results, boards, false, framed, first, last);
}

KERNEL_FOR(ECC_WIDE ? 4 : ECC_GENERAL ? 6 : 8) towers(ARGUMENTS SHARED_ARGUMENT) {
  step_any_towers(groups, ground, results, (SHARED_POINTER real*)dynamic_shared, false, first, last);
}

KERNEL_FOR(ECC_WIDE ? 4 : 6) frames(ARGUMENTS SHARED_ARGUMENT) {
  step_any_towers(groups, ground, results, (SHARED_POINTER real*)dynamic_shared, true, first, last);
}
