// Steps of a tower, in the coordinates of its floors. This file follows frame_step.h and equipment_step.h.
//
// Each lane is one storey of one tower, with the floor on top of it. A group's lanes run through its towers
// and then up their storeys, and fill as many rows as they need. Storeys learn of each other only through
// boards. Whoever includes this file defines `struct Tower`, with the `rows` that the caller is to step, and:
//   row_of(tower, row), the first field of a row;
//   floor_of(tower, scheme, row);
//   post(tower, row, board, coordinate, value), for others to read after the next BARRIER;
//   own_posted(tower, row, board, coordinate), that same value;
//   posted(tower, row, board, coordinate, up, wanted), that of the storey so many up, or 0 if it is not
//   wanted; highest_posted(tower, board), the largest first coordinate of any storey of each lane's tower;
//   sum_posted(tower, board, coordinate), the sum over those storeys;
//   multiply(tower, matrix, board), which sets every Floor's `product`;
//   any_in_group(tower, condition), which is a BARRIER too; and
//   leave_if(tower, done), true if a lane is done and the caller may return, or else it drops that caller's
//   rows.
//
// The second difference of a floor's place is exactly its acceleration, averaged under a triangle that spans
// the steps on both sides. That mean is known for the ground. For a storey's force it is extrapolated from
// the last four values, as in Stormer's method, and corrected for the corners at which springs yield. Damping
// is implicit, and takes one dense product. The error falls with the fourth power of the step.
//
// Newmark's scheme is the same difference under other weights. These include the force at the end of the
// coming step: its elastic part goes into a second dense matrix, the filter, and its plastic part is found by
// iteration. It cannot take frames.

// NOLINTBEGIN(modernize-use-auto): this is C as well

enum Board { board_push, board_force, board_speed, board_travel, board_rate, board_news };

enum { steps_between_news = 8 };

// NOLINTNEXTLINE(bugprone-macro-parentheses): the argument is a name to declare
#define EACH_ROW(row) for (unsigned row = 0; row < tower->rows; ++row)

FUNCTION HEAD struct Whole* whole_of(const struct Tower* tower, unsigned row) {
  return (HEAD struct Whole*)row_of(tower, row);
}

FUNCTION GLOBAL struct Spring* springs_of(const struct Tower* tower, struct Scheme scheme, unsigned row) {
  return (GLOBAL struct Spring*)(row_of(tower, row) + scheme.plan[ECC_PLAN_HEAD]);
}

// Whether each Floor's `product` ends a step as the rise of its `tied`.
FUNCTION bool is_tied(struct Scheme scheme) { return unless_plain(scheme, ECC_PLAN_TIES) || scheme.framed; }

// A storey's share of what its floor has posted: that less the floor below's, in the storey's own
// coordinates.
FUNCTION void across_storey(const struct Tower* tower, unsigned row, HEAD const struct Floor* floor,
                            enum Board board, lanes* drift) {
  const test stacked = *floor->has_below > spread(0);
  EACH_FREEDOM(i) drift[i] = own_posted(tower, row, board, i) - posted(tower, row, board, i, -1, stacked);
  EACH_FREEDOM(i) if (i != 1) drift[i] = drift[i] - *floor->lever[i] * drift[1];
}

// Turns a storey's force into that on its floors.
FUNCTION void to_floors(HEAD const struct Floor* floor, lanes* force) {
  EACH_FREEDOM(i) if (i != 1) force[1] = force[1] - *floor->lever[i] * force[i];
}

FUNCTION lanes stiffness_times(HEAD const struct Floor* floor, int i, const lanes* drift) {
  lanes sum = *floor->stiffness[i][0] * drift[0];
  UNROLL for (int j = 1; j < freedoms; ++j) sum = fma(*floor->stiffness[i][j], drift[j], sum);
  return sum;
}

// What the damping acts on: the travel over the two steps about now, had there been none in the second.
FUNCTION void post_speed(const struct Tower* tower, struct Scheme scheme, unsigned row,
                         HEAD const struct Floor* floor) {
  EACH_FREEDOM(i) {
    const lanes speed = *floor->travel[i] + *floor->travel[i] + *floor->coming[i];
    post(tower, row, board_speed, i,
         scheme.exact ? fma(*floor->jerk[i], spread(-1 / (real)6), speed) : speed);
  }
}

// These boards are free while the floors move.
FUNCTION enum Board footing_board(int footing) { return footing < freedoms ? board_push : board_news; }

