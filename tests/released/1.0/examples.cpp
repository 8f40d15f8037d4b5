// The examples of release 1.0 that take no argument, unchanged, in one program: released_examples NAME.
#include <boost/math/tools/minima.hpp>
#include <kinmix/kinmix.hpp>
#include <map>

// Each `int main()` becomes a function of its own. One that returns nothing is declared void, after a spare `int`.
// NOLINTBEGIN(bugprone-macro-parentheses,bugprone-suspicious-include)
#define RETURNS_NOTHING(name) \
  before_##name();            \
  void name
#define main RETURNS_NOTHING(attractors)
#include "examples/attractors.cpp"
#undef main
#define main RETURNS_NOTHING(first_program)
#include "examples/first_program.cpp"
#undef main
#define main RETURNS_NOTHING(fit)
#include "examples/fit.cpp"
#undef main
#define main RETURNS_NOTHING(high_precision)
#include "examples/high_precision.cpp"
#undef main
#define main RETURNS_NOTHING(own_closure)
#include "examples/own_closure.cpp"
#undef main
#define main RETURNS_NOTHING(own_policies)
#include "examples/own_policies.cpp"
#undef main
#define main check_hydro
#include "examples/check_hydro.cpp"
#undef main
// NOLINTEND(bugprone-macro-parentheses,bugprone-suspicious-include)

int main(int argc, char** argv) {
  const std::string name = argc > 1 ? argv[1] : "";
  if (name == "check_hydro") return check_hydro();
  const std::map<std::string, void (*)()> others{
      {"attractors", attractors},         {"first_program", first_program}, {"fit", fit},
      {"high_precision", high_precision}, {"own_closure", own_closure},     {"own_policies", own_policies}};
  others.at(name)();
}
