// The cost of the first program at each precision's default tolerance, and of quad at 1e-28.
#include <boost/multiprecision/cpp_bin_float.hpp>

#include "../examples/quad.hpp"
#include "timing.hpp"
#include "workloads.hpp"

namespace {

template <class Real>
void add_precision(const std::string& name, const Real& tolerance = kinmix::default_tolerance<Real>()) {
  timing::add("precision/" + name, [tolerance](double jitter) {
    const auto j = static_cast<Real>(jitter);
    return static_cast<double>(
        workloads::read_out(workloads::first_program<Real>(kinmix::ConstantRelaxation<Real>{j / 4}, j, 5, tolerance)));
  });
}

}  // namespace

int main(int argc, char** argv) {
  add_precision<float>("float");
  add_precision<long double>("long_double");
  add_precision<Quad>("quad");
  add_precision<Quad>("quad_1e-28", Quad("1e-28"));
  add_precision<boost::multiprecision::cpp_bin_float_50>("cpp_bin_float_50");
  timing::run(argc, argv);
}
