// Points, lines, polygons and text, in all the ways that a program can spell them.
#include "backend/iris/calls/context.h"

namespace glidetrace::iris {
namespace {

constexpr size_t kMaxPolygonVertices = 1024;

void add_to_polygon(const Context& context, std::vector<Vertex>& polygon, const Vertex& vertex) {
  if (polygon.size() < kMaxPolygonVertices) return polygon.push_back(vertex);
  context.misuses.add(Misuse::kBeyondLimit, "a polygon can have at most {} vertices", kMaxPolygonVertices);
}

void begin_primitive(const Context& context, Function function) {
  OpenPrimitive& primitive = context.machine.primitive;
  if (primitive.began_with)
    context.misuses.add(Misuse::kUnbalancedPrimitive, "the {} before it was never ended",
                        signature_of(*primitive.began_with).name);
  primitive.began_with = function;
  primitive.vertices.clear();
  primitive.count = 0, primitive.older = 0;
  context.machine.start_polyline();
}

void end_primitive(const Context& context, Function its_start) {
  OpenPrimitive& primitive = context.machine.primitive;
  const std::optional<Function> began_with = std::exchange(primitive.began_with, std::nullopt);
  if (began_with != its_start)
    context.misuses.add(Misuse::kUnbalancedPrimitive, "no {} is open", signature_of(its_start).name);
  const std::vector<Vertex>& vertices = primitive.vertices;
  if (began_with == Function::bgnclosedline && vertices.size() == 2) context.geometry.line(vertices[1], vertices[0]);
  if (began_with == Function::bgnpolygon) context.geometry.polygon(vertices, Style::kPointSampled);
  if (began_with == Function::pmv) context.geometry.polygon(vertices, Style::kOld);
  primitive.vertices.clear();
}

void add_vertex(const Context& context, const Vector4& object) {
  OpenPrimitive& primitive = context.machine.primitive;
  if (!primitive.began_with) return context.misuses.add(Misuse::kUnbalancedPrimitive, "it is outside any bgn and end");
  std::vector<Vertex>& kept = primitive.vertices;
  Geometry& geometry = context.geometry;
  const Vertex vertex = geometry.vertex(object);
  ++primitive.count;
  switch (*primitive.began_with) {
    case Function::bgnpoint: return geometry.point(vertex);
    case Function::bgnline:
    case Function::bgnclosedline:
      if (!kept.empty()) geometry.line(kept.back(), vertex);
      if (kept.size() == (primitive.began_with == Function::bgnline ? 1U : 2U)) kept.pop_back();
      return kept.push_back(vertex);
    case Function::bgntmesh:
      if (kept.size() < 2) return kept.push_back(vertex);
      // A vertex that takes the place of another keeps the triangles facing one way.
      geometry.polygon(std::array{kept[0], kept[1], vertex}, Style::kPointSampled);
      kept[primitive.older] = vertex;
      primitive.older ^= 1;
      return;
    case Function::bgnqstrip: {
      if (kept.size() < 3) return kept.push_back(vertex);
      // In this order its triangles are those of a mesh.
      geometry.polygon(std::array{kept[1], vertex, kept[2], kept[0]}, Style::kPointSampled, &vertex);
      kept = {Vertex(kept[2]), vertex};
      return;
    }
    default: return add_to_polygon(context, kept, vertex);
  }
}

void draw_outline(const Context& context, std::span<const Vertex> vertices, bool is_closed) {
  context.machine.start_polyline();
  for (size_t i = 1; i < vertices.size(); ++i) context.geometry.line(vertices[i - 1], vertices[i]);
  if (is_closed && !vertices.empty()) context.geometry.line(vertices.back(), vertices.front());
}

void draw_rectangle(const Context& context, const Call& call, bool is_filled) {
  const auto corner = [&](size_t x, size_t y) { return context.geometry.vertex({real(call, x), real(call, y), 0, 1}); };
  const std::array corners{corner(0, 1), corner(2, 1), corner(2, 3), corner(0, 3)};
  is_filled ? context.geometry.polygon(corners, Style::kOld) : draw_outline(context, corners, true);
}

// Angles are in tenths of a degree. Two that are the same give a whole circle.
void draw_arc(const Context& context, const Call& call, bool is_filled) {
  constexpr int kTurn = 3600;
  const int start = whole(call, 3), span = ((whole(call, 4) - start - 1) % kTurn + kTurn) % kTurn + 1;
  const int segments = (span * kCircleSegments + kTurn - 1) / kTurn;
  const float x = real(call, 0), y = real(call, 1), radius = real(call, 2);
  std::vector<Vertex> vertices;
  if (is_filled && span < kTurn) vertices.push_back(context.geometry.vertex({x, y, 0, 1}));
  for (int i = 0; i < segments + (span < kTurn ? 1 : 0); ++i) {
    const auto [cosine, sine] = cosine_and_sine((start + double(span) * i / segments) / 10);
    vertices.push_back(context.geometry.vertex({x + radius * cosine, y + radius * sine, 0, 1}));
  }
  is_filled ? context.geometry.polygon(vertices, Style::kOld) : draw_outline(context, vertices, span == kTurn);
}

void draw_array(const Context& context, const Call& call) {
  const Function base = base_of(call);
  const size_t count = call.vertices.count;
  if (base == Function::splf && !context.require_bytes(call, 0, count * sizeof(uint16_t))) return;
  std::vector<Vertex>& vertices = context.scratch;
  vertices.clear();
  for (size_t i = 0; i < count; ++i) {
    Vertex vertex = context.geometry.vertex(object_coordinates(call.vertices, i));
    if (base == Function::splf && !context.window().draws_rgb())
      vertex.color = vertex.back_color = {float(load<uint16_t>(&call.data[0][2 * i]) % ColorMaps::kEntries)};
    base == Function::poly ? vertices.push_back(vertex) : add_to_polygon(context, vertices, vertex);
  }
  base == Function::poly ? draw_outline(context, vertices, true) : context.geometry.polygon(vertices, Style::kOld);
}

void draw_text(const Context& context, Bytes text) {
  CharacterPosition& position = context.modes().character_position;
  if (!position.is_valid || context.machine.collector.began_with) return;
  const Font& font = context.machine.font();
  Corner origin = context.geometry.text_corner();
  for (const std::byte letter : text) {
    if (size_t(letter) >= font.glyphs.size()) continue;
    const Glyph& glyph = font.glyphs[size_t(letter)];
    origin.at.x = context.window().pixel_at(position.x, 0).x * scan::kOne;
    context.painter.glyph(origin, glyph, font.raster);
    position.advance(glyph.advance);
  }
}

// Of those that go by the graphics position.
void draw_in_old_style(const Context& context, const Call& call, Function base) {
  using enum Function;
  const Vertex& position = context.modes().graphics_position;
  Vector4 object{real(call, 0), real(call, 1), real(call, 2), 0};
  object =
      plus(object, base == rmv || base == rdr || base == rpmv || base == rpdr ? position.object : Vector4{0, 0, 0, 1});
  OpenPrimitive& primitive = context.machine.primitive;
  const bool goes_on = base == pdr || base == rpdr;
  if (base == pmv || base == rpmv || (goes_on && primitive.began_with != pmv)) begin_primitive(context, pmv);
  if (goes_on && primitive.vertices.empty()) primitive.vertices.push_back(position);
  go_to(context, object, base == draw || base == rdr);
  if (base == pnt) context.geometry.point(position);
  if (goes_on || base == pmv || base == rpmv) add_to_polygon(context, primitive.vertices, position);
}

}  // namespace

Vector4 object_coordinates(const Vertices& vertices, size_t index) {
  const auto value = [&](Field field, float otherwise) {
    return vertices.fields.has(field) ? vertices.value(index, field) : otherwise;
  };
  if (vertices.fields != coordinate_fields(3))
    return {value(Field::kX, 0), value(Field::kY, 0), value(Field::kZ, 0), value(Field::kW, 1)};
  const auto [x, y, z] = load<Vector3>(&vertices.words[index * sizeof(Vector3)]);
  return {x, y, z, 1};
}

void go_to(const Context& context, const Vector4& object, bool draws) {
  Vertex& position = context.modes().graphics_position;
  const Vertex next = context.geometry.vertex(object);
  if (draws) {
    position.color = next.color;
    context.geometry.line(position, next);
  } else {
    context.machine.start_polyline();
  }
  position = next;
}

void run_draw_call(const Context& context, const Call& call) {
  const Function base = base_of(call);
  switch (base) {
    using enum Function;
    case v3f:
      if (call.vertices.count > 0) add_vertex(context, object_coordinates(call.vertices, 0));
      return;
    case bgnpoint:
    case bgnline:
    case bgnclosedline:
    case bgnpolygon:
    case bgntmesh:
    case bgnqstrip: return begin_primitive(context, base);
    case endpoint: return end_primitive(context, bgnpoint);
    case endline: return end_primitive(context, bgnline);
    case endclosedline: return end_primitive(context, bgnclosedline);
    case endpolygon: return end_primitive(context, bgnpolygon);
    case endtmesh: return end_primitive(context, bgntmesh);
    case endqstrip: return end_primitive(context, bgnqstrip);
    case pclos: return end_primitive(context, pmv);
    case swaptmesh:
      if (context.machine.primitive.began_with != bgntmesh)
        return context.misuses.add(Misuse::kUnbalancedPrimitive, "no bgntmesh is open");
      context.machine.primitive.older ^= 1;
      return;
    case rect:
    case rectf: return draw_rectangle(context, call, base == rectf);
    case sbox:
    case sboxf:
      return context.geometry.box({real(call, 0), real(call, 1), 0, 1}, {real(call, 2), real(call, 3), 0, 1},
                                  base == sboxf);
    case circ:
    case circf:
    case arc:
    case arcf: return draw_arc(context, call, base == circf || base == arcf);
    case poly:
    case polf:
    case splf: return draw_array(context, call);
    case charstr: return draw_text(context, call.data[0]);
    default:
      if (!run_curve_call(context, call)) draw_in_old_style(context, call, base);
  }
}

}  // namespace glidetrace::iris
