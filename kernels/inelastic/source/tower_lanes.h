// What frame_step.h and tower_step.h need of the CPU. Towers lie `side` abreast, so a vector holds that many
// towers' worth of each of a few storeys. One tower to a vector keeps a tall one's damping in the nearest
// cache.

static constexpr std::size_t width = sizeof(lanes) / sizeof(real);
static constexpr std::size_t block = 16 / sizeof(real);
static constexpr std::size_t half = std::max(width / 2, block);

struct Tower {
  Field* first_row;
  const unsigned* plan;
  real* boards;  ///< As [board][coordinate][pitch], from the first lane. A spare vector lies at each end.
  std::size_t pitch;
  std::size_t side;  ///< 1, `block`, `half` or `width`.
  unsigned rows;
};

FUNCTION Field* row_of(const Tower* tower, unsigned row) {
  return tower->first_row + std::size_t{row} * tower->plan[ECC_PLAN_NUMBERS];
}

FUNCTION Floor* floor_of(const Tower* tower, Scheme scheme, unsigned row) {
  return after<Floor>(row_of(tower, row), scheme.plan[ECC_PLAN_HEAD]) - 1;
}

FUNCTION real* board_at(const Tower* tower, unsigned row, int board, int coordinate) {
  return tower->boards + static_cast<std::size_t>(board * freedoms + coordinate) * tower->pitch + row * width;
}

FUNCTION void post(const Tower* tower, unsigned row, int board, int coordinate, lanes value) {
  hn::Store(value, Tag(), board_at(tower, row, board, coordinate));
}

FUNCTION lanes own_posted(const Tower* tower, unsigned row, int board, int coordinate) {
  return hn::Load(Tag(), board_at(tower, row, board, coordinate));
}

FUNCTION lanes posted(const Tower* tower, unsigned row, int board, int coordinate, int up, test wanted) {
  const real* from = board_at(tower, row, board, coordinate) + up * static_cast<std::ptrdiff_t>(tower->side);
  return hn::IfThenElseZero(wanted, hn::LoadU(Tag(), from));
}

/// One storey's value of each tower, in all of that tower's lanes.
template <std::size_t Side>
FUNCTION lanes repeated(const real* board, std::size_t storey) {
  const real* from = board + storey * Side;
  if constexpr (Side == width) return hn::Load(Tag(), from);
  if constexpr (Side == block) return hn::LoadDup128(Tag(), from);
  if constexpr (Side == half && half > block) {
    const lanes both = hn::LoadU(Tag(), from);
    return ConcatLowerLower(Tag(), both, both);  // unqualified, since the scalar target has none
  }
  return spread(*from);
}

FUNCTION lanes repeated_abreast(const Tower* tower, const real* board, std::size_t storey) {
  return tower->side == 1       ? repeated<1>(board, storey)
         : tower->side == block ? repeated<block>(board, storey)
         : tower->side == half  ? repeated<half>(board, storey)
                                : repeated<width>(board, storey);
}

FUNCTION lanes of_storey(const Tower* tower, unsigned row, const lanes* field, unsigned storey) {
  const std::size_t lane = storey * tower->side;
  const std::size_t numbers = tower->plan[ECC_PLAN_NUMBERS];
  return repeated_abreast(tower,
                          after<const real>(field - row * numbers, lane / width * numbers) + lane % width, 0);
}

/// A storey's neighbour lies `side` lanes along, which for some lanes is in the next row.
struct Neighbour {
  using Whole = hn::RebindToSigned<Tag>;
  decltype(hn::IndicesFromVec(Tag(), hn::Zero(Whole()))) order;
  test in_next_row;
  test wanted;
  std::ptrdiff_t next_row;
};

FUNCTION Neighbour neighbour_of(const Tower* tower, unsigned row, int up, test wanted) {
  using Number = hn::TFromD<typename Neighbour::Whole>;
  const typename Neighbour::Whole whole;
  const std::size_t shift = up > 0 ? tower->side : width - tower->side;
  const test first = hn::FirstN(Tag(), shift);
  const bool last = up > 0 ? row + 1 == tower->rows : row == 0;
  return {hn::IndicesFromVec(Tag(), hn::And(hn::Iota(whole, static_cast<Number>(shift)),
                                            hn::Set(whole, static_cast<Number>(width - 1)))),
          up > 0 ? first : hn::Not(first), wanted,
          last ? 0 : up * static_cast<std::ptrdiff_t>(tower->plan[ECC_PLAN_NUMBERS])};
}

