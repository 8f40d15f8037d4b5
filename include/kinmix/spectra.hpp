/// @file
/// Particle spectra, their models, and the maximum-entropy closure. kinmix.hpp leaves them out.
#pragma once

#include "kinmix/kinmix.hpp"
#include "kinmix/spectra/distribution.hpp"
#include "kinmix/spectra/maximum_entropy.hpp"
#include "kinmix/spectra/models.hpp"
#include "kinmix/spectra/named_models.hpp"
