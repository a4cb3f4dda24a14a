// Takes primitives from object coordinates to a window's: transforms, lights, clips and culls them.
#pragma once

#include <span>

#include "backend/iris/geometry/lighting.h"
#include "backend/iris/painter.h"

namespace glidetrace::iris {

// With which kind of call a polygon was drawn.
enum class Style : uint8_t { kPointSampled, kOld };

class Geometry {
 public:
  Geometry(Machine& machine, Painter& painter) : machine_(machine), painter_(painter) {}

  // After a change of any mode or matrix, or of the current window.
  void invalidate() { is_prepared_ = false, lights_.reset(); }

  // With the current colour, normal and texture coordinates.
  Vertex vertex(const Vector4& object);

  void point(const Vertex& vertex);
  void line(const Vertex& from, const Vertex& to);
  // A flat one has the colour of its last vertex, or else of `flat`.
  void polygon(std::span<const Vertex> vertices, Style style, const Vertex* flat = nullptr);
  // Of sbox and sboxf.
  void box(const Vector4& one, const Vector4& opposite, bool is_filled);
  // Of cmov.
  CharacterPosition place_characters(const Vector4& object);
  // The character position, with the colour that text has there.
  Corner text_corner();

 private:
  void prepare();
  const Lights& lights();
  std::array<float, 2> texture_place(const Vertex& vertex);
  // A bit for each plane that it is outside of.
  uint32_t outcode(const Vertex& vertex) const;
  float distance_inside(const Vertex& vertex, int plane) const;
  std::pair<std::span<const Vertex>, uint32_t> clip(std::span<const Vertex> vertices);
  Corner corner(const Vertex& vertex, const Shade& color) const;
  // Returns false if primitives are drawn.
  bool collect(FeedbackToken token, std::span<const Vertex> clipped, uint32_t outcodes);
  void tell_of(std::span<const Vertex> vertices, bool is_back_face);
  void draw_edges();

  Machine& machine_;
  Painter& painter_;

  bool is_prepared_ = false;
  Window* window_ = nullptr;
  Transform to_clip_;
  uint32_t user_planes_ = 0;
  bool is_textured_ = false;
  std::optional<Lights> lights_;

  std::vector<Vertex> clipped_, spare_;
  std::vector<Corner> corners_;
};

}  // namespace glidetrace::iris
