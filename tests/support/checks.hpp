// Assertions on numbers and on errors.
#pragma once

#include <doctest/doctest.h>

#include <cmath>
#include <initializer_list>
#include <string>

#include "support/errors.hpp"

namespace testing {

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
