// A part of the target kinmix::compiled.
#include <kinmix/compiled.hpp>

namespace kinmix::detail {

KINMIX_DETAIL_SOLVERS(template)

}  // namespace kinmix::detail