FUNCTION void post_footing_loads(const struct Tower* tower, struct Scheme scheme, unsigned row) {
  lanes speed[3];
  EACH_FREEDOM(i) speed[i] = own_posted(tower, row, board_speed, i);
  EACH_FOOTING(j)
  post(tower, row, footing_board(j), j % freedoms,
       load_on_footing(footings_of(ride_of(tower, scheme, row)) + j, floor_of(tower, scheme, row), speed));
}

// Sets each floor's `coming` from the pushes and the ground, and posts its coming travel and its rate after
// that.
FUNCTION void move_floors(const struct Tower* tower, struct Scheme scheme, const real* ground) {
  const bool filtered = unless_plain(scheme, ECC_PLAN_FILTER) > 0;
  EACH_ROW(row) {
    HEAD struct Floor* floor = floor_of(tower, scheme, row);
    const test carries = *floor->has_above > spread(0);
    lanes force[3];
    EACH_FREEDOM(i) {
      lanes load = *floor->load[0][i] * spread(ground[0]);
      if (freedoms > 2) load = fma(*floor->load[1][i], spread(ground[1]), load);
      if (scheme.turns) load = fma(*floor->load[2][i], spread(ground[2]), load);
      for (unsigned j = 0; j < unless_plain(scheme, ECC_PLAN_FOOTINGS); ++j) {
        HEAD const struct Footing* footing = footings_of(ride_of(tower, scheme, row)) + j;
        load = fma(*footing->lean[i], *footing->u, load);
      }
      force[i] = (posted(tower, row, board_push, i, 1, carries) - *floor->push[i]) + load;
      if (filtered) post(tower, row, board_force, i, force[i]);
      if (has_forces(scheme)) {
        *floor->ground_force[i] = load;
        *floor->net_force[i] = force[i];
      }
    }
    EACH_FREEDOM(i) {
      lanes sum = *floor->inverse_mass[i][0] * force[0];
      UNROLL for (int j = 1; j < freedoms; ++j) sum = fma(*floor->inverse_mass[i][j], force[j], sum);
      *floor->coming[i] = sum;
    }
    if (!filtered) post_speed(tower, scheme, row, floor);
  }
  BARRIER();  // only the filter needs it, but some compilers go wrong with a barrier under a condition
  if (filtered) {
    multiply(tower, scheme.plan[ECC_PLAN_FILTER], board_force);
    EACH_ROW(row) {
      HEAD struct Floor* floor = floor_of(tower, scheme, row);
      EACH_FREEDOM(i) * floor->coming[i] = *floor->coming[i] + *floor->product[i];
      post_speed(tower, scheme, row, floor);
    }
  }
  const bool on_soil = unless_plain(scheme, ECC_PLAN_FOOTINGS) > 0;
  if (on_soil) EACH_ROW(row) post_footing_loads(tower, scheme, row);
  BARRIER();
  multiply(tower, scheme.plan[ECC_PLAN_DAMPING], board_speed);
  EACH_ROW(row) {
    HEAD struct Floor* floor = floor_of(tower, scheme, row);
    if (on_soil) {
      lanes loads[footings];
      EACH_FOOTING(j) loads[j] = sum_posted(tower, footing_board(j), j % freedoms);
      move_foundation(footings_of(ride_of(tower, scheme, row)), floor, ground, loads);
    }
    EACH_FREEDOM(i) {
      const lanes change = *floor->coming[i] - *floor->product[i];
      const lanes travel = *floor->travel[i] + change;
      *floor->coming[i] = change;
      post(tower, row, board_travel, i, travel);
      post(tower, row, board_rate, i,
           scheme.exact
               ? fma(change - *floor->change[i], spread(1 / (real)3), fma(change, spread(0.5f), travel))
               : travel + travel - *floor->v[i]);
    }
    if (unless_plain(scheme, ECC_PLAN_RIDE))
      follow_acceleration(whole_of(tower, row), floor, ride_of(tower, scheme, row), scheme, ground);
  }
  BARRIER();
}

