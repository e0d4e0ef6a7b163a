// What the hysteresis rules are made of. This file follows state.h, and the files in rules/ follow it.
//
// A rule NAME has a memory of cells_needed_by_NAME numbers, as its row says, and two functions:
//   start_NAME(spring, cells) sets the memory, which is zero but for its Law;
//   move_NAME(spring, cells, x, reverses) takes the spring straight from its deformation to x, after the
//   least reversal if it `reverses`. It updates the memory, and the caller the Spring.

struct Move {
  lanes offset;              // deformation less force
  lanes flow;                // 1 - the tangent stiffness, going on
  lanes back_flow;           // the same, turning back
  lanes jump_margin;         // if it turned back here, how near its path would be to a jump
  lanes reversal_sensitive;  // positive if the least reversal here would change its path for good
  lanes holds;               // 1, or 0 once it has failed
};

#define ECC_FAR 1e9f

// Declares `memory`, which is the `cells` seen as a rule's own struct.
#define ECC_MEMORY(Type) GLOBAL struct Type* memory = (GLOBAL struct Type*)cells

FUNCTION test never() { return spread(1) < spread(0); }

// Of a spring that is at `offset`, and has nothing more to tell.
FUNCTION struct Move plain_move(lanes offset, lanes flow) {
  struct Move move;
  move.offset = offset;
  move.flow = flow;
  move.back_flow = move.reversal_sensitive = spread(0);
  move.jump_margin = spread(ECC_FAR);
  move.holds = spread(1);
  return move;
}

FUNCTION void set_where(test chosen, GLOBAL lanes* field, lanes value) {
  *field = choose(chosen, value, *field);
}

FUNCTION void swap_where(test chosen, GLOBAL lanes* one, GLOBAL lanes* other) {
  const lanes first = *one;
  *one = choose(chosen, *other, first);
  *other = choose(chosen, first, *other);
}

// The modes of Ibarra, Medina and Krawinkler's cyclic deterioration, as places in Law::energy_capacity.
enum { of_strength, of_cap, of_reloading, of_unloading };

// What is left of a property, once an excursion has raised the work done to `work` from `before`. It is
// negative if that takes more than the spring had.
FUNCTION lanes share_left(GLOBAL const struct Law* law, int mode, lanes work, lanes before) {
  const lanes room = *law->energy_capacity[mode] - work;
  lanes loss = fmax(work - before, spread(0)) / fmax(room, spread(1e-20f));
  const test curved = both(fabs(*law->exponent - spread(1)) > spread(0), loss > spread(1e-30f));
  if (any_lane(curved))
    loss = choose(curved, pow(fmin(fmax(loss, spread(1e-30f)), spread(2)), *law->exponent), loss);
  return spread(1) - loss;
}

// One side of a backbone that deteriorates, mirrored to the positive one.
struct Backbone {
  lanes strength[spring_pitch];
  lanes hardening[spring_pitch];
  lanes start[spring_pitch];      // of the hardening line: its force at no deformation
  lanes intercept[spring_pitch];  // the same of the falling line
  lanes falling[spring_pitch];    // that line's slope, without its sign
};

FUNCTION void start_backbone(GLOBAL const struct Spring* spring, GLOBAL const struct Law* law,
                             GLOBAL struct Backbone* backbone) {
  *backbone->strength = spread(1);
  *backbone->hardening = spread(1) - *spring->softening;
  *backbone->start = *spring->softening;
  const lanes cap = fma(*backbone->hardening, *law->capping - spread(1), spread(1));
  *backbone->falling = cap / *law->post_capping;
  *backbone->intercept = fma(*backbone->falling, *law->capping, cap);
}

FUNCTION void swap_backbones(test chosen, GLOBAL struct Backbone* pair) {
  swap_where(chosen, pair[0].strength, pair[1].strength);
  swap_where(chosen, pair[0].hardening, pair[1].hardening);
  swap_where(chosen, pair[0].start, pair[1].start);
  swap_where(chosen, pair[0].intercept, pair[1].intercept);
  swap_where(chosen, pair[0].falling, pair[1].falling);
}

// A force, and the stiffness with which it goes on.
struct Resistance {
  lanes force;
  lanes slope;
};

FUNCTION struct Resistance on_backbone(GLOBAL const struct Backbone* backbone, lanes residual, lanes y) {
  const lanes rising = fma(*backbone->hardening, y, *backbone->start);
  const lanes falling = *backbone->intercept - *backbone->falling * y;
  struct Resistance found;
  found.force = fmax(fmin(rising, falling), residual);
  found.slope =
      choose(found.force > residual,
             choose(falling < rising, spread(0) - *backbone->falling, *backbone->hardening), spread(0));
  return found;
}
