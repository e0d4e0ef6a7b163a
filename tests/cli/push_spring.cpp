// Deforms one spring along the path on standard input, and writes its force at each point, both as raw
// doubles. Usage: push_spring RULE HARDENING CAPPING POST_CAPPING RESIDUAL ULTIMATE CAPACITY*4 EXPONENT

#include <cstdio>
#include <cstdlib>
#include <string>
#include <vector>

#include "kernels/inelastic/pushed_spring.hpp"

int main(int count, char** words) {
  using namespace eccentra;
  if (count != 12) return 2;
  std::vector<double> n;
  for (int i = 2; i < count; ++i) n.push_back(std::strtod(words[i], nullptr));
  for (const HysteresisRule& rule : hysteresis_rules) {
    if (std::string(words[1]) != rule.spelling) continue;
    PushedSpring spring(rule.hysteresis, {n[0], 0, {n[1], n[2], n[3], n[4], {n[5], n[6], n[7], n[8]}, n[9]}});
    for (double x = 0; std::fread(&x, sizeof x, 1, stdin) == 1;) {
      const double force = spring.move(x).force;
      if (std::fwrite(&force, sizeof force, 1, stdout) != 1) return 3;
    }
    return 0;
  }
  return 2;
}
