// Points in the world, and the camera that takes polygons of them to Glide's window coordinates.
#pragma once

#include <cmath>
#include <numbers>
#include <vector>

namespace temple {

constexpr int kWidth = 640;
constexpr int kHeight = 480;
constexpr float kTurn = 2 * std::numbers::pi_v<float>;

// Also a colour, from 0 to 1.
struct Vec {
  float x = 0;
  float y = 0;
  float z = 0;

  Vec operator+(Vec v) const { return {x + v.x, y + v.y, z + v.z}; }
  Vec operator-(Vec v) const { return {x - v.x, y - v.y, z - v.z}; }
  Vec operator*(float f) const { return {x * f, y * f, z * f}; }
};

inline float dot(Vec a, Vec b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
inline Vec cross(Vec a, Vec b) { return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x}; }
inline Vec unit(Vec v) { return v * (1 / std::sqrt(dot(v, v))); }
inline Vec mix(Vec a, Vec b, float share) { return a + (b - a) * share; }
inline Vec on_circle(float turns, float radius, float height) {
  return {radius * std::cos(turns * kTurn), height, radius * std::sin(turns * kTurn)};
}

struct Point {
  Vec position;
  Vec texture;    // x and y, in repeats
  Vec light_map;  // likewise
  Vec color{1, 1, 1};
  float alpha = 1;
};

class Camera {
 public:
  Camera(Vec eye, Vec target);

  Vec eye() const { return eye_; }
  Vec right() const { return right_; }
  Vec up() const { return up_; }

  // The same view of a world that is mirrored in the floor.
  Camera reflected() const;

  // Clips a convex polygon to the view and draws it.
  void draw(std::vector<Point> polygon) const;

 private:
  Vec eye_;
  Vec forward_;
  Vec right_;
  Vec up_;
};

// Tells Glide what our vertices look like.
void declare_vertex_layout();

}  // namespace temple
