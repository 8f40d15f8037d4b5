// The one kind of mixture that the extension has: its species and its relaxation time are chosen when it runs.
#pragma once

#include <kinmix/mixture.hpp>

namespace binding {

using Mixture = kinmix::KineticMixture<double, kinmix::AnyRelaxation<>, kinmix::SpeciesList<>>;

}  // namespace binding