FUNCTION lanes theirs(const Neighbour* neighbour, const lanes* field) {
  return hn::IfThenElseZero(
      neighbour->wanted,
      hn::TableLookupLanes(choose(neighbour->in_next_row, field[neighbour->next_row], *field),
                           neighbour->order));
}

FUNCTION lanes highest_posted(const Tower* tower, int board) {
  const real* values = board_at(tower, 0, board, 0);
  lanes highest = spread(0);
  for (std::size_t s = 0; s < tower->plan[ECC_PLAN_STOREYS]; ++s)
    highest = fmax(highest, repeated_abreast(tower, values, s));
  return highest;
}

FUNCTION lanes sum_posted(const Tower* tower, int board, int coordinate) {
  const real* values = board_at(tower, 0, board, coordinate);
  lanes sum = spread(0);
  for (std::size_t s = 0; s < tower->plan[ECC_PLAN_STOREYS]; ++s)
    sum = sum + repeated_abreast(tower, values, s);
  return sum;
}

/// Each sum has its own chain of operations, in an order that does not depend on `Side` or `Rows`.
template <std::size_t Side, int Rows>
FUNCTION void multiply_rows(const Tower* tower, unsigned first, unsigned matrix, int board) {
  const real* values = board_at(tower, 0, board, 0);
  const std::size_t pitch = tower->pitch;
  const std::size_t storeys = tower->plan[ECC_PLAN_STOREYS];
  const std::size_t numbers = tower->plan[ECC_PLAN_NUMBERS];
  const Field* entries = row_of(tower, first) + matrix;
  lanes sums[Rows][freedoms][freedoms];
  UNROLL for (auto& row : sums) EACH_FREEDOM(j) EACH_FREEDOM(i) row[j][i] = spread(0);
  for (std::size_t s = 0; s < storeys; ++s, entries += freedoms * freedoms) EACH_FREEDOM(j) {
      const lanes value = repeated<Side>(values + j * pitch, s);
      UNROLL for (int r = 0; r < Rows; ++r) EACH_FREEDOM(i) sums[r][j][i] =
          fma(*entries[r * numbers + (j * freedoms + i)].value, value, sums[r][j][i]);
    }
  UNROLL for (int r = 0; r < Rows; ++r) EACH_FREEDOM(i) {
    UNROLL for (int j = 1; j < freedoms; ++j) sums[r][0][i] = sums[r][0][i] + sums[r][j][i];
    *after<Floor>(row_of(tower, first + r), tower->plan[ECC_PLAN_HEAD])[-1].product[i] = sums[r][0][i];
  }
}

template <std::size_t Side>
static HWY_NOINLINE void multiply_abreast(const Tower* tower, unsigned matrix, int board) {
  constexpr int together = freedoms == 2 ? 3 : 1;  // their sums fit in sixteen registers
  unsigned row = 0;
  for (; row + together <= tower->rows; row += together)
    multiply_rows<Side, together>(tower, row, matrix, board);
  if constexpr (together > 1) {
    if (row + 2 == tower->rows) multiply_rows<Side, 2>(tower, row, matrix, board);
    if (row + 1 == tower->rows) multiply_rows<Side, 1>(tower, row, matrix, board);
  }
}

FUNCTION void multiply(const Tower* tower, unsigned matrix, int board) {
  if (tower->side == 1) return multiply_abreast<1>(tower, matrix, board);
  if (tower->side == block) return multiply_abreast<block>(tower, matrix, board);
  if (tower->side == half) return multiply_abreast<half>(tower, matrix, board);
  multiply_abreast<width>(tower, matrix, board);
}

FUNCTION bool any_in_group(const Tower* /*tower*/, bool condition) { return condition; }
FUNCTION bool leave_if(const Tower* /*tower*/, bool done) { return done; }