// Newton's iteration with the elastic tangent, as for one floor. Returns whether any lane's guess has
// changed.
FUNCTION bool improve_guesses(const struct Tower* tower, struct Scheme scheme, unsigned step, int pass) {
  bool changed = false;
  EACH_ROW(row) {
    HEAD struct Whole* whole = whole_of(tower, row);
    HEAD struct Floor* floor = floor_of(tower, scheme, row);
    lanes drift[3];
    lanes more[3];
    across_storey(tower, row, floor, board_travel, drift);
    EACH_FREEDOM(i) drift[i] = *storey_of(whole)->u[i] + drift[i];
    try_springs(springs_of(tower, scheme, row), scheme, drift, more);
    lanes change = spread(0);
    EACH_FREEDOM(i) {
      more[i] = (more[i] - *floor->plastic_force[i]) - *floor->plastic_rate[i];
      change = fmax(change, fabs(more[i]));
    }
    const test open = unless(change > *whole->threshold, *whole->stop < spread(0));
    if (pass == ECC_MOST_ITERATIONS) set_where(open, whole->stop, spread(-(real)(step + 1)));
    if (pass == ECC_MOST_ITERATIONS || !any_lane(open)) continue;
    changed = true;
    EACH_FREEDOM(i) {
      more[i] = choose(open, more[i], spread(0));
      *floor->plastic_rate[i] = *floor->plastic_rate[i] + more[i];
    }
    to_floors(floor, more);
    EACH_FREEDOM(i) * floor->push[i] = *floor->push[i] - *floor->beta * more[i];
    EACH_FREEDOM(i) post(tower, row, board_push, i, *floor->push[i]);
  }
  return changed;
}

// Raises the peak of a force, which has a corner where a spring yields. The area between the force and its
// chord is half that of the triangle under the ends' tangents at a corner, and a third on a smooth curve.
FUNCTION void raise_force_peak(HEAD struct Output* output, bool exact, const struct Place* before,
                               const struct Place* now, const lanes* areas) {
  const lanes zero = spread(0);
  const lanes y = weighted(output, now->u);
  const lanes rate = weighted(output, now->v);
  const lanes rate_before = weighted(output, before->v);
  *output->peak = fmax(*output->peak, fabs(y));
  const test turns = both(rate_before * rate<zero, fabs(y) + fabs(rate) + fabs(rate_before)> * output->peak);
  if (!exact || !any_lane(turns)) return;
  const lanes start = weighted(output, before->u);
  const lanes slowing = rate_before - rate;
  const lanes when = fmin(fmax((y - start - rate) / slowing, zero), spread(1));
  const lanes height = (rate_before - (y - start)) * when;
  const lanes sharpness = choose(height * rate_before > zero, weighted(output, areas) / height, zero);
  const lanes smooth = on_cubic(rate_before / slowing, start, rate_before, y, rate);
  const lanes turn = fma(fmin(fmax(fma(spread(6), sharpness, spread(-2)), zero), spread(1)),
                         fma(rate_before, when, start) - smooth, smooth);
  set_where(turns, output->peak, fmax(*output->peak, fabs(turn)));
}

// Follows the forces in a storey's elements, and the work done on its floor.
FUNCTION void follow_forces(HEAD struct Whole* whole, HEAD struct Floor* floor, struct Scheme scheme,
                            const struct Place* drift, const lanes* slowing,
                            const struct PlasticForce* plastic) {
  struct Place before;
  struct Place now;
  lanes areas[3];
  EACH_FREEDOM(i) {
    before.u[i] = *floor->force[i];
    before.v[i] = *floor->force_rate[i];
    now.u[i] = fma(*floor->gravity[i], drift->u[i], *floor->resistance[i]);
    now.v[i] = fma(*floor->gravity[i], drift->v[i], stiffness_times(floor, i, drift->v)) - plastic->rate[i];
    areas[i] =
        fma(*floor->gravity[i], slowing[i], stiffness_times(floor, i, slowing)) * spread(1 / (real)12) -
        plastic->curvature[i];
    if (is_tied(scheme)) {
      const lanes rise = *floor->product[i];
      const lanes bend = rise - *floor->tied_rise[i];
      now.v[i] = now.v[i] + fma(spread(0.5f), bend, rise);
      areas[i] = fma(spread(-1 / (real)12), bend, areas[i]);
      *floor->tied_rise[i] = rise;
    }
    *floor->force[i] = now.u[i];
    *floor->force_rate[i] = now.v[i];
    const lanes way =
        fma(spread(-0.25f), *floor->jerk[i], fma(spread(-0.5f), *floor->change[i], *floor->travel[i]));
    *floor->input = fma(way, *floor->ground_force[i], *floor->input);
    *floor->net_work = fma(way, *floor->net_force[i], *floor->net_work);
  }
  for (unsigned k = scheme.plan[ECC_PLAN_MOTIONS]; k < scheme.plan[ECC_PLAN_FORCES]; ++k)
    raise_force_peak(outputs_of(whole) + k, scheme.exact, &before, &now, areas);
}

