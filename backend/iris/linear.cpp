#include "backend/iris/linear.h"

#include <numbers>
#include <utility>

namespace glidetrace::iris {

Transform Transform::translation(float x, float y, float z) {
  Transform matrix;
  matrix.rows[3] = {x, y, z, 1};
  return matrix;
}

Transform Transform::scaling(float x, float y, float z) {
  return {{{{x, 0, 0, 0}, {0, y, 0, 0}, {0, 0, z, 0}, {0, 0, 0, 1}}}};
}

Transform Transform::rotation(double degrees, size_t axis) {
  const auto [cosine, sine] = cosine_and_sine(degrees);
  const size_t first = (axis + 1) % 3, second = (axis + 2) % 3;
  Transform matrix;
  matrix.rows[first][first] = matrix.rows[second][second] = cosine;
  matrix.rows[first][second] = sine;
  matrix.rows[second][first] = -sine;
  return matrix;
}

std::array<float, 2> cosine_and_sine(double degrees) {
  const double radians = std::fmod(degrees, 360) * (std::numbers::pi / 180);
  const auto rounded = [](double value) { return std::abs(value) < 1e-12 ? 0 : static_cast<float>(value); };
  return {rounded(std::cos(radians)), rounded(std::sin(radians))};
}

// By Gauss and Jordan, on the matrix with the identity beside it.
std::optional<Transform> Transform::inverse() const {
  std::array<std::array<double, 8>, 4> work{};
  for (size_t row = 0; row < 4; ++row) {
    for (size_t column = 0; column < 4; ++column) work[row][column] = rows[row][column];
    work[row][4 + row] = 1;
  }
  for (size_t column = 0; column < 4; ++column) {
    for (size_t row = column + 1; row < 4; ++row) {
      if (std::abs(work[row][column]) > std::abs(work[column][column])) std::swap(work[row], work[column]);
    }
    const double pivot = work[column][column];
    if (!std::isnormal(pivot)) return std::nullopt;
    for (double& each : work[column]) each /= pivot;
    for (size_t row = 0; row < 4; ++row) {
      const double factor = row == column ? 0 : work[row][column];
      for (size_t i = 0; i < 8; ++i) work[row][i] -= factor * work[column][i];
    }
  }
  Transform result;
  for (size_t i = 0; i < 16; ++i) result.rows[i / 4][i % 4] = static_cast<float>(work[i / 4][4 + i % 4]);
  return result;
}

Transform Transform::transposed() const {
  Transform result;
  for (size_t i = 0; i < 16; ++i) result.rows[i / 4][i % 4] = rows[i % 4][i / 4];
  return result;
}

}  // namespace glidetrace::iris
