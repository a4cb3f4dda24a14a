// Vectors are rows, which a matrix multiplies from the right.
#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <optional>

namespace glidetrace::iris {

using Vector3 = std::array<float, 3>;
using Vector4 = std::array<float, 4>;

template <size_t kSize>
float dot(const std::array<float, kSize>& a, const std::array<float, kSize>& b) {
  float sum = a[0] * b[0];
  for (size_t i = 1; i < kSize; ++i) sum += a[i] * b[i];
  return sum;
}

template <size_t kSize>
std::array<float, kSize> scaled(std::array<float, kSize> vector, float factor) {
  for (float& each : vector) each *= factor;
  return vector;
}

template <size_t kSize>
std::array<float, kSize> plus(std::array<float, kSize> a, const std::array<float, kSize>& b) {
  for (size_t i = 0; i < kSize; ++i) a[i] += b[i];
  return a;
}

template <size_t kSize>
std::array<float, kSize> minus(const std::array<float, kSize>& a, const std::array<float, kSize>& b) {
  return plus(a, scaled(b, -1));
}

template <size_t kSize>
std::array<float, kSize> between(const std::array<float, kSize>& a, const std::array<float, kSize>& b, float share) {
  return plus(a, scaled(minus(b, a), share));
}

inline Vector3 first_three(const Vector4& vector) { return {vector[0], vector[1], vector[2]}; }
inline Vector3 times(const Vector3& a, const Vector3& b) { return {a[0] * b[0], a[1] * b[1], a[2] * b[2]}; }
inline Vector3 cross(const Vector3& a, const Vector3& b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

// One of no length stays as it is.
inline Vector3 normalized(const Vector3& vector) {
  const float length = std::sqrt(dot(vector, vector));
  return length > 0 ? scaled(vector, 1 / length) : vector;
}

// What is no number becomes the least.
template <class T>
constexpr T within(T value, T least, T most) {
  return value > least ? (value < most ? value : most) : least;
}

// Exact at right angles.
std::array<float, 2> cosine_and_sine(double degrees);

struct Transform {
  std::array<Vector4, 4> rows{{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}}};

  static Transform translation(float x, float y, float z);
  static Transform scaling(float x, float y, float z);
  // About axis 0, 1 or 2, by the right-hand rule.
  static Transform rotation(double degrees, size_t axis);

  std::optional<Transform> inverse() const;
  Transform transposed() const;

  bool operator==(const Transform&) const = default;
};

inline Vector4 operator*(const Vector4& vector, const Transform& matrix) {
  Vector4 result;
  for (size_t i = 0; i < 4; ++i) {
    result[i] = vector[0] * matrix.rows[0][i] + vector[1] * matrix.rows[1][i] + vector[2] * matrix.rows[2][i] +
                vector[3] * matrix.rows[3][i];
  }
  return result;
}

inline Transform operator*(const Transform& first, const Transform& then) {
  return {{first.rows[0] * then, first.rows[1] * then, first.rows[2] * then, first.rows[3] * then}};
}

}  // namespace glidetrace::iris
