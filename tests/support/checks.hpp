// Assertions on numbers and on errors.
#pragma once

#include <doctest/doctest.h>

#include <cmath>
#include <initializer_list>
#include <string>

namespace testing {

template <class Value, class Reference>
double relative_error(const Value& value, const Reference& reference) {
  using std::abs;
  return static_cast<double>(abs(static_cast<Reference>(value) / reference - 1));
}

// Checks that `action` throws an Exception whose message has all the words.
template <class Exception, class Action>
void check_error(const Action& action, std::initializer_list<const char*> words) {
  std::string text = "nothing was thrown";
  try {
    action();
  } catch (const Exception& error) {
    text = error.what();
  }
  for (const std::string word : words)
    CHECK_MESSAGE(text.find(word) != std::string::npos, "'", word, "' is not in: ", text);
}

}  // namespace testing

#define CHECK_CLOSE(value, reference, tolerance) CHECK(testing::relative_error(value, reference) <= (tolerance))
#define CHECK_ERROR(Exception, expression, ...) \
  testing::check_error<Exception>([&] { static_cast<void>(expression); }, {__VA_ARGS__})
