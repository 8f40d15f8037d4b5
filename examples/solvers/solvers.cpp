#define KINMIX_INSTANCE template
#include "solvers.hpp"
