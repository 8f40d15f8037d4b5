/// @file
/// The built-in models by name, for a program that chooses one at run time.
#pragma once

#include <array>
#include <string>
#include <string_view>

#include "kinmix/spectra/clipped.hpp"
#include "kinmix/spectra/models.hpp"
#include "kinmix/spectra/pratt_torrieri.hpp"

namespace kinmix::spectra {

/// What a built-in model is called, and what it can do.
struct NamedModel {
  std::string_view name;  ///< As in the program's --model.
  bool is_linear;         ///< Whether it can be clipped.
  bool has_bulk;          ///< Whether it reads Π.
};

/// All of them.
inline constexpr std::array<NamedModel, 8> named_models{{{"equilibrium", false, false},
                                                         {"chapman-enskog", true, true},
                                                         {"grad", true, true},
                                                         {"maximum-entropy", false, true},
                                                         {"anisotropic", false, true},
                                                         {"pratt-torrieri-mcnelis", false, true},
                                                         {"pratt-torrieri-bernhard", false, true},
                                                         {"quadratic", true, false}}};

/// Returns `use(model)` for the model of this name, which is models::Clipped if `clipped` is set.
/// @throws InvalidParameter if there is no such model, or if it is to be clipped and is not linear.
template <class Use>
auto with_model(std::string_view name, bool clipped, const Use& use) {
  const auto apply = [&](auto model) {
    if constexpr (detail::is_linear_model<decltype(model)>) {
      if (clipped) return use(models::Clipped<decltype(model)>{model});
    }
    if (clipped) throw InvalidParameter("model", " = " + std::string(name) + ": only a linear model can be clipped");
    return use(model);
  };
  if (name == "equilibrium") return apply(models::Equilibrium{});
  if (name == "chapman-enskog") return apply(models::ChapmanEnskog{});
  if (name == "grad") return apply(models::Grad{});
  if (name == "maximum-entropy") return apply(models::MaximumEntropy{});
  if (name == "anisotropic") return apply(models::Anisotropic{});
  if (name == "pratt-torrieri-mcnelis") return apply(models::PrattTorrieriMcNelis{});
  if (name == "pratt-torrieri-bernhard") return apply(models::PrattTorrieriBernhard{});
  if (name == "quadratic") return apply(models::Quadratic{});
  throw InvalidParameter("model", " = " + std::string(name) + ": there is no such model");
}

}  // namespace kinmix::spectra
