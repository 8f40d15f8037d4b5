/// @file
/// What is put into a perturbation, and what is read from it.
#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "kinmix/numerics/detail/host/parallel_for.hpp"
#include "kinmix/numerics/real.hpp"

namespace kinmix::response {

/// The perturbation at the start: one density is 1, in kinmix's units, and the others are 0.
class Source {
 public:
  /// Which density that is.
  enum class Density { energy, charge, momentum, transverse_momentum };

  static Source energy() { return {Density::energy, "energy"}; }                         ///< δE = cos kx.
  static Source charge(std::string name) { return {Density::charge, std::move(name)}; }  ///< δn = cos kx.
  static Source momentum() { return {Density::momentum, "momentum"}; }                   ///< T^τx = sin kx.
  static Source shear() { return {Density::transverse_momentum, "shear"}; }              ///< T^τy = cos kx.

  /// One of those by its name: "energy", "momentum", "shear", or else that of a charge.
  static Source named(const std::string& name) {
    return name == "energy" ? energy() : name == "momentum" ? momentum() : name == "shear" ? shear() : charge(name);
  }

  [[nodiscard]] Density density() const { return density_; }       ///< Which density is perturbed.
  [[nodiscard]] const std::string& name() const { return name_; }  ///< As named() takes it.

 private:
  Source(Density density, std::string name) : density_(density), name_(std::move(name)) {}

  Density density_;
  std::string name_;
};

/// The perturbation of one conserved charge.
template <class Real = double>
struct ChargeAmplitudes {
  std::string name;             ///< Such as "B".
  Real density = 0;             ///< δn, in 1/fm³.
  Real chemical_potential = 0;  ///< δμ, in GeV.
  Real current = 0;             ///< N^x of a wave, or N^r of a spot, in 1/fm³.
};

/// The perturbation for a source of strength 1.
///
/// In a wave, the scalars and the pressures go with cos kx, and the momentum, the velocity and the currents with
/// sin kx. In a shear wave, the momentum and the velocity point along y and go with cos kx, and the shear stress goes
/// with sin kx. In a spot, x is the radial direction and y the azimuthal one.
template <class Real = double>
struct Amplitudes {
  Real tau = 0;                                 ///< In fm.
  Real energy_density = 0;                      ///< δE, in GeV/fm³.
  Real temperature = 0;                         ///< δT, in GeV.
  Real pressure_x = 0;                          ///< δT^xx, in GeV/fm³.
  Real pressure_y = 0;                          ///< δT^yy, in GeV/fm³.
  Real longitudinal_pressure = 0;               ///< δP_L, in GeV/fm³.
  Real momentum_density = 0;                    ///< T^τx, or T^τy in a shear wave, in GeV/fm³.
  Real velocity = 0;                            ///< u^x, or u^y in a shear wave.
  Real shear_stress = 0;                        ///< T^xy of a shear wave, in GeV/fm³.
  std::vector<ChargeAmplitudes<Real>> charges;  ///< One for each conserved charge.
};

/// Calls `task(0)` to `task(count − 1)`, in any order and perhaps on several threads. An empty one is a plain loop.
using ParallelFor = detail::ParallelFor;

}  // namespace kinmix::response
