// A part of the target kinmix::compiled.
#include <kinmix/compiled.hpp>

namespace kinmix::detail {

KINMIX_DETAIL_EXTENSIONS(template)

}  // namespace kinmix::detail
