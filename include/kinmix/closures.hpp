/// @file
/// Includes every closure, and chooses one by its name at run time.
#pragma once

#include <optional>
#include <string>
#include <tuple>
#include <type_traits>

#include "kinmix/codes.hpp"
#include "kinmix/spectra/maximum_entropy.hpp"

namespace kinmix::closures {

/// Calls `use` with the closure that has this name or type in `theories`, and returns what that gives. All of them are
/// compiled, so `use` must take each.
/// @param name such as "navier-stokes".
/// @param israel_stewart the closure that stands for that theory, with its coefficients.
/// @param use a generic callable.
/// @throws InvalidParameter if there is no such theory.
template <class Coefficients, class Use>
auto with_closure(const std::string& name, const Coefficients& israel_stewart, const Use& use) {
  const Theory* theory = find_theory(name);
  if (theory == nullptr) detail::reject({"theory"}, name, {"kinmix has no closure of that name"});
  detail::BuiltInClosures<Coefficients> all;
  std::get<Coefficients>(all) = israel_stewart;
  std::optional<decltype(use(israel_stewart))> result;
  const auto offer = [&](const auto& closure) {
    if (theory_of<std::decay_t<decltype(closure)>>.name == theory->name) result.emplace(use(closure));
  };
  std::apply([&](const auto&... each) { (offer(each), ...); }, all);
  return std::move(result).value();
}

}  // namespace kinmix::closures
