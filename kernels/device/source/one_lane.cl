// What kernels/inelastic/source needs, where each thread has one system. The general variant has three
// unknowns.

typedef real lanes;
enum { unknowns = 2 + ECC_GENERAL };

FUNCTION real spread(real value) { return value; }
FUNCTION real choose(bool condition, real yes, real no) { return condition ? yes : no; }
FUNCTION bool any_lane(bool condition) { return condition; }
