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

TEST_CASE("a chain of comparisons is read as in mathematics") {
  const auto value = [](const char* text, double t) {
    return cli::Formula(text, {"T"})([t](std::size_t) { return t; });
  };
  for (const double t : {0.1, 0.2, 0.4}) {
    const double inside = t > 0.15 && t < 0.3 ? 1 : 0;
    CHECK(value("0.15<T<0.3", t) == inside);
    CHECK(value("0.3 >= T >= 0.15 ? 2 : -1", t) == 3 * inside - 1);
    CHECK(value("0<0.15<max(T,0<T<0.05)<0.3||0", t) == inside);
    CHECK(value("-1*(-0.3<-T<-0.15)", t) == -inside);
    CHECK(value("(0.15<T)<0.3", t) == (t > 0.15 ? 0 : 1));
    CHECK(value("T<0.3==0", t) == (t < 0.3 ? 0 : 1));
  }
  CHECK_ERROR(cli::FormulaError, value("T==2==2", 2), "chain", "&&");
}

TEST_CASE("no part of a formula turns a NaN into a number") {
  const auto value = [](const char* text) {
    return cli::Formula(text, {"T", "A2"})([](std::size_t k) { return k == 0 ? 0.2 : std::nan(""); });
  };
  for (const char* text :
       {"max(0,A2)", "max(A2,0)", "min(1,2,A2)", "max(0.08,sqrt(T-0.25))", "sign(A2)", "A2?1:2", "A2>0?1:2", "A2==A2",
        "A2!=1", "A2^0", "pow(1,A2)", "1&&A2", "0||A2", "0/0<1", "(log(-T)<0?1:0)+1", "hypot(1/0,A2)"}) {
    CAPTURE(std::string(text));
    CHECK(std::isnan(value(text)));
  }
  CHECK(value("T>0.25?sqrt(T-0.25):3") == 3);
  CHECK(value("T>0.25&&sqrt(T-0.25)<1?1:2") == 2);
  CHECK(value("T<0.25||A2") == 1);
  CHECK(value("asinh(-1e6)") == std::asinh(-1e6));
  CHECK_CLOSE(value("cbrt(-8)*fabs(-2)*abs(-1)*erfc(T)"), -4 * std::erfc(0.2), 1e-15);
  CHECK(value("2*-T^2- -1") == 1 - 2 * (0.2 * 0.2));
  CHECK_ERROR(cli::FormulaError, value("rnd()"), "rnd");
  CHECK_ERROR(cli::FormulaError, value("T$0"), "T$0");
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
