// The examples that release 1.1 added or changed, and its tutorial, in one program: released_examples_1_1 NAME.
#include <kinmix/kinmix.hpp>
#include <map>

// Each `int main()` becomes a function of its own, which is declared void after a spare `int`.
// NOLINTBEGIN(bugprone-macro-parentheses,bugprone-suspicious-include)
#define RETURNS_NOTHING(name) \
  before_##name();            \
  void name
#define main RETURNS_NOTHING(lattice)
#include "examples/lattice.cpp"
#undef main
#define main RETURNS_NOTHING(own_closure)
#include "examples/own_closure.cpp"
#undef main
#define main RETURNS_NOTHING(own_policies)
#include "examples/own_policies.cpp"
#undef main
#define main RETURNS_NOTHING(pure_glue)
#include "examples/pure_glue.cpp"
#undef main
#define main RETURNS_NOTHING(tutorial)
#include "examples/tutorial.cpp"
#undef main
// NOLINTEND(bugprone-macro-parentheses,bugprone-suspicious-include)

int main(int argc, char** argv) {
  const std::map<std::string, void (*)()> examples{{"lattice", lattice},
                                                   {"own_closure", own_closure},
                                                   {"own_policies", own_policies},
                                                   {"pure_glue", pure_glue},
                                                   {"tutorial", tutorial}};
  examples.at(argc > 1 ? argv[1] : "")();
}
