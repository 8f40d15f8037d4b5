// The first program's temperature to 25 digits. Only the number type changes.
#include <iomanip>
#include <iostream>
#include <kinmix/kinmix.hpp>

#include "quad.hpp"

int main() {
  using namespace kinmix;
  // A literal such as 0.3 would be rounded to a double first, so the numbers are made from text.
  const KineticMixture plasma{ConstantRelaxation{Quad("0.25")}, Quarks<FermiDirac, Quad>{Quad("0.3")},
                              Gluons<BoseEinstein, Quad>{}};
  const Quad scale("0.2");
  const auto start =
      plasma.initial_state(Quad("0.1"), RomatschkeStrickland{scale, 1, Quad("0.375")}, RomatschkeStrickland{scale, 10});
  const auto exact = plasma.solve(start, 5, Quad("1e-26"));
  std::cout << "T(5 fm) = " << std::setprecision(25) << exact.at(5).temperature << " GeV\n";
}
