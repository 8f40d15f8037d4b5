#include <kinmix/io/csv_row.hpp>

#include "support/checks.hpp"

TEST_CASE("numbers are read in the spellings that people use") {
  using kinmix::parse_number;
  for (const char* text : {"-0.001", " -1e-3 ", "-1.0D-3", "−.001", "–1.E−3", "-1/1000", "-1.0-003", "-0001.000q-03"}) {
    CAPTURE(text);
    CHECK(parse_number(text) == -0.001);
  }
  for (const char* text : {"", ".", "nan", "inf", "1e999", "1e-999", "1/0", "1/2/3", "0x10", "1 2", "1e", "1-3", "--1",
                           "1,5", "3 MeV", "1e99999999999999999999"}) {
    CAPTURE(text);
    CHECK(!parse_number(text));
  }
  CHECK(parse_number<long double>("0.1") == 0.1L);
  CHECK(!parse_number<float>("1e39"));
}

TEST_CASE("numbers are written so that they read back exactly, in any locale") {
  struct German : std::numpunct<char> {
    [[nodiscard]] char do_decimal_point() const override { return ','; }
    [[nodiscard]] char do_thousands_sep() const override { return '.'; }
    [[nodiscard]] std::string do_grouping() const override { return "\3"; }
  };
  const std::locale before = std::locale::global(std::locale(std::locale::classic(), new German));
  for (const double value : {0.1 + 0.2, -1234567.891e-200, 1e22 / 3})
    CHECK(kinmix::parse_number(kinmix::format_number(value)) == value);
  CHECK(kinmix::format_number(1234.5) == "1234.5");
  CHECK(kinmix::detail::message({1234.5}) == "1234.5");
  std::locale::global(before);
}

TEST_CASE("text stays text in a CSV row") {
  kinmix::CsvRow row;
  row.text("")
      .text("pi+")
      .text("a,b")
      .text("say \"x\"")
      .text("=1+1")
      .text(" @x")
      .text("a;=b")
      .number(-1.5)
      .number(std::optional<double>());
  CHECK(row.line() == R"(,pi+,"a,b","say ""x""","'=1+1","' @x","a;=b",-1.5,)");
}