// Keeps the floor's coming step, and raises the peaks of its displacements.
FUNCTION void keep_floor(const struct Tower* tower, struct Scheme scheme, unsigned row, struct Watch* watch) {
  HEAD struct Floor* floor = floor_of(tower, scheme, row);
  struct Place before;
  struct Place now;
  EACH_FREEDOM(i) {
    before.u[i] = *floor->u[i];
    before.v[i] = *floor->v[i];
    *floor->jerk[i] = *floor->coming[i] - *floor->change[i];
    *floor->change[i] = *floor->coming[i];
    *floor->travel[i] = own_posted(tower, row, board_travel, i);
    *floor->u[i] = now.u[i] = before.u[i] + *floor->travel[i];
    *floor->v[i] = now.v[i] = own_posted(tower, row, board_rate, i);
  }
  for (unsigned k = scheme.plan[ECC_PLAN_DRIFTS]; k < scheme.plan[ECC_PLAN_MOTIONS]; ++k)
    raise_peak(outputs_of(whole_of(tower, row)) + k, scheme.exact, &before, &now, watch);
}

// One sweep of the frames. After the second, each floor has posted what its joints give the storeys about it.
FUNCTION void follow_frames(const struct Tower* tower, struct Scheme scheme, bool second) {
  EACH_ROW(row) {
    lanes drift[3];
    across_storey(tower, row, floor_of(tower, scheme, row), board_travel, drift);
    sweep_frames(tower, scheme, row, floor_of(tower, scheme, row), second, drift);
  }
  MEMORY_BARRIER();
  EACH_ROW(row) {
    lanes own[3];
    lanes upper[3];
    relax_joints(tower, scheme, row, floor_of(tower, scheme, row), second, own, upper);
    if (second) EACH_FREEDOM(i) {
        post(tower, row, board_force, i, upper[i]);
        post(tower, row, board_speed, i, own[i]);
      }
  }
  MEMORY_BARRIER();
}

// Adds what the frames have done to what the springs have.
FUNCTION void add_frames(const struct Tower* tower, struct Scheme scheme, unsigned row,
                         struct PlasticForce* plastic) {
  HEAD struct Floor* floor = floor_of(tower, scheme, row);
  GLOBAL struct Framing* framing = framing_of(tower, scheme, row);
  EACH_FREEDOM(i) {
    const lanes relief = own_posted(tower, row, board_speed, i) +
                         posted(tower, row, board_force, i, -1, *floor->has_below > spread(0));
    const lanes rise = *framing->rise[i] + (relief - *framing->relief[i]);
    *framing->relief[i] = relief;
    *floor->product[i] = unless_plain(scheme, ECC_PLAN_TIES) ? *floor->product[i] + rise : rise;
    plastic->held[i] = plastic->held[i] + *framing->held[i];
  }
  plastic->ductility = fmax(plastic->ductility, *framing->ductility);
  plastic->flow = fmax(plastic->flow, *framing->flow);
  plastic->lively = either(plastic->lively, *framing->lively > spread(0));
}

// Deforms a storey as its floors have moved, and posts its next push.
FUNCTION void keep_storey(const struct Tower* tower, struct Scheme scheme, unsigned row, unsigned step) {
  HEAD struct Whole* whole = whole_of(tower, row);
  HEAD struct Floor* floor = floor_of(tower, scheme, row);
  struct Place now;
  struct PlasticForce plastic;
  lanes slowing[3];
  lanes push[3];
  across_storey(tower, row, floor, board_travel, now.u);
  across_storey(tower, row, floor, board_rate, now.v);
  EACH_FREEDOM(i) {
    now.u[i] = *storey_of(whole)->u[i] + now.u[i];
    slowing[i] = *storey_of(whole)->v[i] - now.v[i];
  }
  follow_springs(whole, springs_of(tower, scheme, row), scheme, &now, &plastic);
  if (unless_plain(scheme, ECC_PLAN_BEARINGS))
    follow_bearings(ride_of(tower, scheme, row), scheme, &now, &plastic);
  if (scheme.framed) add_frames(tower, scheme, row, &plastic);

  EACH_FREEDOM(i) {
    lanes resistance = stiffness_times(floor, i, now.u) - plastic.end[i];
    if (is_tied(scheme)) {
      *floor->tied[i] = *floor->tied[i] + *floor->product[i];
      resistance = resistance + *floor->tied[i];
    }
    if (scheme.exact) {
      const lanes rise = resistance - *floor->resistance[i];
      const lanes bend = rise - *floor->rise[i];
      const lanes curve = (bend + bend - *floor->bend[i]) - (plastic.rate[i] - *floor->plastic_rate[i]);
      push[i] = fma(spread(1 / (real)12), curve, resistance - plastic.curvature[i]);
      *floor->rise[i] = rise;
      *floor->bend[i] = bend;
      *floor->plastic_rate[i] = plastic.rate[i];
    } else {
      *floor->plastic_rate[i] = plastic.end[i] - *floor->plastic_force[i];
      push[i] = fma(spread(0.5f) - *floor->gamma, *floor->plastic_rate[i], resistance);
    }
    *floor->resistance[i] = resistance;
    *floor->plastic_force[i] = plastic.end[i];
  }
  if (unless_plain(scheme, ECC_PLAN_DAMPERS)) {
    lanes travel[3];
    across_storey(tower, row, floor, board_travel, travel);
    follow_dampers(ride_of(tower, scheme, row), scheme, &now, travel, push);
  }
  to_floors(floor, push);
  EACH_FREEDOM(i) {
    *floor->push[i] = push[i];
    post(tower, row, board_push, i, push[i]);
  }

  struct Watch watch = move_storey(whole, scheme, step, &now, &plastic);
  keep_floor(tower, scheme, row, &watch);
  if (!scheme.plain) set_where(watch.approached, floor->approached, spread(1));
  note_life(whole, step, watch.lively);
  if (has_forces(scheme)) follow_forces(whole, floor, scheme, &now, slowing, &plastic);
}

