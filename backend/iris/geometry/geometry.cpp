#include "backend/iris/geometry/geometry.h"

#include "backend/iris/geometry/mapping.h"
#include "backend/iris/pixel/fog.h"

namespace glidetrace::iris {
namespace {

// Left, right, bottom, top, near and far, as gethitcode numbers them. The program's own planes follow.
constexpr int kSides = 6;
constexpr uint32_t kIsNoNumber = 1U << 31;

Vertex part_way(const Vertex& from, const Vertex& to, float share) {
  Vertex result = from;
  for (Vector4 Vertex::*each : {&Vertex::object, &Vertex::eye, &Vertex::clip, &Vertex::color, &Vertex::back_color})
    result.*each = between(from.*each, to.*each, share);
  result.texture_place = between(from.texture_place, to.texture_place, share);
  return result;
}

// It makes the region around the cursor fill the unit square.
Transform picking_matrix(const Machine& machine, const Window& window) {
  const WindowSettings& settings = window.modes.settings;
  const Pixel origin = window.screen_origin();
  const auto [x, y] = to_unit_square(window.modes, machine.cursor[0] - origin.x, machine.cursor[1] - origin.y);
  const auto zoom = [](int first, int last, int size) { return float(last - first + 1) / float(std::max(size, 1)); };
  return Transform::translation(-x, -y, 0) *
         Transform::scaling(zoom(settings.viewport.left, settings.viewport.right, settings.picksize.width),
                            zoom(settings.viewport.bottom, settings.viewport.top, settings.picksize.height), 1);
}

Shade depth_cued(const Machine& machine, const Window& window, double z, Shade color) {
  const auto nearness = [&](int32_t znear, int32_t zfar) {
    return float(
        within((mapped_z(machine, zfar) - z) / (mapped_z(machine, zfar) - mapped_z(machine, znear)), 0.0, 1.0));
  };
  if (!window.draws_rgb()) {
    const auto& range = window.modes.settings.lshaderange;
    const float index = float(range.low) + nearness(range.znear, range.zfar) * float(range.high - range.low);
    return {std::min(index, float{ColorMaps::kEntries - 1})};
  }
  const auto& range = window.modes.settings.lRGBrange;
  const auto shade = [&](int r, int g, int b) {
    return Shade{float(clamp_byte(r)), float(clamp_byte(g)), float(clamp_byte(b)), color[3]};
  };
  return between(shade(range.rmin, range.gmin, range.bmin), shade(range.rmax, range.gmax, range.bmax),
                 nearness(range.znear, range.zfar));
}

// Twice that on the screen: above 0 if the vertices run counterclockwise.
double signed_area(std::span<const Vertex> polygon, const Modes& modes) {
  const auto on_screen = [](const Vertex& each) {
    return std::array{double{each.clip[0]} / each.clip[3], double{each.clip[1]} / each.clip[3]};
  };
  double area = 0;
  std::array before = on_screen(polygon.back());
  for (const Vertex& each : polygon) {
    const std::array now = on_screen(each);
    area += (before[0] - now[0]) * (before[1] + now[1]);
    before = now;
  }
  const auto& viewport = modes.settings.viewport;
  return (viewport.left > viewport.right) != (viewport.bottom > viewport.top) ? -area : area;
}

}  // namespace

void Geometry::prepare() {
  if (std::exchange(is_prepared_, true)) return;
  window_ = machine_.window();
  const Modes& modes = window_->modes;
  to_clip_ = modes.transforms.to_clip();
  if (machine_.collector.began_with == Function::pick) to_clip_ = to_clip_ * picking_matrix(machine_, *window_);
  user_planes_ = 0;
  for (size_t i = 0; !modes.transforms.is_single() && i < modes.clip_planes.size(); ++i)
    user_planes_ |= modes.clip_planes[i].is_on ? 1U << (kSides + i) : 0;
  is_textured_ = machine_.texture_in_use() != nullptr || machine_.collector.began_with == Function::feedback;
}

const Lights& Geometry::lights() { return lights_ ? *lights_ : lights_.emplace(machine_); }

Vertex Geometry::vertex(const Vector4& object) {
  prepare();
  const Modes& modes = window_->modes;
  Vertex vertex{.object = object, .clip = object * to_clip_, .color = window_->pen_shade()};
  if (!modes.transforms.is_single()) {
    vertex.eye = object * modes.transforms.view.top;
    const bool takes_colors = !window_->draws_rgb() || modes.settings.lmcolor.mode == ColorTarget::kLMC_COLOR;
    vertex.is_lit = modes.lighting.is_on() && (modes.next.normal_is_newer || !takes_colors);
  }
  if (vertex.is_lit) {
    vertex.normal = lights().normal_in_eye(modes.next.normal);
    vertex.color = lights().shade(vertex, false);
  }
  vertex.back_color = vertex.is_lit && lights().is_two_sided() ? lights().shade(vertex, true) : vertex.color;
  // The graphics position may outlast the binding of a texture.
  if (is_textured_ || modes.next.texture_place != VertexValues().texture_place)
    vertex.texture_place = texture_place(vertex);
  return vertex;
}

std::array<float, 2> Geometry::texture_place(const Vertex& vertex) {
  const Modes& modes = window_->modes;
  Vector4 place = modes.next.texture_place;
  for (size_t axis = 0; axis < 2; ++axis) {
    const Texturing::Generator& generator = modes.texturing.generators[axis];
    if (!generator.is_on) continue;
    if (generator.formula == Generation::kTG_SPHEREMAP) {
      const Vector3 ray = normalized(first_three(vertex.eye)), normal = lights().normal_in_eye(modes.next.normal);
      const Vector3 reflected = minus(ray, scaled(normal, 2 * dot(ray, normal)));
      place[axis] = normalized(plus(reflected, {0, 0, 1}))[axis] / 2 + 0.5F;
    } else {
      place[axis] = generator.formula == Generation::kTG_LINEAR ? dot(vertex.object, generator.given)
                                                                : dot(vertex.eye, generator.in_eye);
    }
  }
  place = place * modes.transforms.texture.top;
  return {place[0] / place[3], place[1] / place[3]};
}

float Geometry::distance_inside(const Vertex& vertex, int plane) const {
  if (plane >= kSides) return dot(vertex.eye, window_->modes.clip_planes[size_t(plane - kSides)].in_eye);
  // What a program puts right on the near or the far plane stays, however its z is rounded.
  const float limit = plane < 4 ? vertex.clip[3] : vertex.clip[3] * (1 + 0x1p-22F);
  return plane % 2 == 0 ? limit + vertex.clip[size_t(plane / 2)] : limit - vertex.clip[size_t(plane / 2)];
}

uint32_t Geometry::outcode(const Vertex& vertex) const {
  uint32_t code = std::isfinite(vertex.clip[0] + vertex.clip[1] + vertex.clip[2] + vertex.clip[3]) ? 0 : kIsNoNumber;
#pragma GCC unroll 6
  for (int plane = 0; plane < kSides; ++plane) code |= distance_inside(vertex, plane) < 0 ? 1U << plane : 0;
  for (uint32_t rest = user_planes_; rest != 0; rest &= rest - 1)
    code |= distance_inside(vertex, std::countr_zero(rest)) < 0 ? 1U << std::countr_zero(rest) : 0;
  return code;
}

// Returns what is left, and the planes that it crosses. Two vertices are a line.
std::pair<std::span<const Vertex>, uint32_t> Geometry::clip(std::span<const Vertex> vertices) {
  uint32_t any = 0, all = UINT32_MAX;
  for (const Vertex& each : vertices) {
    const uint32_t code = outcode(each);
    any |= code, all &= code;
  }
  if (all != 0 || (any & kIsNoNumber) != 0) return {};
  if (any == 0 || painter_.is_diverted()) return {vertices, 0};
  const bool is_closed = vertices.size() > 2;
  clipped_.assign(vertices.begin(), vertices.end());
  for (uint32_t rest = any; rest != 0; rest &= rest - 1) {
    spare_.clear();
    for (size_t i = 0; i < clipped_.size(); ++i) {
      const Vertex &from = clipped_[i], &to = clipped_[(i + 1) % clipped_.size()];
      const float start = distance_inside(from, std::countr_zero(rest)),
                  end = distance_inside(to, std::countr_zero(rest));
      if (start >= 0) spare_.push_back(from);
      if ((start >= 0) == (end >= 0) || (!is_closed && i > 0)) continue;
      // From the inside, so that the two polygons at an edge get the same point.
      spare_.push_back(start >= 0 ? part_way(from, to, start / (start - end))
                                  : part_way(to, from, end / (end - start)));
    }
    std::swap(clipped_, spare_);
  }
  return {clipped_, any};
}

Corner Geometry::corner(const Vertex& vertex, const Shade& color) const {
  const Modes& modes = window_->modes;
  const auto [x, y, z] = to_window(machine_, vertex.clip);
  const auto fixed = [](double coordinate) {
    constexpr double kLimit = scan::kFarthest / 2.0 * scan::kOne;
    // Above 0, a conversion rounds down.
    const double shifted = within(coordinate * scan::kOne, -kLimit, kLimit) + (kLimit + 0.5);
    return static_cast<int32_t>(shifted) - static_cast<int32_t>(kLimit);
  };
  const Pixel origin = window_->origin();
  scan::Point at{origin.x * scan::kOne + fixed(x), origin.y * scan::kOne - fixed(y)};
  if (modes.settings.subpixel.enable == 0) at = {scan::column_of(at.x) * scan::kOne, scan::row_of(at.y) * scan::kOne};
  const float distance = modes.transforms.is_single() ? vertex.clip[3] : -vertex.eye[2];
  const float fog = !modes.fog.is_on || modes.fog.is_per_pixel() ? distance : fog_factor(modes.fog, distance);
  const double depth = within<double>(z, kNearestZ, kFarthestZ);
  return {at, depth, modes.settings.depthcue.enable != 0 ? depth_cued(machine_, *window_, depth, color) : color,
          scaled(Perspective{1, vertex.texture_place[0], vertex.texture_place[1], fog}, 1 / vertex.clip[3]), &vertex};
}

bool Geometry::collect(FeedbackToken token, std::span<const Vertex> clipped, uint32_t outcodes) {
  Collector& collector = machine_.collector;
  if (!collector.began_with) return false;
  collector.is_hit = true;
  collector.hit_code |= outcodes % (1U << kSides);
  if (collector.began_with != Function::feedback) return true;
  const bool has_colors = token != FeedbackToken::kFB_CMOV;
  collector.feed({float(token), float(clipped.size() * (has_colors ? 9 : 3))});
  for (const Vertex& each : clipped) {
    const auto [x, y, z] = to_window(machine_, each.clip);
    const Shade color = corner(each, each.color).color;
    collector.feed({float(x + window_->screen_origin().x), float(y + window_->screen_origin().y), float(z)});
    if (has_colors)
      collector.feed({color[0], color[1], color[2], color[3], each.texture_place[0], each.texture_place[1]});
  }
  return true;
}

void Geometry::tell_of(std::span<const Vertex> vertices, bool is_back_face) {
  if (!painter_.tells_history()) return;
  const Modes& modes = window_->modes;
  Painter::Subject& subject = painter_.subject() = {{}, is_back_face, modes.settings.depthcue.enable != 0};
  for (const Vertex& each : vertices) {
    VertexStory& story =
        subject.vertices.emplace_back(VertexStory{subject.vertices.size(), each, !modes.transforms.is_single()});
    const auto [x, y, z] = to_window(machine_, each.clip);
    if (each.clip[3] > 0) story.window = Vector3{float(x), float(y), float(z)};
    if (each.is_lit) lights().shade(each, is_back_face && lights().is_two_sided(), &story.lighting.emplace());
  }
}

void Geometry::point(const Vertex& vertex) {
  prepare();
  ++machine_.counters.points;
  const auto [clipped, codes] = clip({&vertex, 1});
  if (clipped.empty() || collect(FeedbackToken::kFB_POINT, clipped, codes)) return;
  tell_of(clipped, false);
  painter_.point(corner(vertex, vertex.color));
}

void Geometry::line(const Vertex& from, const Vertex& to) {
  prepare();
  ++machine_.counters.lines;
  const std::array ends{from, to};
  const auto [clipped, codes] = clip(ends);
  if (clipped.size() != 2 || collect(FeedbackToken::kFB_LINE, clipped, codes)) return;
  tell_of(ends, false);
  const bool is_flat = window_->modes.settings.shademodel.model == ShadeModel::kFLAT;
  painter_.line(corner(clipped[0], is_flat ? to.color : clipped[0].color),
                corner(clipped[1], is_flat ? to.color : clipped[1].color));
}

void Geometry::polygon(std::span<const Vertex> vertices, Style style, const Vertex* flat) {
  prepare();
  const Modes& modes = window_->modes;
  const bool is_outlined = style == Style::kOld && modes.outlines_old_polygons;
  if (vertices.size() < (is_outlined ? 1 : 3)) return;
  const size_t triangles = std::max<size_t>(vertices.size(), 2) - 2;
  machine_.counters.triangles_in += triangles;
  const auto [clipped, codes] = clip(vertices);
  if (clipped.empty()) return;
  const double area = signed_area(clipped, modes);
  const bool is_back = area < 0;
  const bool is_culled =
      is_back ? modes.settings.backface.enable != 0 : area > 0 && modes.settings.frontface.enable != 0;
  if (is_culled && !painter_.is_diverted()) return;
  machine_.counters.triangles_out += triangles;
  if (collect(FeedbackToken::kFB_POLYGON, clipped, codes)) return;
  tell_of(vertices, is_back);

  if (flat == nullptr) flat = &vertices.back();
  const bool is_flat = modes.settings.shademodel.model == ShadeModel::kFLAT;
  corners_.clear();
  for (const Vertex& each : clipped)
    corners_.push_back(corner(each, (is_flat ? *flat : each).*(is_back ? &Vertex::back_color : &Vertex::color)));
  switch (modes.settings.polymode.mode) {
    case PolygonMode::kPYM_POINT:
      for (const Corner& each : corners_) painter_.point(each);
      break;
    case PolygonMode::kPYM_LINE:
    case PolygonMode::kPYM_LINE_FAST: draw_edges(); break;
    default: painter_.polygon(corners_, Use::kPolygon, is_outlined);
  }
}

void Geometry::draw_edges() {
  machine_.start_polyline();
  for (size_t i = 0; i < corners_.size(); ++i) painter_.line(corners_[i], corners_[(i + 1) % corners_.size()]);
}

void Geometry::box(const Vector4& one, const Vector4& opposite, bool is_filled) {
  std::array<Vertex, 4> vertices{vertex(one), vertex(one), vertex(opposite), vertex(opposite)};
  for (Vertex& each : vertices) {
    each.clip = {each.clip[0] / each.clip[3], each.clip[1] / each.clip[3], 0, 1};
    each.color = window_->pen_shade(), each.is_lit = false;
  }
  std::swap(vertices[1].clip[0], vertices[3].clip[0]);
  if (!is_filled) {
    machine_.start_polyline();
    for (size_t i = 0; i < vertices.size(); ++i) line(vertices[i], vertices[(i + 1) % vertices.size()]);
    return;
  }
  machine_.counters.triangles_in += 2;
  const auto [clipped, codes] = clip(vertices);
  if (clipped.empty() || collect(FeedbackToken::kFB_POLYGON, clipped, codes)) return;
  machine_.counters.triangles_out += 2;
  tell_of(vertices, false);
  corners_.clear();
  for (const Vertex& each : clipped) corners_.emplace_back(corner(each, {})).color = each.color;
  painter_.polygon(corners_, Use::kBox, true);
}

CharacterPosition Geometry::place_characters(const Vector4& object) {
  const Vertex at = vertex(object);
  if (outcode(at) != 0) return {};
  collect(FeedbackToken::kFB_CMOV, {&at, 1}, 0);
  const Corner place = corner(at, {});
  const Pixel origin = window_->origin();
  return {true, scan::column_of(place.at.x) - origin.x, origin.y - scan::row_of(place.at.y),
          int32_t(std::lround(place.z))};
}

Corner Geometry::text_corner() {
  const Vertex lit = vertex({0, 0, 0, 1});
  const CharacterPosition& position = window_->modes.character_position;
  const Pixel pixel = window_->pixel_at(position.x, position.y);
  tell_of({}, false);
  const bool is_cued = window_->modes.settings.depthcue.enable != 0;
  const float no_fog = window_->modes.fog.is_per_pixel() ? 0 : 1;
  return {{pixel.x * scan::kOne, pixel.y * scan::kOne},
          double(position.z),
          is_cued ? depth_cued(machine_, *window_, position.z, lit.color) : lit.color,
          {1, 0, 0, no_fog}};
}

}  // namespace glidetrace::iris
