#include "separate_definitions.hpp"