// Tells the other storeys whether this one has stopped, or has come near a peak.
FUNCTION void post_news(const struct Tower* tower, struct Scheme scheme) {
  EACH_ROW(row) {
    const test stopped = fabs(*whole_of(tower, row)->stop) > spread(0);
    post(tower, row, board_news, 0, choose(stopped, spread(2), *floor_of(tower, scheme, row)->approached));
  }
}

// Returns whether a lane has halted.
FUNCTION bool read_news(const struct Tower* tower, struct Scheme scheme) {
  const lanes news = tower->rows > 0 ? highest_posted(tower, board_news) : spread(0);
  EACH_ROW(row) {
    HEAD struct Whole* whole = whole_of(tower, row);
    set_where(news > spread(0), whole->margin, *whole->closest);
    *whole->halted = news - spread(1);
    *floor_of(tower, scheme, row)->approached = spread(0);
  }
  return any_lane(news > spread(1));
}

// Takes steps [first, last), but none of a tower that has halted or has taken its own `steps`. Returns the
// number of the next step.
FUNCTION unsigned take_tower_steps(struct Tower* tower, struct Scheme scheme, real beta, real gamma,
                                   unsigned steps, GLOBAL const real* ground, unsigned first, unsigned last) {
  EACH_ROW(row) {
    if (first == 0) start_springs(springs_of(tower, scheme, row), scheme);
    if (first == 0 && scheme.framed) start_frames(tower, scheme, row);
    EACH_FREEDOM(i) post(tower, row, board_push, i, *floor_of(tower, scheme, row)->push[i]);
  }
  BARRIER();

  struct Clock clock = clock_at(scheme, first > 0 ? first - 1 : 0);
  struct Shaking earlier = {{0, 0, 0}, {0, 0, 0}, false};
  if (first > 0) earlier = next_shaking(scheme, ground, &clock);
  for (unsigned step = first; step < last; ++step) {
    if (leave_if(tower, step == steps)) return step;
    const struct Shaking later = next_shaking(scheme, ground, &clock);
    real mean[3];
    UNROLL for (int c = 0; c < 3; ++c) mean[c] = (0.5f + beta - gamma) * earlier.start[c] +
                                                 (gamma - beta) * earlier.end[c] +
                                                 (0.5f - beta) * later.start[c] + beta * later.end[c];
    earlier = later;

    for (int pass = 1;; ++pass) {
      move_floors(tower, scheme, mean);
      if (scheme.exact || !any_in_group(tower, improve_guesses(tower, scheme, step, pass))) break;
    }
    if (unless_plain(scheme, ECC_PLAN_TIES)) multiply(tower, scheme.plan[ECC_PLAN_TIES], board_travel);
    if (scheme.framed) {
      follow_frames(tower, scheme, false);  // PoCL miscompiles a loop over the two
      follow_frames(tower, scheme, true);
    }
    EACH_ROW(row) keep_storey(tower, scheme, row, step);
    const bool has_news = (step + 1) % steps_between_news == 0;
    if (has_news) post_news(tower, scheme);
    BARRIER();
    if (leave_if(tower, has_news && read_news(tower, scheme))) return step + 1;
  }
  return last;
}

#undef EACH_FOOTING
#undef EACH_ROW

// NOLINTEND(modernize-use-auto)
