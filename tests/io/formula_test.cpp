#include "../../examples/cli/formula.hpp"

#include "fuzz_formulas.hpp"
#include "support/checks.hpp"
#include "support/random.hpp"

TEST_CASE("formulas follow the rules of arithmetic") {
  const auto value = [](const char* text) {
    return cli::Formula(text, {"T", "cs2"})([](std::size_t k) { return k == 0 ? 2 : 1.0 / 3; });
  };
  CHECK(value("-T^2") == -4);
  CHECK(value("T^3^2") == 512);
  CHECK(value("1/T/4") == 0.125);
  CHECK(value("T >= 2 && T != 3 ? max(1, pow(T, 3)) : 0") == 8);
  CHECK(value("8/5*(1/3-cs2)") == 0);
  CHECK_CLOSE(value("log(exp(T))*4*atan(1)/pi"), 2.0, 1e-15);
  CHECK_ERROR(cli::FormulaError, value("T=1"), "character 2", "==");
  CHECK_ERROR(cli::FormulaError, value("2*(T"), "'2*(T'", "end", "parenthesis");
  CHECK_ERROR(cli::FormulaError, value("2*)T"), "character 3");
  CHECK_ERROR(cli::FormulaError, value("T,T"), "one value");
  CHECK_ERROR(cli::FormulaError, value("2*t"), "'t'", "T, cs2, hbarc");
}

TEST_CASE("headings are told from formulas") {
  for (const char* entry : {"T", "-", "T[MeV]", "T(fm^-1)", "E [1/fm^4]", "pi^xx", "P L", "foo"})
    CHECK(cli::is_heading(entry));
  for (const char* entry : {"abs(shear)", "E/2", "T^4", "-shear", "(eta)", "2*abs(T)", "pi^2"})
    CHECK(!cli::is_heading(entry));
}

TEST_CASE("any text is a formula or is refused") {
  const std::vector<std::string> words{"T", "x", "1", ".5", "e",    "(",    ")", ",", "+", "-",  "*",  "/",   "^",
                                       "?", ":", "<", "=",  "max(", "exp(", " ", "[", "]", "\"", "&&", "\xFF"};
  testing::Random random(3);
  int accepted = 0;
  for (int trial = 0; trial < 5000; ++trial) {
    std::string text;
    for (int k = random.below(7); k > 0; --k)
      text += words[static_cast<std::size_t>(random.below(static_cast<int>(words.size())))];
    accepted += testing::fuzz_formulas(text);
  }
  CHECK(accepted > 100);
  CHECK(accepted < 2500);
}
