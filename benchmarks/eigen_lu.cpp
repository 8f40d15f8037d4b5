// The yardstick for compile times: a program that only solves a dynamic Eigen system by LU.
#include <Eigen/Dense>
#include <iostream>

int main() {
  const Eigen::MatrixXd matrix = Eigen::MatrixXd::Random(9, 9);
  const Eigen::VectorXd solution = matrix.partialPivLu().solve(Eigen::VectorXd::Random(9).eval());
  std::cout << solution[0] << '\n';
}
